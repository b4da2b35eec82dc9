// The uses of a module's object, followed through variables, promises, casts, spies and mock factories.
import { matchAt } from "../../source/lines.js";
import { replacementsBy, resultsOf } from "../mocks/factories.js";
import { declaredIdentifiers } from "../scope/declarations.js";
import type { NodeOf } from "../scope/nodes.js";
import {
  dottedName,
  findNode,
  isFunction,
  keyOf,
  type Node,
  nameOf,
  parentOf,
  spanOf,
  stringOf,
  unwrap,
  wrapped,
} from "../scope/nodes.js";
import type { Reference, Variable } from "../scope/scope.js";
import type { Tree } from "../scope/tree.js";
import { propertiesOf, roleOf, useOf, usesOf } from "../scope/uses.js";
import type { Binding, Request, Role, Use } from "../types.js";
import type { Requests } from "./requests.js";

const SPIES =
  /(?:^|\.)(?:spyOn|spyOnProperty|replaceProperty|stub|spy|replace|method|getter|setter|replaceGetter|capture|intercept|defineProperty)$/;

const accessTo = (name: string, at: Node, role: Role): Use => ({
  ...spanOf(at),
  role: "member",
  member: { ...spanOf(at), name, role },
});

/** Whether the type that annotates a node, or that it is cast to, has a key `default`. */
function namesDefault(node: Node): boolean {
  const { typeAnnotation } = node as { typeAnnotation?: Node | null };
  return typeAnnotation != null && findNode(typeAnnotation, (part) => nameOf(part) === "default") !== undefined;
}

