// The paths that code builds from its own folder or from the working folder.
import { dottedName, isFunction, type Node, type NodeOf, parentOf, spanOf, wrapped } from "../scope/nodes.js";
import type { Tree } from "../scope/tree.js";
import { anchorOf, baseOfUrl, calleeNameOf, convertedBy, definesDirname, isOwnFile, isPathJoin } from "./anchors.js";
import { pathInArguments, pathInPieces, pathsInValue, piecesOf } from "./expressions.js";
import type { PathTraits, WrittenPath } from "./types.js";
import { hasWildcards } from "./words.js";

/** The calls of `const fixture = (name) => join(__dirname, name)`, given `name`. Undefined if it has other uses too. */
function callsPassing(argument: Node | undefined, tree: Tree): NodeOf<"CallExpression">[] | undefined {
  const name = argument?.type === "SpreadElement" ? argument.argument : argument;
  const declared = name && tree.variableOf(name);
  const id = declared?.references.length === 1 ? declared.identifiers[0] : undefined;
  const parameter = id?.parent?.type === "RestElement" ? id.parent : id;
  const owner = parameter?.parent;
  if (!owner || !isFunction(owner) || owner.params[0] !== parameter) return undefined;
  const declaration = owner.type === "FunctionDeclaration" ? owner : parentOf(owner);
  const isExported = [declaration.parent, declaration.parent?.parent].some((node) => node?.type.startsWith("Export"));
  const variable = "id" in declaration && declaration.id && !isExported ? tree.variableOf(declaration.id) : undefined;
  const calls = variable?.references.map(
    ({ node }) => (parentOf(node) as { callee?: Node }).callee === node && node.parent,
  );
  return calls?.every(Boolean) ? (calls as NodeOf<"CallExpression">[]) : undefined;
}

/** Whether an expression is what a `require` or an `import()` loads: as it is, as a URL, or through a variable. */
function isLoaded(node: Node, tree: Tree, isThroughVariable = false): boolean {
  const parent = parentOf(wrapped(node));
  if (convertedBy(parent)) return isLoaded(parent, tree, isThroughVariable);
  const variable = parent.type === "VariableDeclarator" && !isThroughVariable ? tree.variableOf(parent.id) : undefined;
  if (variable) return variable.references.some((reference) => isLoaded(reference.node, tree, true));
  const isRequired = parent.type === "CallExpression" && /^require(?:\.resolve)?$/.test(dottedName(parent.callee));
  return isRequired || parent.type === "ImportExpression";
}

/** `require(join(__dirname, "lib"))` means the folder's index file, and `glob(join(__dirname, "*.js"))` has wildcards. */
function asUsedAt(node: Node, path: WrittenPath, tree: Tree): WrittenPath {
  if (hasWildcards(path.text) && !path.tail) return { ...path, wildcards: "glob" };
  return isLoaded(node, tree) ? { ...path, lookup: "module" } : path;
}

function pathsInJoin(call: NodeOf<"CallExpression">, tree: Tree): WrittenPath[] | undefined {
  const [first, ...rest] = call.arguments;
  const anchor = isOwnFile(first, tree) ? undefined : anchorOf(first, tree);
  if (!first) return undefined;
  if (!anchor) {
    // `join(__filename, "../a")` starts inside the file, as if that were a folder.
    const inOwnFile: PathTraits = { from: "file", via: "_", lookup: "any", purpose: "loads" };
    if (isOwnFile(first, tree)) return pathInArguments(rest, first.end, inOwnFile, tree);
    return undefined;
  }
  const traits: PathTraits = { ...anchor, lookup: "any", purpose: "loads" };
  const calls = rest.length === 1 ? callsPassing(rest[0], tree) : undefined;
  if (!calls) return pathInArguments(rest, first.end, traits, tree);
  const isVariadic = rest[0]?.type === "SpreadElement";
  return calls.flatMap((each) => {
    const paths = pathInArguments(each.arguments.slice(0, isVariadic ? undefined : 1), undefined, traits, tree);
    return paths.length > 0 ? paths : { ...traits, ...spanOf(each), text: "", isFixed: true };
  });
}

