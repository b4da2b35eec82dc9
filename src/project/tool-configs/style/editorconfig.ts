import { dirname } from "node:path";
import { library } from "../../../util/library.js";
import { memoize } from "../../../util/memoize.js";
import { foldersUpFrom } from "../../../util/paths.js";
import type { JsonObject } from "../../files/json.js";
import type { FileTree } from "../../files/tree.js";
import type { LayoutSettings } from "./types.js";

const editorconfig = library<{ parseSync(path: string, options: object): JsonObject }>("editorconfig");

export function editorConfigLookup({ root, namesIn }: FileTree): (path: string) => LayoutSettings {
  const cache = new Map();
  const hasConfig = memoize((folder: string) =>
    [...foldersUpFrom(folder, root)].some((each) => namesIn(each).includes(".editorconfig")),
  );
  function propertiesOf(path: string): JsonObject {
    try {
      return editorconfig().parseSync(path, { root, cache, unset: true });
    } catch {
      // As with any broken config, the file's text still shows a style to follow.
      return {};
    }
  }
  return (path) => {
    if (!hasConfig(dirname(path))) return {};
    const found = propertiesOf(path);
    const { indent_style: indent, max_line_length: width } = found;
    const tabWidth = indent === "tab" ? found.tab_width : found.indent_size;
    return {
      ...((indent === "tab" || indent === "space") && { useTabs: indent === "tab" }),
      ...(typeof tabWidth === "number" && { tabWidth }),
      ...(typeof width === "number" && { width }),
      ...(width === "off" && { width: Number.POSITIVE_INFINITY }),
    };
  };
}
