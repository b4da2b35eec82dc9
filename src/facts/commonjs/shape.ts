import { evaluate, initializerOf, UNKNOWN } from "../exports/values.js";
import type { Requests } from "../imports/requests.js";
import {
  dottedName,
  isFunction,
  keyOf,
  type Node,
  type NodeOf,
  parentOf,
  spanOf,
  stringOf,
  timingOf,
  unwrap,
  wrapped,
} from "../scope/nodes.js";
import type { Variable } from "../scope/scope.js";
import { reassignmentOf, roleOf } from "../scope/uses.js";
import type { MemberEntry, Shape, Span } from "../types.js";
import { factoryCalledBy, isRootOfUmd, starLoopAround, type UmdFactory } from "./module-wrappers.js";

const STAR_HELPERS = /(?:^|\.)(?:__exportStar|__export|_export_star)$/;
/** esbuild and SWC: `__export(exports, { a: () => a })`. */
const GETTER_HELPERS = /^__?export$/;

/** Works out an object's members from the expression that makes it and from what is done to it afterwards. */
export class ShapeBuilder {
  /** The expressions that are seen to be the object. */
  readonly mentions: Node[] = [];
  readonly #shape: Shape;
  readonly #followed = new Set<Variable>();
  /** UMD factories, which run while the module loads. */
  readonly #factories = new Set<Node>();
  readonly #starLoops = new Set<Node>();
  /** For each name, the first write that can happen after loading. */
  readonly #lateWrites = new Map<string, number>();

  constructor(
    readonly requests: Requests,
    span: Span,
  ) {
    this.#shape = { ...spanOf(span), bases: [], entries: [] };
  }