function pathsInUrl(url: NodeOf<"NewExpression">, tree: Tree): WrittenPath[] | undefined {
  const [path, base] = url.arguments;
  const anchor = baseOfUrl(base, tree);
  if (!anchor || !path) return undefined;
  if (definesDirname(url)) return [];
  const traits: PathTraits = { ...anchor, lookup: "any", mayBeAlias: true, purpose: "loads", syntax: "url" };
  const values = callsPassing(path, tree)?.map((call) => call.arguments[0]) ?? [path];
  return values.flatMap((value) => {
    const paths = pathsInValue(value, traits, tree);
    return paths.length > 0 ? paths : { ...traits, ...spanOf(value ?? path), text: "", isFixed: true };
  });
}

/** `${__dirname}/a.json` and `__dirname + "/a.json"`, also within a longer text such as a command. */
function pathsInSum(node: Node, tree: Tree): WrittenPath[] | undefined {
  const pieces = piecesOf(node, tree);
  const paths = pieces.flatMap((piece, index) => {
    const [anchor, next] = ["node" in piece ? anchorOf(piece.node, tree) : undefined, pieces[index + 1]];
    if (!anchor || !next || !("text" in next) || !next.text.startsWith("/")) return [];
    const [word = "", more] = next.text.slice(1).split(/(?=[\s"'])/, 2);
    const rest = more === undefined ? pieces.slice(index + 2) : [];
    const traits: PathTraits = { ...anchor, lookup: "any", purpose: "loads" };
    return pathInPieces([{ text: word, start: next.start + 1 }, ...rest], traits, tree);
  });
  return paths.length > 0 ? paths : undefined;
}

const isSum = (node: Node): boolean => node.type === "BinaryExpression" && node.operator === "+";

/** The paths that this very expression joins to a known folder. Undefined if it is no such expression. */
export function anchoredPathsAt(node: Node, tree: Tree): WrittenPath[] | undefined {
  if (isPathJoin(node, tree)) return pathsInJoin(node, tree)?.map((path) => asUsedAt(node, path, tree));
  if (node.type === "NewExpression" && dottedName(node.callee) === "URL") return pathsInUrl(node, tree);
  const isWholeSum = (isSum(node) || node.type === "TemplateLiteral") && !isSum(parentOf(node));
  return isWholeSum ? pathsInSum(node, tree)?.map((path) => asUsedAt(node, path, tree)) : undefined;
}

/** The file's own folder, where it is used as it is: `readdirSync(__dirname)`. A move has no text to rewrite there. */
export function bareFolderAt(node: Node, tree: Tree): WrittenPath | undefined {
  const parent = parentOf(wrapped(node));
  // A constant is judged by its uses, unless other modules can have some.
  const isExported = parent.parent?.parent?.type.startsWith("Export");
  if (parent.type === "VariableDeclarator" && (parent.id === node || !isExported)) return undefined;
  if (parent.type === "UnaryExpression" || convertedBy(parent)) return undefined;
  const isName = parent.type === "MemberExpression" ? parent.property === node && !parent.computed : false;
  if (isName || (parent.type === "Property" && parent.key === node && !parent.shorthand)) return undefined;
  const anchor = anchorOf(node, tree);
  if (anchor?.from !== "file" || anchor.isViaWritten || anchorOf(parent, tree)) return undefined;
  let outer: Node = parent;
  while (isSum(outer) && isSum(parentOf(outer))) outer = parentOf(outer);
  if (anchoredPathsAt(outer, tree)) return undefined;
  if (parent.type === "CallExpression" && calleeNameOf(parent) === "relative") return undefined;
  return { ...anchor, ...spanOf(node), text: "", lookup: "exact", isFixed: true };
}
