// Every place where a file spells one name, for renaming it. One word can be two things at once:
//
//   const { area } = shapes;      // a key, and the declaration of a variable
//   export { area };              // a use of that variable, and an exported name
//
// Such a word is listed twice, once for each side of its item, so that either side can be renamed without the other.
import { contains } from "../../source/position.js";
import { memoize } from "../../util/memoize.js";
import type { Requests } from "../imports/requests.js";
import type { Export, Span } from "../types.js";
import { forEachChild, keyOf, type Node, type NodeOf, nameOf, parentOf, unwrap } from "./nodes.js";
import { finalRole, membersReadBy } from "./roles.js";
import type { Reference } from "./scope.js";
import type { Tree } from "./tree.js";
import { usesOf } from "./uses.js";

/** A name as it is written, with its quotes. The `default` of `import a from` is not written, so its span is empty. */
export interface NameToken extends Span {
  name: string;
  pair?: Pair;
  /** The start of the variable that it initializes, if that has the same name: `const area = shapes.area`. */
  initializes?: number;
}

/** `a as b` or `a: b`. In shorthand, both words have the same span. */
export interface Pair {
  kind: "import" | "export" | "property";
  first: NameToken;
  second: NameToken;
  /** All that one word could stand for. Absent if a comment stands inside. */
  whole?: Span;
  /** The binding that it is, in an import or a re-export. */
  link?: Export["link"];
}

/** A variable, with each place that names it. */
export interface NamedVariable {
  name: string;
  /** Its declarations, then its uses. */
  words: NameToken[];
  declaredAt: number[];
  isTopLevel: boolean;
  /** A declaration says `export`, so the variable's name is also an exported one. */
  isExported: boolean;
  usedAs: { tag: boolean; type: boolean };
  /** The offset of an `a.name`, which shows what a function or class was declared as. */
  nameRead?: number;
  /** The variable after `extends`, if it is a class. */
  superclass?: string;
}

export interface Occurrences {
  /** The words that are no variable: keys, members, strings, imported and exported names. In source order. */
  keys: NameToken[];
  variables: NamedVariable[];
  /** The uses of a variable that the file does not declare. */
  free: NameToken[];
}

/** The node of a declared variable goes on to the end of its type. */
function wordOf(node: Span, name = nameOf(node as Node)): NameToken {
  const { start, end, typeAnnotation } = node as Span & { typeAnnotation?: Node | null };
  return { start, end: typeAnnotation ? start + name.length : end, name };
}

function paired(kind: Pair["kind"], first: NameToken, second: NameToken, whole: Span | undefined): Pair {
  const pair = { kind, first, second, whole };
  first.pair = pair;
  second.pair = pair;
  return pair;
}

function pairAt(node: Node, { comments }: Tree): Pair | undefined {
  const of = (kind: Pair["kind"], first: Node, second: Node) => {
    const whole = { start: kind === "property" ? node.start : first.start, end: second.end };
    return paired(
      kind,
      wordOf(first),
      wordOf(second),
      comments.some((each) => contains(whole, each)) ? undefined : whole,
    );
  };
  if (node.type === "ImportSpecifier") return of("import", node.imported, node.local);
  if (node.type === "ExportSpecifier") return of("export", node.local, node.exported);
  if (node.type !== "Property" || keyOf(node) === undefined) return undefined;
  const value = node.value.type === "AssignmentPattern" ? node.value.left : node.value;
  return value.type === "Identifier" ? of("property", node.key, value) : undefined;
}

/** The items that have no node with both names: those outside braces, and those of JSDoc's `@import`. */
function linkBindings(pairs: Pair[], name: string, { list }: Requests): void {
  for (const [request, { kind, bindings }] of list.entries()) {
    if (kind !== "import" && kind !== "reexport" && kind !== "type") continue;
    for (const [binding, item] of bindings.entries()) {
      const { start, end, imported, local, braced } = item;
      if (imported !== name && local !== name) continue;
      let pair = pairs.find(({ first }) => contains(item, first));
      if (!pair) {
        const first = { start, end: braced ? start + imported.length : start, name: imported };
        const second = { start: end - local.length, end, name: local };
        pair = paired(kind === "reexport" ? "export" : "import", first, second, { start, end });
        pairs.push(pair);
      }
      pair.link = { request, binding };
    }
  }
}

/** The side of an item that is a variable. A re-export has none. */
const variableIn = ({ kind, first, second, link }: Pair): NameToken | undefined =>
  kind !== "export" ? second : link ? undefined : first;