  finish(): Shape {
    const shape = this.#shape;
    // `{ n: 0, bump() { this.n++ } }`
    for (const { node, owner } of this.requests.tree.walk.receivers) {
      const access = parentOf(node);
      const isInClass = owner.parent?.type === "MethodDefinition" && !owner.parent.static;
      if (isInClass || access.type !== "MemberExpression" || roleOf(access) !== "write") continue;
      const name = keyOf(access);
      if (name === undefined) shape.volatile ??= node.start;
      else this.#lateWrites.set(name, node.start);
    }
    for (const entry of shape.entries)
      if (entry.kind === "member") entry.reassigned ??= this.#lateWrites.get(entry.name);
    const borrows =
      shape.entries.some(({ kind }) => kind === "spread") || shape.bases.some(({ kind }) => kind === "imported");
    if (borrows && this.#lateWrites.size > 0)
      shape.lateWrites = [...this.#lateWrites].map(([name, start]) => ({ name, start }));
    if (shape.bases.length === 0) shape.bases.push({ kind: "object" });
    return shape;
  }

  /** Anything may happen to the object from here on. */
  loseTrack({ start }: Span): void {
    this.#shape.open ??= start;
    this.#shape.volatile ??= start;
  }

  /** The object is the value of this expression. */
  become(expression: Node): void {
    const node = unwrap(expression);
    const variable = this.requests.tree.variableOf(node);
    const source = variable && this.#sourceOf(variable);
    const callee = node.type === "CallExpression" ? dottedName(node.callee) : "";
    if (variable && source) {
      if (this.#followed.has(variable)) return;
      this.#followed.add(variable);
      this.become(source);
      for (const reference of variable.references) {
        if (reference.node !== node && reference.context === "code") this.track(reference.node);
      }
    } else if (node.type === "CallExpression" && node.arguments[0] && callee === "__toCommonJS") {
      this.become(node.arguments[0]);
      Object.assign(this.#add("__esModule", node, undefined, false), { enumerable: false });
    } else if (node.type === "ObjectExpression") {
      this.#shape.bases.push({ kind: "object" });
      this.#copy(node, false);
    } else if (node.type === "AssignmentExpression") this.become(node.right);
    else if (node.type === "ConditionalExpression") {
      this.#shape.bases.push(evaluate(node.consequent, this.requests), evaluate(node.alternate, this.requests));
    } else if (node.type === "CallExpression" && node.arguments[0] && /^Object\.(?:assign|freeze|seal)$/.test(callee)) {
      this.become(node.arguments[0]);
      for (const argument of node.arguments.slice(1)) this.#copy(argument, false);
    } else {
      this.#shape.bases.push(evaluate(node, this.requests));
      if (node.type === "ClassDeclaration" || node.type === "ClassExpression") this.#addStatics(node);
      // `const Socket = require("./socket"); Socket.Server = Server; module.exports = Socket`
      for (const reference of variable && this.requests.byVariable.has(variable) ? variable.references : [])
        if (roleOf(reference.node) === "member") this.track(reference.node);
    }
  }

  /** This expression is the object: see what is done to it there. */
  track(expression: Node): void {
    const node = wrapped(expression);
    const parent = parentOf(node);
    const role = roleOf(node);
    this.mentions.push(node);
    const star = starLoopAround(node);
    if (star) {
      if (!this.#starLoops.has(star.loop)) this.#copy(star.source, timingOf(star.loop) !== "always", true);
      this.#starLoops.add(star.loop);
    } else if (isRootOfUmd(node)) return;
    else if (role === "member") this.#trackMember(parent);
    else if (parent.type === "CallExpression" && parent.callee !== node) this.#trackArgument(parent, node);
    else if (parent.type === "VariableDeclarator") {
      const alias = this.requests.tree.variableOf(parent.id);
      if (!alias || this.#followed.has(alias)) return;
      this.#followed.add(alias);
      for (const reference of alias.references) this.track(reference.node);
    } else if (
      role === "patch" ||
      role === "argument" ||
      ((role === "read" || role === "shorthand") && !isHarmless(parent))
    )
      this.loseTrack(node);
  }

  #sourceOf(variable: Variable): Node | undefined {
    if (this.requests.byVariable.has(variable) || reassignmentOf(variable)) return undefined;
    const sources = variable.identifiers.map(initializerOf);
    const source =
      sources.find((each) => each && !/^TS\w+(?:Declaration|Function)$/.test(each.node.type)) ?? sources[0];
    return source?.path.length === 0 ? source.node : undefined;
  }

  #trackMember(access: Node): void {
    if (roleOf(access) !== "write") return;
    const name = keyOf(access) as string;
    const assignment = parentOf(wrapped(access));
    if (assignment.type === "AssignmentExpression" && assignment.operator === "=") {
      this.#add(name, assignment, assignment.right, timingOf(assignment, this.#factories) !== "always");
      if (timingOf(assignment, this.#factories) !== "later") return;
    }
    if (!this.#lateWrites.has(name)) this.#lateWrites.set(name, access.start);
  }

  #trackArgument(call: NodeOf<"CallExpression">, node: Node): void {
    const callee = dottedName(call.callee);
    const [first, second, third] = call.arguments;
    const timing = timingOf(call, this.#factories);
    const name = stringOf(second);
    const factory = factoryCalledBy(call, this.requests.tree);
    if (factory && timing !== "later") this.#trackParameter(factory, call.arguments.indexOf(node as never));
    else if (first === node && second?.type === "ObjectExpression" && GETTER_HELPERS.test(callee)) {
      this.#defineGetters(second, timing !== "always");
    } else if (second && second !== node && callee === "__reExport") {
      if (first === node) this.#copy(second, timing !== "always", true);
    } else if (first && second === node && STAR_HELPERS.test(callee)) this.#copy(first, timing !== "always", true);
    else if (roleOf(node) === "inspect") return;
    else if (first !== node) this.loseTrack(node);
    else if (callee === "Object.assign" && timing !== "later") {
      for (const argument of call.arguments.slice(1)) this.#copy(argument, timing !== "always");
    } else if (callee === "Object.defineProperty" && name !== undefined && third?.type === "ObjectExpression") {
      this.#define(name, call, third);
    } else this.loseTrack(node);
  }

  #trackParameter(factory: UmdFactory, index: number): void {
    const parameter = factory.params[index];
    const variable = parameter && this.requests.tree.variableOf(parameter);
    if (!variable || reassignmentOf(variable)) this.loseTrack(factory);
    else if (!this.#followed.has(variable)) {
      this.#followed.add(variable);
      this.#factories.add(factory);
      for (const reference of variable.references) this.track(reference.node);
    }
  }

  #defineGetters({ properties }: NodeOf<"ObjectExpression">, conditional: boolean): void {
    for (const property of properties) {
      const name = keyOf(property);
      if (name === undefined || property.type !== "Property") this.loseTrack(property);
      else this.#makeLive(this.#add(name, property, undefined, conditional), property.value);
    }
  }

  #define(name: string, call: Node, descriptor: NodeOf<"ObjectExpression">): void {
    const field = (key: string) =>
      (descriptor.properties.find((part) => keyOf(part) === key) as NodeOf<"Property">)?.value;
    const getter = field("get");
    const entry = this.#add(
      name,
      call,
      getter ? undefined : field("value"),
      timingOf(call, this.#factories) !== "always",
    );
    const enumerable = field("enumerable");
    // A minifier spells `true` as `!0`.
    const isNegated = enumerable?.type === "UnaryExpression" && enumerable.operator === "!";
    const literal = isNegated ? enumerable.argument : enumerable;
    entry.enumerable = literal?.type === "Literal" && Boolean(literal.value) !== isNegated;
    if (getter) this.#makeLive(entry, getter);
  }

  /** A getter is as constant as what it returns. */
  #makeLive(entry: MemberEntry, getter: Node): void {
    let result: Node | null | undefined = isFunction(getter) ? getter.body : undefined;
    if (result?.type === "BlockStatement") {
      const [only] = result.body;
      result = only?.type === "ReturnStatement" ? only.argument : undefined;
    }
    entry.live = true;
    entry.value = result ? evaluate(result, this.requests) : UNKNOWN;
    const variable = result ? this.requests.tree.variableOf(result) : undefined;
    if (variable ? reassignmentOf(variable) : entry.value.kind !== "imported") entry.reassigned = getter.start;
  }

  #add(name: string, at: Span, expression: Node | null | undefined, conditional: boolean): MemberEntry {
    const value = expression ? evaluate(expression, this.requests) : UNKNOWN;
    const entry: MemberEntry = {
      kind: "member",
      ...spanOf(at),
      name,
      value,
      conditional,
      live: false,
      enumerable: true,
    };
    this.#shape.entries.push(entry);
    return entry;
  }

  #addStatics(node: NodeOf<"ClassDeclaration" | "ClassExpression">): void {
    for (const member of node.body.body) {
      const name = "static" in member && member.static ? keyOf(member) : undefined;
      if (name === undefined || !("value" in member)) continue;
      const isMethod = member.type === "MethodDefinition";
      const entry = this.#add(name, member, member.value, false);
      entry.enumerable = !isMethod;
      if (isMethod && member.kind !== "method") entry.reassigned = member.start;
    }
  }

  /** The members of this expression are copied into the object. */
  #copy(expression: Node, conditional: boolean, star = false, omit: string[] = []): void {
    const node = unwrap(expression);
    const value = evaluate(node, this.requests);
    const variable = this.requests.tree.variableOf(node);
    const rest = variable && !reassignmentOf(variable) ? restOf(variable) : undefined;
    const isOnlySpread = variable?.references.every((reference) => roleOf(reference.node) === "inspect");
    const source = variable && isOnlySpread ? this.#sourceOf(variable) : undefined;
    if (value.kind === "imported" && value.path.length === 0 && !conditional) {
      this.#shape.entries.push({ kind: "spread", ...spanOf(expression), request: value.request, omit, star });
    } else if (rest && isOnlySpread && rest.from.end <= node.start) {
      this.#copy(rest.from, conditional, star, [...omit, ...rest.omit]);
    } else if (source && source.end <= node.start) this.#copy(source, conditional, star, omit);
    else if (node.type !== "ObjectExpression") this.#shape.open ??= node.start;
    else {
      for (const property of node.properties) {
        const name = keyOf(property);
        if (property.type === "SpreadElement") this.#copy(property.argument, conditional, star, omit);
        else if (name === undefined || (name === "__proto__" && !property.shorthand))
          this.#shape.open ??= property.start;
        else if (property.kind !== "set" && !omit.includes(name)) {
          const entry = this.#add(name, property, property.value, conditional);
          if (property.kind === "get") this.#makeLive(entry, property.value);
        }
      }
    }
  }
}

