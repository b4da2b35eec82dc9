// The paths in a module, besides the specifiers of its requests.
import type { Requests } from "../imports/requests.js";
import { mockSitesIn } from "../mocks/mocks.js";
import { dottedName, forEachChild, keyOf, type Node, type NodeOf, parentOf, stringOf, unwrap } from "../scope/nodes.js";
import type { Tree } from "../scope/tree.js";
import { anchoredPathsAt, bareFolderAt } from "./anchored.js";
import { calleeNameOf, isPathJoin } from "./anchors.js";
import { literalPieceOf, pathInArguments, pathInPieces, pathsInValue, piecesOf } from "./expressions.js";
import { pathInUrl } from "./markup.js";
import type { PathTraits, WrittenPath } from "./types.js";
import { looksLikePath, MAX_LENGTH, pathInWord, pathsInCommand, pathsInKey, pathsInSetting } from "./words.js";

type Call = NodeOf<"CallExpression" | "NewExpression">;

const SPECIFIER: PathTraits = { from: "file", lookup: "specifier", mayBeAlias: true, purpose: "loads" };
const FROM_CWD: PathTraits = { from: "cwd", lookup: "any", purpose: "loads" };

/** Node's functions that take a path from the working folder, and those of glob libraries. */
const TAKES_PATH =
  /^(?:(?:read|write|append|copy)File|readJson|readdir|opendir|l?stat|exists|access|cp|glob|globby|create(?:Read|Write)Stream)(?:Sync)?$|^(?:fork|Worker|loadEnvFile)$/;