function isDeclaredExported(identifier: Node): boolean {
  let declaration = parentOf(identifier);
  while (/Pattern|Property$|RestElement|Declarator/.test(declaration.type)) declaration = parentOf(declaration);
  return /^(?:ExportNamed|DeclareExport)Declaration$/.test(declaration.parent?.type ?? "");
}

/** The identifiers of a variable. JSDoc declares types too, which the scopes do not hold. */
interface Declared {
  identifiers: Span[];
  nodes: Node[];
  references: Reference[];
  isTopLevel: boolean;
}

function declaredAs(name: string, { walk, top, docs, free }: Tree, pairs: readonly Pair[]): Declared[] {
  const variables = new Set(walk.scopes.flatMap(({ variables }) => variables?.get(name) ?? []));
  const declared: Declared[] = [...variables].map(({ identifiers, references, scope }) => ({
    identifiers: [...identifiers],
    nodes: identifiers,
    references,
    isTopLevel: scope === top,
  }));
  const isInDocs = (word: NameToken) => word.name === name && docs.requests.some((request) => contains(request, word));
  const types = [...docs.types.filter((id) => id.name === name), ...pairs.map(({ second }) => second).filter(isInDocs)];
  const atTop = declared.find(({ isTopLevel }) => isTopLevel);
  if (atTop) atTop.identifiers.push(...types);
  else if (types.length > 0) {
    const references = free.get(name)?.filter(({ context }) => context === "doc" || context === "link") ?? [];
    declared.push({ identifiers: types, nodes: [], references, isTopLevel: true });
  }
  return declared;
}

function traitsOf({ nodes, references }: Declared, tree: Tree) {
  const uses = usesOf(references, tree);
  const isType = (role: string) => role === "type" || role === "doc";
  const superclass = nodes.map((id) => (parentOf(id) as NodeOf<"ClassDeclaration">).superClass).find(Boolean);
  return {
    isExported: nodes.some(isDeclaredExported),
    usedAs: {
      tag: uses.some(({ role }) => role === "tag"),
      type:
        uses.map(finalRole).some(isType) || nodes.some((id) => /Class|Interface|Alias|Enum/.test(parentOf(id).type)),
    },
    nameRead: uses.find((use) => membersReadBy([use]).includes("name"))?.start,
    superclass: superclass?.type === "Identifier" ? superclass.name : undefined,
  };
}

function read(name: string, tree: Tree, requests: Requests): Occurrences {
  const pairs: Pair[] = [];
  const singles: NameToken[] = [];
  const initialized = new Map<number, number>();
  function visit(node: Node): void {
    const pair = pairAt(node, tree);
    if (pair && (pair.first.name === name || pair.second.name === name)) pairs.push(pair);
    else if (nameOf(node) === name) singles.push(wordOf(node));
    if (node.type === "VariableDeclarator" && node.init && nameOf(node.id) === name)
      initialized.set(unwrap(node.init).end, node.id.start);
    forEachChild(node, visit);
  }
  visit(tree.program);
  linkBindings(pairs, name, requests);

  const sides = pairs.flatMap(({ first, second }) => [first, second]).filter((word) => word.name === name);
  const inPairs = new Map(pairs.flatMap((pair) => variableIn(pair) ?? []).map((word) => [word.start, word]));
  const variableWordAt = (at: Span): NameToken => inPairs.get(at.start) ?? wordOf(at, name);
  const wordsOf = (references: readonly Reference[] = []) => references.map(({ node }) => variableWordAt(node));
  const variables = declaredAs(name, tree, pairs).map((declared) => ({
    name,
    words: [...declared.identifiers.map(variableWordAt), ...wordsOf(declared.references)],
    declaredAt: declared.identifiers.map(({ start }) => start),
    isTopLevel: declared.isTopLevel,
    ...traitsOf(declared, tree),
  }));
  const free = wordsOf(tree.free.get(name));

  const taken = new Set([...sides, ...free, ...variables.flatMap(({ words }) => words)].map(({ start }) => start));
  const keys = [
    ...sides.filter((word) => word !== variableIn(word.pair as Pair)),
    ...singles.filter(({ start }) => !taken.has(start)),
  ];
  for (const key of keys) key.initializes = initialized.get(key.end);
  return { keys: keys.sort((a, b) => a.start - b.start), variables, free };
}

/** The lazy fact for one name. */
export const occurrencesOf = memoize((name: string) => (tree: Tree, requests: Requests) => read(name, tree, requests));
