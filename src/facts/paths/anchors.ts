// The expressions that stand for a known folder or file: `__dirname`, `process.cwd()`, and what is joined to them.
import { posix } from "node:path";
import { constantOf } from "../imports/partial-strings.js";
import { dottedName, keyOf, type Node, type NodeOf, stringOf, unwrap } from "../scope/nodes.js";
import type { Tree } from "../scope/tree.js";

/** Where an expression leads, in the terms of a `WrittenPath` that starts there. */
export interface PathAnchor {
  from: "file" | "cwd";
  via: string;
  isViaWritten: boolean;
}

const OWN_FOLDER: PathAnchor = { from: "file", via: ".", isViaWritten: false };
const MAX_DEPTH = 12;

/** The last name of a callee: `join` for `path.join` and for `require("path").join`. */
export const calleeNameOf = ({ callee }: NodeOf<"CallExpression" | "NewExpression">): string =>
  callee.type === "Identifier" ? callee.name : (keyOf(unwrap(callee)) ?? "");

/** `path.join(…)` or `path.resolve(…)`, unlike `list.join(…)`, `Promise.resolve(…)` and a promise's own `resolve`. */
export function isPathJoin(node: Node, tree: Tree): node is NodeOf<"CallExpression"> {
  if (node.type !== "CallExpression" || !/^(?:join|resolve)$/.test(calleeNameOf(node))) return false;
  const callee = unwrap(node.callee);
  if (callee.type === "MemberExpression") return /path|posix/i.test(tree.textOf(callee.object));
  return /^(?:ImportSpecifier|Property)$/.test(tree.variableOf(callee)?.identifiers[0]?.parent?.type ?? "");
}

/** `__filename`, `import.meta.url`, or one of them in another form. */
export function isOwnFile(expression: Node | undefined, tree: Tree, depth = 0): boolean {
  const node = expression && unwrap(expression);
  if (!node || depth > MAX_DEPTH) return false;
  if (/^(?:__filename|import\.meta\.(?:url|filename|path))$/.test(dottedName(node))) return true;
  return isOwnFile(convertedBy(node) ?? constantOf(node, tree), tree, depth + 1);
}

/** What an expression gives in another form: the `url` of `fileURLToPath(url)` or `url.pathname`. */
export function convertedBy(node: Node): Node | undefined {
  if (node.type === "MemberExpression") return /^(?:pathname|href)$/.test(keyOf(node) ?? "") ? node.object : undefined;
  if (node.type !== "CallExpression" && node.type !== "NewExpression") return undefined;
  const isConversion = /^(?:fileURLToPath|pathToFileURL|normalize|normalizePath|slash|URL)$/.test(calleeNameOf(node));
  return isConversion && node.arguments.length === 1 ? node.arguments[0] : undefined;
}

/** `const __dirname = fileURLToPath(new URL(".", import.meta.url))` should go on meaning what its name says. */
export function definesDirname(url: NodeOf<"NewExpression" | "CallExpression">): boolean {
  let holder: Node | null | undefined = url.parent;
  while (holder && convertedBy(holder)) holder = holder.parent;
  const isOwnFolder = /^\.\/?$/.test(stringOf(url.arguments[0]) ?? "");
  return isOwnFolder && holder?.type === "VariableDeclarator" && /^_*dirname$/.test(dottedName(holder.id));
}

function extended(anchor: PathAnchor | undefined, parts: readonly (string | undefined)[]): PathAnchor | undefined {
  if (!anchor || parts.includes(undefined)) return undefined;
  const via = posix.join(anchor.via, ...(parts as string[]));
  return { from: anchor.from, via, isViaWritten: anchor.isViaWritten || parts.length > 0 };
}

/** Where the first argument of `new URL(path, base)` starts. */
export const baseOfUrl = (base: Node | undefined, tree: Tree, depth = 0): PathAnchor | undefined =>
  isOwnFile(base, tree) ? OWN_FOLDER : anchorOf(base, tree, depth + 1);

export function anchorOf(expression: Node | undefined, tree: Tree, depth = 0): PathAnchor | undefined {
  const node = expression && unwrap(expression);
  if (!node || depth > MAX_DEPTH) return undefined;
  const inner = (part: Node | undefined) => anchorOf(part, tree, depth + 1);
  const behind = convertedBy(node) ?? constantOf(node, tree);
  const traced = behind && inner(behind);
  if (traced) return traced;
  if (/^(?:__dirname|import\.meta\.(?:dirname|dir))$/.test(dottedName(node))) return OWN_FOLDER;
  if (node.type === "BinaryExpression" && node.operator === "+")
    return extended(inner(node.left), [stringOf(node.right)]);
  if (node.type === "TemplateLiteral" && node.expressions.length === 1 && node.quasis[0]?.value.raw === "")
    return extended(inner(node.expressions[0]), [node.quasis[1]?.value.cooked ?? undefined]);
  if (node.type !== "CallExpression" && node.type !== "NewExpression") return undefined;
  const [first, ...rest] = node.arguments;
  const name = calleeNameOf(node);
  if (dottedName(node.callee) === "process.cwd") return { from: "cwd", via: ".", isViaWritten: false };
  if (name === "URL" && definesDirname(node)) return OWN_FOLDER;
  if (name === "URL") return extended(baseOfUrl(rest[0], tree, depth), [stringOf(first)]);
  if (name !== "dirname") return isPathJoin(node, tree) ? extended(inner(first), rest.map(stringOf)) : undefined;
  if (isOwnFile(first, tree)) return OWN_FOLDER;
  const child = inner(first);
  return child && { ...child, via: posix.join(child.via, "..") };
}
