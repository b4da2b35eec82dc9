import { firstAtLeast } from "../source/position.js";
import { declaredIdentifiers } from "./declarations.js";
import { type Effect, EffectFinder } from "./effects.js";
import { chainOf, identifiersOf, isFunction, keyOf, type Node, parentOf, timingOf } from "./nodes.js";
import type { Callee } from "./ownership.js";
import type { Requests } from "./requests.js";
import type { Tree } from "./tree.js";

export type { Callee, Effect };

/** What a module does, and reads, while it loads. */
export interface Loading {
  effects: Effect[];
  reads: EagerRead[];
  definitions: Definition[];
  /** It reads a global that another module's effect could set, such as `process.env` or a polyfill. */
  readsGlobals: boolean;
}

/** A top-level name, or `namespace.member`. */
export type Mention = string;

export interface EagerRead {
  mention: Mention;
  start: number;
  /** Its value may be called, so that whatever its definition mentions may be read too. */
  runs: boolean;
  /** It happens on every path. */
  certain: boolean;
}

/** A top-level name of the module's own; an anonymous default export is `default`. */
export interface Definition {
  name: string;
  /** How early it can be read without an error: a function at once, a `var` as undefined. */
  hoisted?: "function" | "var";
  /** What its value may read when it is called. */
  mentions: Mention[];
  /** Present if calling it changes nothing, provided that the same holds for these functions. */
  pureIf?: Callee[];
  /** It is a primitive, an array or a built-in collection. */
  plain?: true;
  /** It is, or was made by, something of another module. */
  from?: Callee;
}

const SETTLED_GLOBALS = /^(?:undefined|NaN|Infinity|require|module|exports|Math|Object|Array|Error|Map|Set|WeakMap)$/;

/** A top-level statement, or one declarator of it. */
interface Part {
  node: Node;
  /** The definitions that keep the functions in it. */
  keepers: string[];
  hasCall: boolean;
}

function* partsOf(statement: Node): Iterable<[Node, string[]]> {
  const node = "declaration" in statement && statement.declaration ? statement.declaration : statement;
  const names = (identifiers: { name: string }[]) => identifiers.map(({ name }) => name);
  if (node.type === "VariableDeclaration")
    for (const each of node.declarations) yield [each, names(identifiersOf(each.id))];
  else if (node.type === "ExpressionStatement" && node.expression.type === "AssignmentExpression") {
    // Shape.prototype.draw = function () { … }
    yield [node, names(identifiersOf(chainOf(node.expression.left).root))];
  } else if (statement.type === "ExportDefaultDeclaration")
    yield [node, ["default", ...names(declaredIdentifiers(node))]];
  else yield [node, names(declaredIdentifiers(node))];
}

function define(name: string, node: Node, finder: EffectFinder): Definition {
  const { ownership } = finder;
  const definition: Definition = { name, mentions: [] };
  const declared = finder.requests.tree.top.variables?.get(name)?.identifiers[0];
  const value = ownership.definitionOf(declared ?? node);
  if (node.type === "FunctionDeclaration") definition.hoisted = "function";
  else if (node.parent?.type === "VariableDeclaration" && node.parent.kind === "var") definition.hoisted = "var";
  if (isFunction(value) || value.type === "ClassDeclaration" || value.type === "ClassExpression") {
    const callees = finder.ofCalling(value).map(({ callee }) => callee);
    if (callees.every((callee) => callee !== undefined)) definition.pureIf = callees;
  } else if (ownership.isPlain(value)) definition.plain = true;
  else definition.from = ownership.calleeOf(value);
  return definition;
}

export function loadingOf(tree: Tree, requests: Requests): Loading {
  const finder = new EffectFinder(requests);
  const effects: Effect[] = [];
  const parts: Part[] = [];
  const definitions = new Map<string, Definition>();
  for (const statement of tree.program.body) {
    if (statement.type === "ImportDeclaration") continue;
    for (const [node, keepers] of partsOf(statement)) {
      if (/^TS(?:Interface|TypeAlias|DeclareFunction)/.test(node.type)) continue;
      finder.sawCall = false;
      for (const effect of finder.ofStatement(node)) effects.push(effect);
      parts.push({ node, keepers, hasCall: finder.sawCall });
      if (node.type === "ExpressionStatement") continue;
      for (const name of keepers) if (!definitions.has(name)) definitions.set(name, define(name, node, finder));
    }
  }

  const reads = new Map<Mention, EagerRead>();
  const ends = parts.map(({ node }) => node.end);
  const kept = new Set<string>();
  for (const variable of tree.top.variables?.values() ?? []) {
    const binding = requests.byVariable.get(variable)?.binding;
    for (const { node, context } of variable.references) {
      const access = parentOf(node);
      const part = parts[firstAtLeast(ends, node.end)];
      if (context !== "code" || access.type === "ExportSpecifier" || !part) continue;
      const isMember = access.type === "MemberExpression" && access.object === node;
      const member = binding && !binding.braced && isMember ? keyOf(access) : undefined;
      const mention = member === undefined ? variable.name : `${variable.name}.${member}`;
      const timing = timingOf(node);
      for (const keeper of part.keepers) {
        if (kept.size < kept.add(`${keeper} ${mention}`).size) definitions.get(keeper)?.mentions.push(mention);
      }
      if (timing === "later" && !part.hasCall) continue;
      const read = reads.get(mention) ?? { mention, start: node.start, runs: false, certain: false };
      // Reading a member may run a getter.
      read.runs ||=
        part.hasCall || (isMember && keyOf(access) !== "prototype" && parentOf(access).type !== "AssignmentExpression");
      read.certain ||= timing === "always";
      reads.set(mention, read);
    }
  }
  const readsGlobals = [...tree.free].some(
    ([name, references]) =>
      !SETTLED_GLOBALS.test(name) &&
      references.some(({ node, context }) => context === "code" && timingOf(node) !== "later"),
  );
  return { effects, reads: [...reads.values()], definitions: [...definitions.values()], readsGlobals };
}