/** Other objects have methods of these names too, such as a database's `exists`. */
const COMMON_METHOD = /^(?:exists|access|stat|cp|fork|exec|spawn)$/;
const FILE_TOOL = /fs|promises|child|^cp$/i;
const TAKES_COMMAND = /^(?:exec|execFile|spawn|execa|execaCommand)(?:Sync)?$/;
/** Angular reads these from the component's folder. */
const COMPONENT_FILE = /^(?:templateUrl|styleUrls?)$/;
/** `/// <reference path="./a.d.ts" />` and two pragmas. The groups are what stands before the path, and the path. */
const IN_COMMENT: readonly [pattern: RegExp, traits: PathTraits][] = [
  [/^(\/\s*<reference\s+(?:path\s*=\s*["']|types\s*=\s*["'](?=\.)))([^"']+)/, { from: "file", lookup: "module" }],
  [/^([\s\S]*?@jsxImportSource\s+)(\.[^\s*]*)/, { from: "file", lookup: "exact" }],
  [/^([\s\S]*?@(?:vi)?[jt]est-environment\s+(?:<rootDir>\/|(?=\.)))([^\s*]+)/, { from: "cwd", lookup: "module" }],
];

function pathsInComments({ comments }: Tree): WrittenPath[] {
  return comments.flatMap(({ value, start: comment }) =>
    IN_COMMENT.flatMap(([pattern, traits]) => {
      const [, head, text] = pattern.exec(value) ?? [];
      if (!head || !text) return [];
      const start = comment + "//".length + head.length;
      return { ...traits, text, start, end: start + text.length };
    }),
  );
}

/** The globs of `import.meta.glob`. A relative one starts in the `base` of the call's options, if there is one. */
function globsIn({ arguments: [globs, options] }: Call, tree: Tree): WrittenPath[] {
  const properties = options?.type === "ObjectExpression" ? options.properties : [];
  const base = properties.find(
    (property): property is NodeOf<"Property"> & typeof property => keyOf(property) === "base",
  );
  const via = stringOf(base?.value);
  const from = (path: string) => (path.startsWith("/") ? "site" : "file");
  const written = (node: Node | null | undefined, traits: Partial<PathTraits>) => {
    const piece = node && literalPieceOf(node, tree);
    if (!piece) return [];
    const lead = /^!?\/?/.exec(piece.text)?.[0] ?? "";
    const all: PathTraits = { ...SPECIFIER, lookup: "exact", from: from(lead.slice(-1)), ...traits };
    if (lead.startsWith("!")) all.purpose = undefined;
    return pathInWord(piece.text.slice(lead.length), piece.start + lead.length, all);
  };
  const start = via === undefined ? {} : ({ from: from(via), via: `./${via}`, isViaWritten: true } as const);
  const list = globs?.type === "ArrayExpression" ? globs.elements : [globs];
  return [...list.flatMap((glob) => written(glob, start)), written(base?.value, { purpose: undefined })].flat();
}

function pathsInCall(call: Call, tree: Tree): WrittenPath[] {
  const [name, last] = [dottedName(call.callee), calleeNameOf(call)];
  const [first, second] = call.arguments;
  if (name.startsWith("import.meta.glob") || name === "Astro.glob") return globsIn(call, tree);
  if (name === "require.context" || name === "import.meta.webpackContext")
    return pathsInValue(first, { ...SPECIFIER, lookup: "exact" }, tree);
  if (name === "register" || name === "module.register")
    return second && dottedName(second) === "import.meta.url" ? pathsInValue(first, SPECIFIER, tree) : [];
  if (last === "resolve" && isPathJoin(call, tree)) return pathInArguments(call.arguments, undefined, FROM_CWD, tree);
  const callee = unwrap(call.callee);
  const isForeign = callee.type === "MemberExpression" && !FILE_TOOL.test(tree.textOf(callee.object));
  if (isForeign && COMMON_METHOD.test(last)) return [];
  if (TAKES_PATH.test(last)) {
    if (first && isPathJoin(first, tree)) return pathInArguments(first.arguments, undefined, FROM_CWD, tree);
    const paths = pathsInValue(first, FROM_CWD, tree);
    return last.startsWith("glob") ? paths.map((path) => ({ ...path, wildcards: "glob" })) : paths;
  }
  if (!TAKES_COMMAND.test(last)) return [];
  const words = [first, ...(second?.type === "ArrayExpression" ? second.elements : [])];
  const pieces = words.flatMap((word) => (word && literalPieceOf(word, tree)) || []);
  return pieces.flatMap(({ text, start }) => pathsInCommand(text, start, { from: "cwd" }));
}

/** The key of the property that a value stands under, also as an item of its list. */
function keyAbove(node: Node): string {
  const parent = parentOf(node);
  if (parent.type === "ArrayExpression") return keyAbove(parent);
  return (parent.type === "Property" && parent.value === node && keyOf(parent)) || "";
}

/** A string of which nothing shows that it is a path. In a tool's config, that is enough. */
function loosePathsAt(node: Node, tree: Tree): WrittenPath[] {
  const piece = literalPieceOf(node, tree);
  const key = keyAbove(node);
  if (piece && COMPONENT_FILE.test(key)) return pathInPieces([piece], { from: "file", lookup: "exact" }, tree);
  const parent = parentOf(node);
  const isSource = parent.type === "JSXAttribute" && /^(?:src|href|poster)$/.test(tree.textOf(parent.name));
  if (piece && isSource && piece.text.startsWith("/")) return pathInUrl(piece.text, piece.start);
  // A later argument of `join` goes on from a folder that is not known.
  if (isPathJoin(parent, tree) && parent.arguments[0] !== node && !looksLikePath(piece?.text ?? "")) return [];
  const quote = tree.text[node.start];
  const inList = parent.type === "ArrayExpression" ? { list: parent.start, separator: `${quote}, ${quote}` } : {};
  const paths = piece
    ? pathsInSetting(piece.text, piece.start, key, inList)
    : pathInPieces(piecesOf(node, tree), { from: "config", lookup: "any" }, tree).filter(({ text }) => text !== "");
  return paths.map((path) => ({ ...path, isLoose: true }));
}

/** The expressions that a `require`, an `import()` or a mock is given in place of a plain string. */
function computedSpecifiersOf({ patterns, tree }: Requests): (node: Node) => Node | undefined {
  const starts = new Set(patterns.map(({ start }) => start));
  const mocked = new Map(mockSitesIn(tree).map(({ node, request }) => [node, request?.argument]));
  return (node) => {
    const isLoad =
      node.type === "CallExpression" && starts.has(node.start) && !/glob|context/i.test(calleeNameOf(node));
    const argument = node.type === "ImportExpression" ? node.source : isLoad ? node.arguments[0] : mocked.get(node);
    return argument && stringOf(argument) === undefined ? argument : undefined;
  };
}

/** In no order, and some of them twice: a string is also listed as loose where its use is known. */
export function pathsInCode(tree: Tree, requests: Requests): WrittenPath[] {
  const paths = pathsInComments(tree);
  const specifierOf = computedSpecifiersOf(requests);
  const pending: Node[] = [];
  const push = (child: Node) => pending.push(child);
  forEachChild(tree.program, push);
  for (let node = pending.pop(); node; node = pending.pop()) {
    forEachChild(node, push);
    const key = node.type === "Property" && !node.computed ? literalPieceOf(node.key, tree) : undefined;
    if (key) paths.push(...pathsInKey(key.text, key.start).map((path) => ({ ...path, isLoose: true })));
    // The scope walk passes over keys and other names that are no expressions.
    if (!node.parent) continue;
    const isCall = node.type === "CallExpression" || node.type === "NewExpression";
    const isString =
      (node.type === "TemplateLiteral" || stringOf(node) !== undefined) && node.end - node.start <= MAX_LENGTH;
    paths.push(...(anchoredPathsAt(node, tree) ?? (isCall ? pathsInCall(node as Call, tree) : [])));
    paths.push(...pathsInValue(specifierOf(node), SPECIFIER, tree));
    if (isString) paths.push(...loosePathsAt(node, tree));
    const mayBeFolder = isCall || node.type === "Identifier" || node.type === "MemberExpression";
    const folder = mayBeFolder ? bareFolderAt(node, tree) : undefined;
    if (folder) paths.push(folder);
  }
  return paths;
}
