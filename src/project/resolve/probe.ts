import { join, sep } from "node:path";
import { isDeclarationFile } from "../../source/kinds.js";
import { isInstalled, stemOf } from "../../util/paths.js";
import { stringsOf } from "../files/json.js";
import type { FileTree } from "../files/tree.js";
import type { Packages } from "../packages/packages.js";

/** How an importer completes a path. */
export interface Probing {
  /** `./a.js` and `./a` mean `a.ts` even if there is an `a.js`. */
  prefersTypeScript: boolean;
  /** TypeScript's `moduleSuffixes`. */
  suffixes: readonly string[];
  /** The fields of a manifest that name a folder's entry. */
  mainFields: readonly string[];
}

export type Probe = (path: string, probing: Probing) => string | undefined;

export const PLAIN_PROBING: Probing = { prefersTypeScript: false, suffixes: [""], mainFields: ["main"] };
/** What React Native's bundler looks for before a file's extension. */
export const PLATFORM_SUFFIXES = [".native", ".ios", ".android", ".web", ".windows", ".macos"];

const TYPESCRIPT_FIRST = [".ts", ".tsx", ".js", ".jsx", ".mjs", ".mts", ".cjs", ".cts", ".json", ".vue", ".node"];
const JAVASCRIPT_FIRST = [".js", ".jsx", ".ts", ".tsx", ".json", ".node", ".mjs", ".cjs", ".mts", ".cts", ".vue"];
const SOURCES_OF: Record<string, readonly string[]> = {
  ".js": [".ts", ".tsx"],
  ".jsx": [".tsx", ".ts"],
  ".mjs": [".mts"],
  ".cjs": [".cts"],
};

/** Where the declarations of a JavaScript file or a component would be. */
export function declarationPathOf(path: string): string {
  return `${stemOf(path)}.d.${/\.([cm])js$/.exec(path)?.[1] ?? ""}ts`;
}

/** Finds the file that a path means, with extensions and index files. A final separator asks for a folder. */
export function prober(tree: FileTree, packages: Packages): Probe {
  function firstFile(stem: string, extensions: readonly string[], suffixes: readonly string[]): string | undefined {
    let ignored: string | undefined;
    for (const extension of extensions) {
      for (const suffix of suffixes) {
        const file = tree.fileAt(stem + suffix + extension);
        // An ignored `a.js` beside `a.ts` is the compiler's output.
        if (file && (tree.isListed(file) || isInstalled(tree.root, file))) return file;
        ignored ??= file;
      }
    }
    return ignored;
  }

  function asFile(path: string, { prefersTypeScript }: Probing, suffixes: readonly string[]): string | undefined {
    const extension = path.slice(path.lastIndexOf("."));
    const sources = SOURCES_OF[extension];
    // An installed package may ship its sources beside what runs.
    const sourceFirst = prefersTypeScript && !isInstalled(tree.root, path);
    const exact = sources
      ? firstFile(stemOf(path), sourceFirst ? [...sources, extension] : [extension, ...sources], suffixes)
      : tree.fileAt(path);
    const jsx = exact || extension !== ".js" ? undefined : tree.fileAt(`${path}x`);
    return exact ?? jsx ?? firstFile(path, sourceFirst ? TYPESCRIPT_FIRST : JAVASCRIPT_FIRST, suffixes);
  }

  function asFolder(path: string, probing: Probing, suffixes: readonly string[]): string | undefined {
    const folder = tree.folderAt(path);
    if (!folder) return undefined;
    const manifest = packages.at(folder)?.manifest;
    for (const main of manifest ? probing.mainFields.flatMap((field) => stringsOf(manifest[field])) : []) {
      const entry = join(folder, main);
      const file = asFile(entry, probing, suffixes) ?? asFile(join(entry, "index"), probing, suffixes);
      if (file) return file;
    }
    return asFile(`${folder}${sep}index`, probing, suffixes);
  }

  return (written, probing) => {
    const isFolder = written.endsWith(sep);
    const path = isFolder ? written.slice(0, -1) : written;
    const find = (suffixes: readonly string[]) =>
      (isFolder ? undefined : asFile(path, probing, suffixes)) ?? asFolder(path, probing, suffixes);
    return (
      find(probing.suffixes) ??
      find(PLATFORM_SUFFIXES) ??
      (isFolder || isDeclarationFile(path) ? undefined : tree.fileAt(declarationPathOf(path))) ??
      tree.fileAt(join(path, "index.d.ts"))
    );
  };
}
