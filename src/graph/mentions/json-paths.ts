// The paths in manifests, tsconfigs and the JSON configs of tools.
import type { Node } from "jsonc-parser";
import type { ListTraits, PathTraits, WrittenPath } from "../../facts/paths/types.js";
import { pathInWord, pathsInCommand, pathsInKey, pathsInSetting } from "../../facts/paths/words.js";
import { jsonc } from "../../project/files/json.js";
import { ENTRY_FIELDS } from "../../project/public-api/exposure.js";
import { isManifestField } from "../../project/tool-configs/config-files.js";

interface JsonString {
  /** As it is written, with its escapes. */
  text: string;
  start: number;
  /** The names of the properties around it, the outermost first. */
  keys: readonly string[];
  isKey: boolean;
  inList: ListTraits;
}

function* stringsIn(text: string, node: Node, keys: readonly string[]): Iterable<JsonString> {
  const { type, offset, length, children = [], parent } = node;
  if (type === "string") {
    const isKey = parent?.type === "property" && parent.children?.[0] === node;
    const margin = /\r?\n[ \t]*$/.exec(text.slice(Math.max(0, offset - 80), offset))?.[0] ?? " ";
    const inList = parent?.type === "array" ? { list: parent.offset, separator: `",${margin}"` } : {};
    yield { text: text.slice(offset + 1, offset + length - 1), start: offset + 1, keys, isKey, inList };
  }
  for (const [index, child] of children.entries())
    yield* stringsIn(text, child, type === "property" && index > 0 ? [...keys, children[0]?.value] : keys);
}

function stringsOfJson(text: string): JsonString[] {
  const root = jsonc().parseTree(text.replace(/^\uFEFF/, " "), [], { allowTrailingComma: true });
  return root ? [...stringsIn(text, root, [])] : [];
}

const pathOf = ({ text, start, inList }: JsonString, traits: Partial<PathTraits>): WrittenPath[] => [
  pathInWord(text, start, { from: "file", lookup: "any", ...inList, ...traits }),
];

const settingOf = ({ text, start, keys, isKey, inList }: JsonString): WrittenPath[] =>
  isKey ? pathsInKey(text, start) : pathsInSetting(text, start, keys.at(-1) ?? "", inList);

function pathsInManifestString(string: JsonString): WrittenPath[] {
  const { text, start, keys, isKey } = string;
  const [field = "", inner] = keys[0] === "publishConfig" ? keys.slice(1) : keys;
  const entry = { isConfined: true, ...(text.includes("*") && ({ wildcards: "subpath" } as const)) };
  if (field === "browser" || field === "react-native") {
    // In a map, a name without a dot or an extension is a package.
    const isPath = (inner === undefined && !isKey) || /^\.|\.[cm]?js$/.test(text);
    return isPath ? pathOf(string, { ...entry, lookup: "module" }) : [];
  }
  if (field === "" || (isKey && isManifestField(field))) return [];
  if (field === "exports" || field === "imports") return text.startsWith("./") ? pathOf(string, entry) : [];
  if ([...ENTRY_FIELDS, "typesVersions"].includes(field)) return pathOf(string, { ...entry, lookup: "module" });
  if (field === "files") return pathOf(string, { isConfined: true, purpose: "publishes" });
  if (field === "sideEffects") return pathOf(string, { isConfined: true, purpose: "keeps-effects" });
  if (field === "workspaces") return pathOf(string, { lookup: "exact", purpose: "selects" });
  if (field === "directories" || field === "directory") return pathOf(string, { lookup: "exact" });
  if (field === "scripts") return pathsInCommand(text, start, { from: "file" });
  if (field === "repository") return inner === "directory" ? pathOf(string, { from: "root", lookup: "exact" }) : [];
  const protocol = /^(?:file:|link:|portal:|workspace:(?=\.))/.exec(text)?.[0].length;
  if (protocol) return pathOf({ ...string, text: text.slice(protocol), start: start + protocol }, { lookup: "exact" });
  return isManifestField(field) && !/^(?:eslintConfig|pnpm)$/.test(field) ? [] : settingOf(string);
}

export const pathsInManifest = (text: string): WrittenPath[] => stringsOfJson(text).flatMap(pathsInManifestString);

const FOLDER_OPTION = /^(?:baseUrl|rootDirs|typeRoots|outDir|outFile|declarationDir|tsBuildInfoFile)$/;

/** `baseUrl` is the one that the config inherits, from its own folder. */
export function pathsInTsconfig(text: string, inherited: string | undefined): WrittenPath[] {
  const strings = stringsOfJson(text).filter(({ isKey }) => !isKey);
  const via = strings.find(({ keys }) => keys[1] === "baseUrl")?.text ?? inherited;
  return strings.flatMap((string) => {
    const [field, option = ""] = string.keys;
    if (field === "include") return pathOf(string, { purpose: "selects" });
    if (field === "files" || field === "exclude" || field === "references") return pathOf(string, {});
    if (field === "extends" || option === "types")
      return string.text.startsWith(".") ? pathOf(string, { lookup: "module" }) : [];
    if (field !== "compilerOptions") return settingOf(string);
    if (option === "rootDir") return pathOf(string, { lookup: "exact", purpose: "roots" });
    if (option !== "paths") return FOLDER_OPTION.test(option) ? pathOf(string, { lookup: "exact" }) : [];
    const wildcards = string.text.includes("*") ? "subpath" : undefined;
    return pathOf(string, { lookup: "module", via, isViaWritten: via !== undefined, wildcards });
  });
}

export const pathsInJsonConfig = (text: string): WrittenPath[] => stringsOfJson(text).flatMap(settingOf);
