// Which names each top-level part of a CommonJS file defines and mentions. It is read only for files in a cycle.
//
// The engine's own list of mentions goes by variables, and a CommonJS file keeps most of its code in members:
// `exports.a = …`, `internals.b = …`. Here a name is a variable, or one member of it.
import { NAMESPACE } from "../../../src/sdk/index.js";
import type { Node, NodeOf, Requests, Tree } from "../../../src/sdk/syntax.js";
import { dottedName, immediateCallOf, isFunction, keyOf, parentOf, roleOf } from "../../../src/sdk/syntax.js";
import { lazyVariableOf } from "./lazy-variables.js";
import { referencesInCode } from "./loader.js";
import { variablesBoundBy } from "./require-declarations.js";

export interface PartMention {
  /** A top-level variable, `exports`, or the index of a request. */
  root: string | number;
  member: string | undefined;
  start: number;
  /** It is the `require` call itself, and not a variable that holds its result. */
  isRequire: boolean;
  /** 0 for code that runs as the file loads, 1 for the body of the function that the part defines, then deeper. */
  depth: number;
  isCalled: boolean;
  /** It is called, or is given to a call, by code that runs as the file loads. */
  mayRunAtLoad: boolean;
}

/** A top-level statement, a declarator, or a property of an object literal that one of those assigns. */
export interface SourcePart {
  /** `a` or `a.b`. */
  defines: string[];
  mentions: PartMention[];
  usesThis: boolean;
}

/** They keep the functions that they are given. */
const KEEPERS =
  /^(?:Object\.(?:assign|create|definePropert(?:y|ies)|freeze|setPrototypeOf)|(?:util\.)?inherits|require)$/;
const ITERATORS = /^(?:every|filter|find|flatMap|forEach|map|reduce|some)$/;

const isCall = ({ type }: Node): boolean => /^(?:Call|New|TaggedTemplate)Expression$/.test(type);

function isIterated(node: Node): boolean {
  const call = parentOf(node);
  return call.type === "CallExpression" && call.arguments[0] === node && ITERATORS.test(keyOf(call.callee) ?? "");
}

/** How many calls away from its surroundings a function's body is. Constructing a class does not run its methods. */
function distanceOf(node: Node): number {
  if (node.type === "PropertyDefinition") return node.static ? 0 : 1;
  if (!isFunction(node) || immediateCallOf(node) || isIterated(node)) return 0;
  return node.parent?.type === "MethodDefinition" && node.parent.kind !== "constructor" ? 2 : 1;
}

function placeOf(node: Node): Pick<PartMention, "depth" | "mayRunAtLoad"> {
  let depth = 0;
  let mayRunAtLoad = false;
  for (let outer = node.parent; outer; outer = outer.parent) {
    const distance = distanceOf(outer);
    depth += distance;
    if (distance > 0) mayRunAtLoad = false;
    else if (isCall(outer)) mayRunAtLoad ||= !KEEPERS.test("callee" in outer ? dottedName(outer.callee) : "");
  }
  return { depth, mayRunAtLoad };
}

/** The part that a node is in. */
function partAround(node: Node): Node {
  const path: Node[] = [];
  for (let outer: Node = node; outer.parent; outer = outer.parent) path.unshift(outer);
  const [statement, second] = path as [Node, Node?];
  const holder = statement.type === "VariableDeclaration" && second ? second : statement;
  const literal = path.findIndex(({ type }, index) => index > 0 && !/^(?:Assignment|VariableDeclarator)/.test(type));
  const property = path[literal]?.type === "ObjectExpression" ? path[literal + 1] : undefined;
  return property && keyOf(property) !== undefined ? property : holder;
}

function isWritten(root: Node): boolean {
  let chain = root;
  while (chain.parent?.type === "MemberExpression" && chain.parent.object === chain) chain = chain.parent;
  return /^(?:write|patch)$/.test(roleOf(chain));
}

class PartReader {
  readonly parts = new Map<Node, SourcePart>();

  partAt(node: Node): SourcePart {
    const holder = partAround(node);
    const part = this.parts.get(holder) ?? { defines: [], mentions: [], usesThis: false };
    this.parts.set(holder, part);
    return part;
  }

  /** `imported` is the member that the variable holds, where it was taken from a module by name. */
  mention(node: Node, root: PartMention["root"], imported?: string): void {
    const member = imported ?? (roleOf(node) === "member" ? keyOf(parentOf(node)) : undefined);
    const value = member !== undefined && imported === undefined ? parentOf(node) : node;
    const place = placeOf(node);
    const part = this.partAt(node);
    if (typeof root === "string" && place.depth === 0 && isWritten(node)) {
      part.defines.push(member === undefined ? root : `${root}.${member}`);
      return;
    }
    const isCalled = /^(?:call|new)$/.test(roleOf(value)) || isIterated(value);
    part.mentions.push({
      root,
      member,
      start: node.start,
      isRequire: node.type === "CallExpression",
      isCalled,
      ...place,
    });
  }

  /** The properties of a literal are members of whatever the literal is assigned to. */
  nameProperties(): void {
    for (const [node, part] of this.parts) {
      if (node.type !== "Property") continue;
      const owners = this.parts.get(partAround(parentOf(node)))?.defines ?? [];
      part.defines.push(...owners.map((owner) => (owner.includes(".") ? owner : `${owner}.${keyOf(node)}`)));
    }
  }
}

export function sourcePartsOf(tree: Tree, requests: Requests): { parts: SourcePart[]; getters: string[] } {
  const reader = new PartReader();
  const imports = new Map(
    [...requests.byVariable].map(([variable, { request, binding }]) => [variable, { request, name: binding.imported }]),
  );
  for (const [node, request] of requests.byNode) {
    if (request.kind !== "require") continue;
    reader.mention(node, requests.indexOf(request));
    const lazy = tree.top.variables?.get(lazyVariableOf(node, requests)?.name ?? "");
    if (lazy) imports.set(lazy, { request, name: NAMESPACE });
    for (const [variable, name] of variablesBoundBy(node, tree) ?? []) imports.set(variable, { request, name });
  }
  for (const variable of new Set([...(tree.top.variables?.values() ?? []), ...imports.keys()])) {
    const { request, name } = imports.get(variable) ?? {};
    if (!request) for (const id of variable.identifiers) reader.partAt(id).defines.push(variable.name);
    const root = request ? requests.indexOf(request) : variable.name;
    for (const { node, context } of variable.references)
      if (context === "code") reader.mention(node, root, name === NAMESPACE ? undefined : name);
  }
  const viaModule = referencesInCode(tree, "module").map(parentOf);
  for (const node of [...referencesInCode(tree, "exports"), ...viaModule.filter((each) => keyOf(each) === "exports")])
    reader.mention(node, "exports");
  for (const statement of tree.program.body)
    if (statement.type === "TSExportAssignment") reader.partAt(statement).defines.push("exports");
  for (const { node, owner } of tree.walk.receivers) {
    if (owner === tree.program) reader.mention(node, "exports");
    else reader.partAt(node).usesThis = true;
  }
  reader.nameProperties();
  const accessors = tree.walk.scopes.map(({ node }) => node.parent as NodeOf<"Property"> | undefined);
  return {
    parts: [...reader.parts.values()],
    getters: accessors.flatMap((each) => (each?.kind === "get" && keyOf(each)) || []),
  };
}
