// Finds what a written path means. Of the folders in which it may start, the first one counts where it leads somewhere.
import { basename, dirname, extname, join, resolve } from "node:path";
import type { WrittenPath } from "../../facts/paths/types.js";
import { hasWildcards } from "../../facts/paths/words.js";
import type { BuildSource } from "../../project/packages/builds.js";
import type { Project } from "../../project/types.js";
import type { Graph } from "../graph.js";
import { startsOf } from "./starts.js";
import type { LocatedPath, PathStart } from "./types.js";

const STYLE_EXTENSIONS = ["", ".scss", ".sass", ".css", ".less", ".styl"];

/** Sass finds `_theme.scss` and `theme/_index.scss` for `theme`. */
function stylesheetAt({ kindAt }: Project, path: string): string | undefined {
  const stems = [path, join(dirname(path), `_${basename(path)}`), join(path, "_index"), join(path, "index")];
  return stems.flatMap((stem) => STYLE_EXTENSIONS.map((each) => stem + each)).find((each) => kindAt(each) === "file");
}

function targetAt(project: Project, path: string, { lookup }: WrittenPath): BuildSource | undefined {
  const kind = project.kindAt(path);
  if (lookup === "exact" || lookup === "stylesheet") {
    const file = lookup === "stylesheet" ? stylesheetAt(project, path) : kind === "file" && path;
    return file ? { path: file } : undefined;
  }
  if (lookup === "any" && kind === "folder") return undefined;
  const module = project.paths.moduleAt(path);
  // Some packages are built into their top folder, which does not make each missing file there an output.
  const isGuess = module?.build?.outDir === project.packageOf(path)?.dir && module?.build && !module.build.isConfigured;
  if (isGuess && !extname(path)) return undefined;
  return kind === "file" && !module?.build ? { path } : module;
}

function decoded(text: string): string {
  try {
    return decodeURI(text);
  } catch {
    return text;
  }
}

function readFrom(project: Project, holder: string, written: WrittenPath, start: PathStart): LocatedPath {
  const text = written.text.slice(start.lead.length);
  const located = { kind: "path", holder, written, start } as const;
  if (written.tail !== undefined) return { ...located, path: join(start.folder, text, ".") };
  const names = text.split("/");
  const firstWild = written.wildcards ? names.findIndex(hasWildcards) : -1;
  if (firstWild >= 0) {
    const path = resolve(start.folder, `./${names.slice(0, firstWild).join("/")}`);
    return { ...located, path, wildcards: names.slice(firstWild).join("/") };
  }
  const [plain, unescaped] = [resolve(start.folder, `./${text}`), resolve(start.folder, `./${decoded(text)}`)];
  const path = plain === unescaped || project.kindAt(plain) ? plain : unescaped;
  const target = written.isFixed ? undefined : targetAt(project, path, written);
  return { ...located, path, file: target?.path, build: target?.build };
}

/** Whether nothing but the written text says where it starts. `url(a.png)` may also be a package's, and `./a` in a script a program's output. */
function hasOneStart({ text, from, mayBeAlias, isLoose, purpose, syntax }: WrittenPath): boolean {
  if (isLoose) return false;
  if (text.startsWith("../")) return true;
  const isPlain = !mayBeAlias || text.startsWith(".") || (syntax === "url" && purpose === "loads" && /^\w/.test(text));
  return from === "file" && isPlain && purpose !== "selects";
}

/** Whether a path that leads nowhere, such as that of a file which is yet to be made, is known to start here. */
function isEvident(project: Project, { holder, written, start }: LocatedPath): boolean {
  // A link in a document to a file that is not there is simply broken.
  if (holder.endsWith(".md") && extname(written.text) !== "") return false;
  if (start.lead === "" && hasOneStart(written)) return true;
  // `packages/kit/dist` starts where `packages/kit` is, although that is not built yet.
  const first = /^(?:\.\.?\/)*[^/.][^/]*(?=\/.)/.exec(written.text.slice(start.lead.length))?.[0];
  return first !== undefined && project.kindAt(join(start.folder, first)) === "folder";
}

export function locate(graph: Graph, holder: string, written: WrittenPath): LocatedPath | undefined {
  const { project } = graph;
  // An absolute path or a URL stays what it is. Within `join`, a slash at the start is only a separator.
  if (/^(?:\/|[a-z]+:)/i.test(written.text) && !written.segments) return undefined;
  const readings = startsOf(graph, holder, written).map((start) => readFrom(project, holder, written, start));
  const exists = ({ file, path }: LocatedPath) => file !== undefined || project.kindAt(path) === "folder";
  return readings.find(exists) ?? readings.find((reading) => isEvident(project, reading));
}
