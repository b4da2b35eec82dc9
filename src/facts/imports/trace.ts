// Follows a module's object from one expression: through variables, promises, casts, spies and mock factories.
import { replacementsBy } from "../mocks/factories.js";
import { toolNameOf } from "../mocks/tool-names.js";
import { declaredIdentifiers } from "../scope/declarations.js";
import type { NodeOf } from "../scope/nodes.js";
import {
  chainOf,
  dottedName,
  isFunction,
  keyOf,
  type Node,
  parentOf,
  spanOf,
  stringOf,
  unwrap,
  wrapped,
} from "../scope/nodes.js";
import type { Reference, Variable } from "../scope/scope.js";
import { propertiesOf, roleOf, useOf, usesOf } from "../scope/uses.js";
import type { Request, Use } from "../types.js";
import type { Requests } from "./requests.js";
import { accessTo, namesDefault, usesInTypeOf, withIndex } from "./typed-uses.js";

const SPIES =
  /(?:^|\.)(?:spyOn|spyOnProperty|replaceProperty|stub|spy|replace|method|getter|setter|replaceGetter|capture|intercept|defineProperty)$/;

/** Follows the object of one specifier. */
export class Trace {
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
    this.seen.add(node);
    const casts: Node[] = [];
    for (let cast = wrapped(node); cast !== node; cast = (cast as NodeOf<"TSAsExpression">).expression)
      casts.push(cast);
    // `m as { default: T }` names the member in a type of its own.
    if (casts.some(namesDefault)) return [{ ...spanOf(node), role: "read" }];
    return [...this.#onward(node, isPromise), ...[node, ...casts].flatMap(usesInTypeOf)];
  }

  #onward(node: Node, isPromise: boolean): Use[] {
    const { tree } = this.requests;
    const outer = wrapped(node);
    const parent = parentOf(outer);
    const lost: Use[] = [{ ...spanOf(node), role: "read" }];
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
    if (isPromise && isLoadedLazily(outer, this.requests))
      return [{ ...spanOf(node), role: "read", takesDefault: true }];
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
      if (!properties) return lost;
      return [{ ...spanOf(target), role: "destructure", pattern: { properties } }, ...usesInTypeOf(target)];
    }
    if (!variable || variable.identifiers.length > 1 || !this.#holdsNothingElse(variable, target)) return lost;
    if (this.#variables.has(variable)) return [];
    this.#variables.add(variable);
    const uses = variable.references.flatMap((reference) => this.reference(reference, isPromise));
    return [...uses, ...usesInTypeOf(declared)];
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
    const { tree } = this.requests;
    const tool = node.type === "CallExpression" ? dottedName(node.callee) : "";
    if (request.kind === "dynamic" || /^vi\.import/.test(tool)) return this.value(node, true);
    if (request.kind === "require" || (request.kind === "path" && tool.startsWith("jest."))) return this.value(node);
    const loader = request.kind === "path" && node.type === "CallExpression" ? toolNameOf(node.callee, tree) : "";
    if (/^(?:proxyquire|rewire$|esmock)/.test(loader)) return this.value(node, loader.startsWith("esmock"));
    if (isEvicted(node)) return [];
    if (request.kind === "type")
      return request.use && !this.describes(node) ? [withIndex(request.use, node, tree)] : [];
    if (node.type === "TSModuleDeclaration") {
      const statements = ((node.body?.body ?? []) as Node[]).filter(({ type }) => type !== "ExportDefaultDeclaration");
      return statements.flatMap(declaredIdentifiers).map((id) => accessTo(id.name, id, "type"));
    }
    if (request.kind !== "mock") return [{ ...spanOf(node), role: "read" }];
    const factory = factoryOf(node);
    const [importOriginal] = factory && isFunction(factory) ? factory.params : [];
    const calls = (importOriginal && tree.variableOf(importOriginal)?.references) || [];
    const original = calls.flatMap(({ node: callee }): Use[] =>
      roleOf(callee) === "call" ? this.value(parentOf(callee), true) : [{ ...spanOf(callee), role: "read" }],
    );
    return [...original, ...replacementsBy(node, (each) => this.seen.has(each))];
  }
}

/** `delete require.cache[require.resolve("m")]` does nothing with the module's exports. */
function isEvicted(path: Node): boolean {
  const entry = parentOf(path);
  return entry.type === "MemberExpression" && entry.parent?.type === "UnaryExpression" && roleOf(entry) === "write";
}

const LAZY_LOADERS = /^(?:react|preact\/compat|solid-js|vue|next\/dynamic)$/;

/** `lazy(() => import("m"))` with the function of a framework, which renders the default export. */
function isLoadedLazily(promise: Node, { tree, byVariable }: Requests): boolean {
  const call = parentOf(promise).type === "ArrowFunctionExpression" ? parentOf(parentOf(promise)) : undefined;
  if (
    call?.type !== "CallExpression" ||
    !/(?:^|\.)(?:lazy|dynamic|defineAsyncComponent)$/.test(dottedName(call.callee))
  )
    return false;
  const variable = tree.variableOf(chainOf(call.callee).root);
  return LAZY_LOADERS.test((variable && byVariable.get(variable)?.request.specifier) ?? "");
}

export const factoryOf = (mock: Node): Node | undefined =>
  mock.type === "CallExpression" ? mock.arguments[1] : undefined;
