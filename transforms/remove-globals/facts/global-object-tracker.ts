// Follows the global object through aliases, arguments and patterns, to the names that are reached on it.

import { GLOBAL_OBJECTS, type Span } from "../../../src/sdk/index.js";
import type { Node, Tree } from "../../../src/sdk/syntax.js";
import {
  constantOf,
  dottedName,
  HOLE,
  keyOf,
  parentOf,
  partialStringOf,
  roleOf,
  spanOf,
  timingOf,
  unwrap,
  wrapped,
} from "../../../src/sdk/syntax.js";
import { type GlobalUse, indirectUse, isInTry } from "./free-use.js";
import { isGlobalObject } from "./global-object.js";
import { functionBehind } from "./nodes.js";
import { wordsIn } from "./words.js";

/** An access whose name is only known by how it starts and ends. */
export interface ComputedAccess extends Span {
  prefix: string;
  suffix: string;
  writes: boolean;
  via?: GlobalUse["via"];
}

export const mayAccess = ({ prefix, suffix }: ComputedAccess, name: string): boolean =>
  name.startsWith(prefix) && name.endsWith(suffix);

export class GlobalObjectTracker {
  readonly uses: GlobalUse[] = [];
  readonly computed: ComputedAccess[] = [];
  /** Where the global object is handed to code that may read any member of it. */
  readonly escapes: (Span & Pick<GlobalUse, "via">)[] = [];
  #followed = new Set<Node>();
  #via: Span | undefined;

  constructor(readonly tree: Tree) {}

  /** Notes an access by a key, which has a `HOLE` for each part that is only known at run time. */
  byKey(key: string, at: Node, writes = false): void {
    const [prefix = "", ...rest] = key.split(HOLE);
    const suffix = rest.at(-1);
    if (suffix === undefined) this.uses.push({ ...indirectUse(at, key, writes), via: this.#via });
    else this.computed.push({ ...spanOf(at), prefix, suffix, writes, via: this.#via });
  }

  /** Code in a string may name any of its words. */
  inText(call: Node, code: Node | undefined): void {
    const text = partialStringOf(code, this.tree);
    if (text.includes(HOLE)) this.byKey(HOLE, call);
    for (const { name, writes } of wordsIn(text)) this.byKey(name, call, writes);
  }

  #escape(node: Node): void {
    this.escapes.push({ ...spanOf(node), via: this.#via });
  }

  #asArgument(call: Node & { callee: Node; arguments: Node[] }, node: Node, isCertain: boolean): void {
    const { tree } = this;
    const callee = unwrap(call.callee);
    const [first, second] = call.arguments;
    const name = dottedName(callee);
    const isPatch = roleOf(node) === "patch";
    const parameter = functionBehind(callee, tree)?.params[call.arguments.indexOf(node)];
    if (first === node && /^Object\.(?:assign|defineProperties)$/.test(name)) {
      for (const argument of call.arguments.slice(1)) {
        const object = unwrap(constantOf(argument, tree) ?? argument);
        for (const key of object.type === "ObjectExpression" ? object.properties.map(keyOf) : [undefined])
          this.byKey(key ?? HOLE, argument, true);
      }
    } else if (first === node && second && (isPatch || /^(?:Object|Reflect)\.|hasOwnProperty\.call$/.test(name)))
      this.byKey(partialStringOf(second, tree), call, isPatch);
    else if (/^(?:Object|Reflect)\.(?:keys|values|entries|assign|getOwnProperty|ownKeys)/.test(name))
      this.byKey(HOLE, call);
    else if (parameter?.type === "Identifier" && isCertain) {
      // Each call is followed anew, since one call of a helper may be an injection and another may not.
      const followed = this.#followed;
      [this.#followed, this.#via] = [new Set(), spanOf(node)];
      this.#alias(parameter, false);
      [this.#followed, this.#via] = [followed, undefined];
    } else this.#escape(node);
  }

  #alias(id: Node, isCertain: boolean): void {
    const variable = this.tree.variableOf(id);
    if (!variable || parentOf(parentOf(id)).parent?.type === "ExportNamedDeclaration") this.#escape(id);
    for (const { node, context } of variable?.references ?? []) if (context === "code") this.follow(node, isCertain);
  }

  /** What is done with an expression that is, or may be, the global object. */
  follow(expression: Node, isCertain: boolean): void {
    if (this.#followed.has(expression)) return;
    this.#followed.add(expression);
    const { tree } = this;
    const node = wrapped(expression);
    const parent = parentOf(node);
    const isAssigned = parent.type === "AssignmentExpression" || parent.type === "AssignmentPattern";
    const target = parent.type === "VariableDeclarator" ? parent.id : isAssigned ? parent.left : undefined;
    if (parent.type === "MemberExpression" && parent.object === node) {
      const name = keyOf(parent);
      const next = parentOf(wrapped(parent));
      const role = roleOf(parent);
      if (name === undefined || !isCertain)
        this.byKey(name ?? partialStringOf(parent.property, tree), parent, role === "write");
      else if (GLOBAL_OBJECTS.includes(name)) this.follow(parent, true);
      else {
        const throws = /^(?:call|new|member|computed)$/.test(role) && !("optional" in next && next.optional);
        const isLater = timingOf(parent) === "later";
        const isTolerant = !throws || isInTry(parent);
        this.uses.push({ ...spanOf(parent), name, form: "member", role, isLater, isTolerant });
      }
      if (name === "hasOwnProperty" && next.type === "CallExpression")
        this.byKey(partialStringOf(next.arguments[0], tree), next);
      if (name === "eval" && next.type === "CallExpression") this.inText(next, next.arguments[0]);
    } else if (parent.type === "JSXMemberExpression") this.byKey(parent.property.name, parent);
    else if (parent.type === "CallExpression" || parent.type === "NewExpression")
      this.#asArgument(parent, node, isCertain);
    else if (parent.type === "BinaryExpression") {
      if (parent.operator === "in") this.byKey(partialStringOf(parent.left, tree), parent);
    } else if (parent.type === "LogicalExpression" || (parent.type === "ConditionalExpression" && parent.test !== node))
      this.follow(parent, isCertain && isGlobalObject(parent, tree));
    else if (target?.type === "ObjectPattern")
      for (const each of target.properties) this.byKey(keyOf(each) ?? HOLE, each);
    else if (target?.type === "Identifier") {
      if (target !== node) this.#alias(target, !this.#via && isGlobalObject(target, tree));
    } else if (roleOf(node) === "inspect") this.byKey(HOLE, node);
    else if (roleOf(node) !== "probe") this.#escape(node);
  }
}
