// How a CommonJS module defines one member of `module.exports`, and where it uses that member itself.
import type { Shape, Span } from "../../../src/sdk/index.js";
import { contains, membersReadBy, memoize } from "../../../src/sdk/index.js";
import type { Node, Requests, Tree } from "../../../src/sdk/syntax.js";
import {
  commonJsObjectOf,
  dottedName,
  findNode,
  isFunction,
  keyOf,
  parentOf,
  spanOf,
  unwrap,
  useOf,
  wrapped,
} from "../../../src/sdk/syntax.js";

/** `a: value` in an object, `exports.a = value`, or a call that defines a property. */
export interface MemberDefinition extends Span {
  isProperty: boolean;
  /** The variable that is its value, or the function's or class's own name. */
  variable?: { name: string; start: number; isOwnName: boolean };
  /** The other member that it copies, as in `exports.a = exports.b`. */
  copies?: string;
  /** The top-level statement that holds it. */
  statement: Span;
  /** What goes if it is removed, where it can be. */
  removal?: Span;
}

export interface DefinedMember {
  definitions: MemberDefinition[];
  /** The spans that end with its key, and those that start with it. */
  accesses: Span[];
  properties: Span[];
  /** The members whose `this` is taken to be the object, and those of them that reach this member through it. */
  methods: string[];
  methodsUsingIt: string[];
  /** Where the module picks a member at run time. */
  computed?: number;
  /** Where it hands its object on, or a `this` may be that object. */
  escape?: number;
  /** The top-level statement after which a member can be added. Absent if the object may be frozen. */
  openAfter?: Span;
}

const DEFINITIONS = /^(?:Property|AssignmentExpression|CallExpression|MethodDefinition|PropertyDefinition)$/;

function statementAround(tree: Tree, span: Span): Node {
  return (tree.program.body as Node[]).find((statement) => contains(statement, span)) ?? tree.program;
}

/** A property goes with what stands between it and its neighbour. */
function removalOf(node: Node, statement: Node): Span | undefined {
  const parent = parentOf(node);
  if (parent === statement && parent.type === "ExpressionStatement") return spanOf(statement);
  if (parent.type !== "ObjectExpression") return undefined;
  const index = (parent.properties as Node[]).indexOf(node);
  const [before, after] = [parent.properties[index - 1], parent.properties[index + 1]];
  return before ? { start: before.end, end: node.end } : after && { start: node.start, end: after.start };
}

function definitionAt(node: Node, objects: readonly Node[], tree: Tree): MemberDefinition {
  const given =
    node.type === "AssignmentExpression" ? node.right : "value" in node ? (node.value as Node | null) : null;
  const value = given ? unwrap(given) : undefined;
  const isOwnName = value !== undefined && (isFunction(value) || value.type === "ClassExpression");
  const id = isOwnName ? value.id : value;
  const statement = statementAround(tree, node);
  return {
    ...spanOf(node),
    isProperty: node.type === "Property",
    variable: id?.type === "Identifier" ? { name: id.name, start: id.start, isOwnName } : undefined,
    copies: value?.type === "MemberExpression" && objects.includes(value.object) ? keyOf(value) : undefined,
    statement: spanOf(statement),
    removal: removalOf(node, statement),
  };
}

/** The `this` expressions of each member that is a method. A function with a capital is taken for a constructor. */
function receiversOf({ entries }: Shape, { walk }: Tree): Map<string, Node[]> {
  const receivers = new Map<string, Node[]>();
  for (const entry of entries) {
    if (entry.kind !== "member" || /^[A-Z]/.test(entry.name)) continue;
    const first = entry.value.kind === "function" ? entry.value.readsThis : undefined;
    const isFirst = ({ node }: { node: Node }) => (entry.live ? contains(entry, node) : node.start === first);
    const owner = walk.receivers.find(isFirst)?.owner;
    const nodes = walk.receivers.filter((each) => each.owner === owner).map(({ node }) => wrapped(node));
    if (nodes.length > 0) receivers.set(entry.name, nodes);
  }
  return receivers;
}

const isFreezing = (callee: Node): boolean => /^Object\.(?:freeze|seal|preventExtensions)$/.test(dottedName(callee));

function addUse(member: DefinedMember, name: string, object: Node, tree: Tree): void {
  const { role, member: access, pattern } = useOf(object, tree);
  const parent = parentOf(object);
  if (access?.name === name) member.accesses.push(spanOf(access));
  member.properties.push(...(pattern?.properties.filter((each) => each.name === name).map(spanOf) ?? []));
  if (role === "computed") member.computed ??= object.start;
  const isListed = role === "inspect" && !(parent.type === "CallExpression" && isFreezing(parent.callee));
  // The shape knows where `module.exports` is handed on, but not where a `this` is.
  const isHandedOn =
    unwrap(object).type === "ThisExpression" && !access && !pattern && role !== "computed" && role !== "new";
  if (isListed || isHandedOn) member.escape ??= object.start;
}

function addDefinition(member: DefinedMember, entry: Span, objects: readonly Node[], tree: Tree): void {
  const isEntry = ({ start, end, type }: Node) => start === entry.start && end === entry.end && DEFINITIONS.test(type);
  const node = findNode(statementAround(tree, entry), isEntry);
  if (!node) return;
  member.definitions.push(definitionAt(node, objects, tree));
  // A setter has no entry of its own.
  const object = parentOf(node);
  const siblings = object.type === "ObjectExpression" ? object.properties : [];
  member.properties.push(...siblings.filter((each) => keyOf(each) === keyOf(node)).map(spanOf));
}

function read(name: string, tree: Tree, requests: Requests): DefinedMember {
  const member: DefinedMember = { definitions: [], accesses: [], properties: [], methods: [], methodsUsingIt: [] };
  const object = commonJsObjectOf(requests);
  if (!object) return member;
  const { shape, mentions } = object;
  member.escape = shape.volatile;
  for (const entry of shape.entries)
    if (entry.kind === "member" && entry.name === name) addDefinition(member, entry, mentions, tree);
  for (const node of mentions) addUse(member, name, node, tree);
  for (const [method, receivers] of receiversOf(shape, tree)) {
    member.methods.push(method);
    for (const node of receivers) addUse(member, name, node, tree);
    if (membersReadBy(receivers.map((node) => useOf(node, tree))).includes(name)) member.methodsUsingIt.push(method);
  }
  const statements = [...member.definitions.map(({ statement }) => statement), spanOf(statementAround(tree, shape))];
  const isOpen = tree.language !== "ts" && !findNode(tree.program, isFreezing);
  return { ...member, openAfter: isOpen ? statements.sort((a, b) => a.end - b.end).at(-1) : undefined };
}

export const ownMemberOf = memoize((name: string) => (tree: Tree, requests: Requests) => read(name, tree, requests));
