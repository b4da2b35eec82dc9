// Every mention of a file: the requests of modules, and the paths in code, markup, stylesheets, manifests and configs.
//
//   import logo from "./logo.svg?raw";            a request
//   join(__dirname, "logo.svg")                   a path in code
//   background: url(../logo.svg);                 a path in a stylesheet
//   "files": ["assets/*.svg"]                     a pattern in a manifest
//
// Each is read as it is written, and then located: it is a specifier that the resolver follows, or a path with a start.
import type { WrittenPath } from "../../facts/paths/types.js";
import type { Request } from "../../facts/types.js";
import { isRelative } from "../../project/resolve/resolve.js";
import type { Importer } from "../../project/types.js";
import { contains } from "../../source/position.js";
import { InputError } from "../../util/input-error.js";
import type { Graph } from "../graph.js";
import type { Module } from "../module.js";
import { locate } from "./locate.js";
import type { FileMention } from "./types.js";
import { asModule, mayMention, pathsInModule, pathsInText, textOfFile } from "./written-paths.js";

/** The part of a request's specifier that names the file: `./a.svg` of `raw-loader!./a.svg?inline`. */
function writtenIn({ specifier, literal }: Request): WrittenPath {
  const [, loaders = "", path = ""] = /^((?:[^?]*!)?)(#?[^?#]*)/s.exec(specifier) ?? [];
  const start = literal.start + 1 + loaders.length;
  return { text: path, start, end: start + path.length, from: "file", lookup: "specifier", mayBeAlias: true };
}

/**
 * A path that is not where it should start may still mean a file: `new Worker("./job.js")` starts at its own folder under
 * some bundlers, and `id.endsWith("/fonts/fonts.css")` has only the end of a path.
 */
function asLoose(graph: Graph, importer: Importer, written: WrittenPath): FileMention | undefined {
  const loose: WrittenPath = { ...written, from: "config", isLoose: true };
  if (written.from === "cwd" && isRelative(written.text)) return locate(graph, importer.path, loose);
  return written.isLoose ? { kind: "unresolved", holder: importer.path, written, importer } : undefined;
}

function mentionAt(graph: Graph, importer: Importer, written: WrittenPath): FileMention | undefined {
  const holder = importer.path;
  const { text, lookup, tail } = written;
  if (lookup !== "specifier" || tail !== undefined)
    return locate(graph, holder, written) ?? asLoose(graph, importer, written);
  const resolution = graph.project.resolve(text, importer);
  if (resolution.kind === "file") return { kind: "specifier", holder, written, importer, file: resolution.path };
  // A development server takes `/src/a.js` from the folder that it serves.
  const path: WrittenPath = text.startsWith("/")
    ? { ...written, text: text.slice(1), start: written.start + 1, from: "site" }
    : written;
  const located = resolution.kind === "builtin" ? undefined : locate(graph, holder, path);
  return located && (located.file || isRelative(text)) ? located : { kind: "unresolved", holder, written, importer };
}

/** `for (const name of ["./a.js"]) require(name)`: where any specifier may be loaded, a relative path is taken for one. */
function asLoaded(graph: Graph, module: Module, written: WrittenPath): WrittenPath {
  const mayBeLoaded =
    written.isLoose &&
    isRelative(written.text) &&
    module.facts.patterns.some(({ prefix, suffix }) => !prefix && !suffix);
  const isModule = mayBeLoaded && graph.project.resolve(written.text, module.asImporter({ kind: "require" })).kind;
  return isModule === "file" ? { ...written, from: "file", lookup: "specifier", isLoose: false } : written;
}

function mentionsInModule(graph: Graph, holder: string, module: Module, isNamed: boolean): FileMention[] {
  const { requests } = module.facts;
  const mentions = new Map<number, FileMention>();
  const taken = new Set<Request>();
  const add = (written: WrittenPath, request: Request | undefined) => {
    const mention = mentionAt(graph, { ...module.asImporter(request ?? { kind: "dynamic" }), path: holder }, written);
    if (mention && !mentions.has(written.start)) mentions.set(written.start, { ...mention, request });
  };
  for (const written of pathsInModule(module, isNamed)) {
    const request = requests.find(({ literal }) => contains(literal, written));
    // Only for `new URL("a.txt", import.meta.url)` does the path say more than the request.
    if (request && (request.kind !== "path" || written.from !== "file" || written.isLoose)) continue;
    if (request) taken.add(request);
    add(asLoaded(graph, module, written), request);
  }
  // A URL is no specifier, also where it is not listed as a path because it defines `__dirname`.
  const isUrl = (request: Request) => request.kind === "path" && module.textOf(request).startsWith("new");
  for (const request of requests) if (!taken.has(request) && !isUrl(request)) add(writtenIn(request), request);
  return [...mentions.values()];
}

function mentionsInText(graph: Graph, holder: string, text: string): FileMention[] {
  const unique = new Map(pathsInText(graph.project, holder, text).map((written) => [written.start, written]));
  return [...unique.values()].flatMap((written) => mentionAt(graph, { path: holder, loader: "import" }, written) ?? []);
}

/**
 * The mentions in one file of any kind. Reading all of them takes a second parse, so `isWorthReading` may rule out a
 * text. The requests of a module, and the paths that it builds from its own folder, are listed in any case.
 */
export function mentionsIn(
  graph: Graph,
  path: string,
  isWorthReading: (text: string) => boolean = () => true,
): FileMention[] {
  const text = mayMention(path) ? textOfFile(graph, path) : undefined;
  if (text === undefined) return [];
  const isNamed = isWorthReading(text);
  try {
    const module = isNamed ? asModule(graph, path) : graph.modules.get(path);
    if (module) return mentionsInModule(graph, path, module, isNamed);
    return isNamed ? mentionsInText(graph, path, text) : [];
  } catch (error) {
    // Test data may lie under a manifest or tsconfig that is broken on purpose.
    if (error instanceof InputError && !graph.modules.has(path)) return [];
    throw error;
  }
}