/** The object is exported, compared or dropped there, which gives no code in this file a hold on it. */
function isHarmless(parent: Node): boolean {
  if (parent.type === "AssignmentExpression") {
    return parent.left.type === "ObjectPattern" || /^(?:module\.)?exports(?:\.default)?$/.test(dottedName(parent.left));
  }
  return /^(?:Export|TSExport|Binary|ExpressionStatement|Class)/.test(parent.type);
}

/** For `rest` in `const { a, ...rest } = from`. */
function restOf({ identifiers: [identifier] }: Variable): { from: Node; omit: string[] } | undefined {
  const pattern = identifier?.parent?.type === "RestElement" ? identifier.parent.parent : undefined;
  const declarator = pattern?.parent;
  if (pattern?.type !== "ObjectPattern" || declarator?.type !== "VariableDeclarator" || !declarator.init)
    return undefined;
  const omit = pattern.properties.slice(0, -1).map(keyOf);
  return omit.every((name) => name !== undefined) ? { from: declarator.init, omit } : undefined;
}

export interface TracedObject {
  shape: Shape;
  mentions: Node[];
}

export function objectOf(expression: Node, requests: Requests): TracedObject {
  const builder = new ShapeBuilder(requests, expression);
  builder.become(expression);
  return { shape: builder.finish(), mentions: builder.mentions };
}

export const shapeOf = (expression: Node, requests: Requests): Shape => objectOf(expression, requests).shape;
