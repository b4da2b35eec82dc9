// Who made a value. Code may change what it made itself without anyone else noticing.
import { contains } from "../../source/position.js";
import {
  dottedName,
  type FunctionNode,
  immediateCallOf,
  isFunction,
  keyOf,
  type Node,
  parentOf,
  unwrap,
} from "../scope/nodes.js";
import type { Variable } from "../scope/scope.js";
import { isWrite } from "../scope/uses.js";
import { CHANGES_ARGUMENT, CREATING_GLOBALS } from "./known-pure.js";
import type { OwnIf } from "./types.js";
import { CREATING, calledBy, FileValues, MAX_STEPS, PRIMITIVE, parametersOf, returnsOf } from "./values.js";

export const OWN: OwnIf = [];

/** A value that may be any of these is owned if each is. */
export const allOwn = (parts: readonly OwnIf[]): OwnIf =>
  parts.includes(null) ? null : parts.flatMap((part) => part ?? []);

export class Ownership extends FileValues {
  /** The function whose call from another module is being judged. Without one the module is loading, and owns its state. */
  entry: Node | undefined;
  /** The owner of `this`. */
  receiver: OwnIf = OWN;
  readonly #parameters = new Map<Variable, OwnIf>();
  /** The variables and functions whose owner is being sought. */
  readonly #open = new Set<Variable | Node>();
  #steps = 0;

  /** Runs `look` while the parameters of a function stand for these arguments. */
  withArguments<T>(node: FunctionNode, args: readonly OwnIf[], receiver: OwnIf, look: () => T): T {
    const outer = this.receiver;
    const variables = parametersOf(node).map((parameter) => this.requests.tree.variableOf(parameter));
    const before = variables.map((variable) => variable && this.#parameters.get(variable));
    const bind = (owners: readonly (OwnIf | undefined)[]) => {
      for (const [index, variable] of variables.entries())
        if (variable) this.#parameters.set(variable, owners[index] ?? null);
    };
    bind(args);
    if (node.type !== "ArrowFunctionExpression") this.receiver = receiver;
    const result = look();
    bind(before);
    this.receiver = outer;
    return result;
  }

  /** After a spread, nobody knows which argument is which. */
  ownIfEach(args: readonly Node[]): OwnIf[] {
    const spread = args.findIndex(({ type }) => type === "SpreadElement");
    // Every exported function is looked at, and the nested calls in them are too many to describe.
    const isSkipped = (argument: Node) => this.entry !== undefined && argument.type === "CallExpression";
    return (spread < 0 ? args : args.slice(0, spread)).map((each) => (isSkipped(each) ? null : this.ownIf(each)));
  }

  ownIfReturned(node: FunctionNode, args: readonly OwnIf[]): OwnIf {
    if (this.#open.has(node)) return null;
    this.#open.add(node);
    const result = this.withArguments(node, args, null, () =>
      allOwn(returnsOf(node).map((value) => this.ownIf(value))),
    );
    this.#open.delete(node);
    return result;
  }

  ownIf(expression: Node): OwnIf {
    // Names that are each built from several others would take exponential time.
    if (this.#open.size === 0) this.#steps = 0;
    if (++this.#steps > MAX_STEPS * 10) return null;
    const node = unwrap(expression);
    if (isFunction(node) || node.type === "Literal") return OWN;
    if (/^(?:module|exports|module\.exports)$/.test(dottedName(node)) && this.requests.tree.isGlobal(node))
      return this.entry ? null : OWN;
    switch (node.type) {
      case "Identifier": {
        const variable = this.requests.tree.variableOf(node);
        return variable ? this.#ownIfVariable(variable) : null;
      }
      case "ThisExpression":
        return this.receiver;
      case "AssignmentExpression":
        return this.ownIf(node.right);
      case "LogicalExpression":
        // `E || (E = {})` and `exports.E || (exports.E = {})` start a compiled enum.
        if (isDefaulting(node.left, node.right) && node.left.type === "MemberExpression")
          return this.ownIf(node.left.object);
        return allOwn([this.ownIf(node.left), this.ownIf(node.right)]);
      case "ConditionalExpression":
        return allOwn([this.ownIf(node.consequent), this.ownIf(node.alternate)]);
      case "MemberExpression": {
        if (this.isHotUpdate(node)) return OWN;
        const holder = this.definitionOf(node.object);
        const key = keyOf(node);
        const property =
          holder.type === "ObjectExpression" ? holder.properties.findLast((part) => keyOf(part) === key) : undefined;
        if (property?.type === "Property" && key !== undefined)
          return allOwn([this.ownIf(node.object), this.ownIf(property.value)]);
        return key === "prototype" ? this.ownIf(node.object) : null;
      }
      case "CallExpression":
        return this.#ownIfResult(node, node.arguments);
      case "TaggedTemplateExpression":
        return this.#ownIfResult(node, []);
      default:
        return CREATING.test(node.type) || PRIMITIVE.test(node.type) ? OWN : null;
    }
  }

  #ownIfResult(call: Node, args: readonly Node[]): OwnIf {
    const callee = calledBy(call) as Node;
    const name = this.builtinOf(callee);
    const changed = args[CHANGES_ARGUMENT.get(name) ?? -1];
    if (changed) return this.ownIf(changed);
    const foreign = this.calleeOf(callee);
    if (CREATING_GLOBALS.has(name) || this.isPlain(call) || this.isKnownPure(foreign)) return OWN;
    const definition = this.definitionOf(callee);
    if (isFunction(definition)) return this.ownIfReturned(definition, this.ownIfEach(args));
    return foreign ? [{ kind: "new", call: { ...foreign, args: this.ownIfEach(args) } }] : null;
  }

  #ownIfVariable(variable: Variable): OwnIf {
    if (this.entry && this.isModuleState(variable)) return null;
    if (this.#open.has(variable)) return OWN;
    this.#open.add(variable);
    const sources = this.sourcesOf(variable);
    const parts = sources?.map((source) => this.ownIf(source)) ?? [
      this.#parameters.get(variable) ?? null,
      ...variable.references.filter(isWrite).map(({ node }) => this.ownIf(parentOf(node))),
    ];
    this.#open.delete(variable);
    return allOwn(parts);
  }

  /** The variable outlives the function that is being followed. */
  isModuleState({ scope }: Variable): boolean {
    if (scope === this.requests.tree.top) return true;
    if (this.entry && scope.node !== this.entry && contains(scope.node, this.entry)) return true;
    for (let node: Node | null | undefined = scope.node; node; node = node.parent) {
      if (isFunction(node) && !immediateCallOf(node)) return false;
    }
    return true;
  }
}

const isDefaulting = (left: Node, right: Node): boolean =>
  right.type === "AssignmentExpression" && dottedName(left) !== "" && dottedName(left) === dottedName(right.left);