/** `typeof m["a"]` names a member too. In JSDoc, which has no syntax tree, the index is what follows the name. */
function withIndex(use: Use, node: Node | undefined, { text }: Tree): Use {
  if (use.role === "doc") {
    const [index, name] = matchAt(/\)?\[["']([\w$]+)["']\]/y, text, use.end) ?? [];
    return index && name
      ? { ...use, member: { start: use.start, end: use.end + index.length, name, role: "doc" } }
      : use;
  }
  let type = node?.parent;
  while (type?.type === "TSTypeQuery" || type?.type === "TSParenthesizedType") type = type.parent;
  if (use.member || type?.type !== "TSIndexedAccessType" || type.indexType.type !== "TSLiteralType") return use;
  const name = stringOf(type.indexType.literal);
  return name === undefined ? use : { ...use, member: { start: use.start, end: type.end, name, role: use.role } };
}

/** Follows the object of one specifier. */
class Trace {
  /** Every expression and variable that is seen to be the object, or a promise of it. */
  readonly seen = new Set<Node>();
  readonly #variables = new Set<Variable>();
  /** What the factories that mock the module return: the original may flow into these. */
  readonly mockResults = new Set<Node>();

  constructor(
    readonly requests: Requests,
    readonly specifier: string,
  ) {}

  value(node: Node, isPromise = false): Use[] {
    const { tree } = this.requests;
    const outer = wrapped(node);
    const parent = parentOf(outer);
    const lost: Use[] = [{ ...spanOf(node), role: "read" }];
    this.seen.add(node);
    // `m as { default: T }` names the member in a type of its own.
    for (let cast = outer; cast !== node; cast = (cast as NodeOf<"TSAsExpression">).expression)
      if (namesDefault(cast)) return lost;
    if (parent.type === "AwaitExpression") return this.value(parent);
    if (parent.type === "ExpressionStatement" || (parent.type === "UnaryExpression" && parent.operator === "void"))
      return [];
    if (parent.type === "VariableDeclarator") return this.target(parent.id, isPromise);
    if (
      parent.type === "AssignmentExpression" &&
      parent.right === outer &&
      parent.parent?.type === "ExpressionStatement"
    )
      return this.target(parent.left, isPromise);
    if (this.mockResults.has(node)) return [];
    if (isPromise) return this.#promise(outer) ?? lost;
    if (parent.type === "SpreadElement" && this.mockResults.has(parentOf(parent))) return [];
    if (parent.type === "CallExpression" && parent.arguments[0] === outer) {
      const callee = dottedName(parent.callee);
      const [, key] = parent.arguments;
      const name = stringOf(key);
      if (/^(?:jest|vi)\.mocked$/.test(callee)) return this.value(parent);
      if (key && name !== undefined && SPIES.test(callee)) return [accessTo(name, key, "write")];
    }
    const use = useOf(outer, tree);
    return use.role === "probe" && parent.type !== "LogicalExpression" ? [] : [use];
  }

  #promise(promise: Node): Use[] | undefined {
    const parent = parentOf(promise);
    const call = parentOf(parent);
    if (call?.type !== "CallExpression") return undefined;
    if (parent.type === "ArrayExpression" && dottedName(call.callee) === "Promise.all") {
      const index = (parent.elements as (Node | null)[]).indexOf(promise);
      const awaited = parentOf(call);
      const holder = awaited.type === "AwaitExpression" ? parentOf(awaited) : undefined;
      if (holder?.type === "ExpressionStatement") return [];
      const pattern = holder?.type === "VariableDeclarator" ? holder.id : this.#parameterOfThen(call);
      if (pattern?.type !== "ArrayPattern" || pattern.typeAnnotation) return undefined;
      const before = [...parent.elements.slice(0, index), ...pattern.elements.slice(0, index)];
      if (before.some((element) => element?.type === "SpreadElement" || element?.type === "RestElement"))
        return undefined;
      const element = pattern.elements[index];
      return element ? this.target(element) : [];
    }
    if (parent.type !== "MemberExpression" || call.callee !== parent) return undefined;
    const method = keyOf(parent);
    // What `catch` returns takes the module's place.
    if (method === "finally" || (method === "catch" && parentOf(call).type === "ExpressionStatement"))
      return this.value(call, true);
    const parameter = this.#parameterOfThen(promise);
    return parameter ? this.target(parameter) : undefined;
  }

  #parameterOfThen(promise: Node): Node | undefined {
    const then = parentOf(promise);
    const call = then.type === "MemberExpression" && keyOf(then) === "then" ? parentOf(then) : undefined;
    const callback = call?.type === "CallExpression" ? call.arguments[0] : undefined;
    return callback && isFunction(callback) && !this.requests.tree.free.has("arguments")
      ? callback.params[0]
      : undefined;
  }

  /** The object is bound to an identifier or a pattern. */
  target(target: Node, isPromise = false): Use[] {
    const { tree } = this.requests;
    const lost: Use[] = [{ ...spanOf(target), role: "read" }];
    const variable = tree.variableOf(target);
    const declared = variable?.identifiers[0] ?? target;
    if (namesDefault(declared)) return lost;
    this.seen.add(declared);
    if (target.type === "ObjectPattern" && !isPromise) {
      const properties = propertiesOf(target, tree);
      return properties ? [{ ...spanOf(target), role: "destructure", pattern: { properties } }] : lost;
    }
    if (!variable || variable.identifiers.length > 1 || !this.#holdsNothingElse(variable, target)) return lost;
    if (this.#variables.has(variable)) return [];
    this.#variables.add(variable);
    return variable.references.flatMap((reference) => this.reference(reference, isPromise));
  }

  #holdsNothingElse({ identifiers, references }: Variable, target: Node): boolean {
    const declared = identifiers[0] as Node;
    const declarator = parentOf(declared);
    let statement = declarator;
    while (/Pattern|Declarator/.test(statement.type)) statement = parentOf(statement);
    if (statement.type === "VariableDeclaration" && statement.parent?.type === "ExportNamedDeclaration") return false;
    if (declared !== target && (declarator.type !== "VariableDeclarator" || declarator.init)) return false;
    return references.every(({ node, context }) => {
      const assignment = parentOf(node);
      const role = context === "code" ? roleOf(node) : "type";
      if (role !== "write") return role !== "export";
      if (assignment.type !== "AssignmentExpression") return false;
      const right = unwrap(assignment.right);
      const source = right.type === "AwaitExpression" ? unwrap(right.argument) : right;
      return this.requests.byNode.get(source)?.specifier === this.specifier;
    });
  }

  reference(reference: Reference, isPromise = false): Use[] {
    const { tree } = this.requests;
    if (reference.context !== "code")
      return usesOf([reference], tree).map((use) => withIndex(use, reference.node, tree));
    return roleOf(reference.node) === "write" ? [] : this.value(reference.node, isPromise);
  }

  /** `typeof import("m")` on what is the object anyway, as in `importActual<typeof import("m")>("m")`. */
  describes(type: Node): boolean {
    let host = parentOf(type);
    while (/^TSType(?:Query|Reference|Annotation|ParameterInstantiation)$/.test(host.type)) host = parentOf(host);
    return this.seen.has(unwrap(host));
  }

  request(request: Request, node: Node): Use[] {
    const tool = node.type === "CallExpression" ? dottedName(node.callee) : "";
    if (request.kind === "dynamic" || /^vi\.import/.test(tool)) return this.value(node, true);
    if (request.kind === "require" || (request.kind === "path" && tool.startsWith("jest."))) return this.value(node);
    if (request.kind === "type")
      return request.use && !this.describes(node) ? [withIndex(request.use, node, this.requests.tree)] : [];
    if (node.type === "TSModuleDeclaration") {
      const statements = ((node.body?.body ?? []) as Node[]).filter(({ type }) => type !== "ExportDefaultDeclaration");
      return statements.flatMap(declaredIdentifiers).map((id) => accessTo(id.name, id, "type"));
    }
    if (request.kind !== "mock") return [{ ...spanOf(node), role: "read" }];
    const factory = factoryOf(node);
    const [importOriginal] = factory && isFunction(factory) ? factory.params : [];
    const calls = (importOriginal && this.requests.tree.variableOf(importOriginal)?.references) || [];
    const original = calls.flatMap(({ node: callee }): Use[] =>
      roleOf(callee) === "call" ? this.value(parentOf(callee), true) : [{ ...spanOf(callee), role: "read" }],
    );
    return [...original, ...replacementsBy(node, (each) => this.seen.has(each))];
  }
}

const factoryOf = (mock: Node): Node | undefined => (mock.type === "CallExpression" ? mock.arguments[1] : undefined);

/** Mocks and types refer to what the other requests yield. */
const TURN: Partial<Record<Request["kind"], number>> = { mock: 1, type: 2 };

/** By the start of each import's binding, and of each request that is no import or export statement. */
export function tracedUsesOf(tree: Tree, requests: Requests): Map<Binding["start"], Use[]> {
  const traces = new Map<string, Trace>();
  const traceOf = ({ specifier }: Request) =>
    traces.get(specifier) ?? (traces.set(specifier, new Trace(requests, specifier)).get(specifier) as Trace);
  const calls = [...requests.byNode]
    .filter(([, { kind }]) => !["import", "import-equals", "reexport", "star"].includes(kind))
    .sort(([, a], [, b]) => (TURN[a.kind] ?? 0) - (TURN[b.kind] ?? 0));
  for (const [node, request] of calls) {
    for (const result of request.kind === "mock" ? resultsOf(factoryOf(node)) : [])
      traceOf(request).mockResults.add(result);
  }

  const uses = new Map<number, Use[]>();
  for (const [{ references }, { request, binding }] of requests.byVariable) {
    if (request.kind !== "import" && request.kind !== "import-equals") continue;
    // `export import m = require("m")` is a use that is no reference.
    const exported = binding.uses.filter(({ start }) => start === binding.start);
    uses.set(binding.start, [...exported, ...references.flatMap((reference) => traceOf(request).reference(reference))]);
  }
  for (const { start, use } of tree.docs.requests) if (use) uses.set(start, [withIndex(use, undefined, tree)]);
  for (const [node, request] of calls) uses.set(request.start, traceOf(request).request(request, node));
  return uses;
}
