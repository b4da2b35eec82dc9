// Follows the global object through aliases, arguments and patterns, to the names that are reached on it.

import { GLOBAL_OBJECTS, type Span } from "../../../src/sdk/index.js";
import type { Node, Tree } from "../../../src/sdk/syntax.js";
import {
  constantOf,
  dottedName,
  HOLE,
  isFunction,
  keyOf,
  parentOf,
  partialStringOf,
  roleOf,
  spanOf,
  timingOf,
  unwrap,
  wrapped,
} from "../../../src/sdk/syntax.js";
import { type GlobalUse, isInTry } from "./free-use.js";
import { isGlobalObject } from "./injections/global-object.js";

/** An access whose name is only known by how it starts and ends. */
export interface ComputedAccess extends Span {
  prefix: string;
  suffix: string;
  writes: boolean;
}

export class GlobalTrail {
  readonly uses: GlobalUse[] = [];
  readonly computed: ComputedAccess[] = [];
  readonly escapes: Span[] = [];
  readonly #followed = new Set<Node>();

  constructor(readonly tree: Tree) {}

  byKey(key: string, at: Node, writes: boolean): void {
    const [prefix = "", ...rest] = key.split(HOLE);
    const role = writes ? "write" : "read";
    if (rest.length > 0) this.computed.push({ ...spanOf(at), prefix, suffix: rest.at(-1) ?? "", writes });
    else this.uses.push({ ...spanOf(at), name: key, form: "indirect", role, isLater: true, isTolerant: true });
  }

  /** Code in a string may name any of its words. */
  inText(call: Node, code: Node | undefined): void {
    const text = partialStringOf(code, this.tree);
    if (text.includes(HOLE)) this.byKey(HOLE, call, false);
    for (const [, word = "", assigned] of text.matchAll(/([\p{ID_Continue}$]+)(\s*(?:\+\+|--|[-+*/|&?]*=(?![=>])))?/gu))
      this.byKey(word, call, assigned !== undefined);
  }

  #asArgument(call: Node & { callee: Node; arguments: Node[] }, node: Node, isCertain: boolean): void {
    const { tree } = this;
    const callee = unwrap(call.callee);
    const [first, second] = call.arguments;
    const name = dottedName(callee);
    if (first === node && /^Object\.(?:assign|defineProperties)$/.test(name)) {
      for (const argument of call.arguments.slice(1)) {
        const object = unwrap(constantOf(argument, tree) ?? argument);
        for (const key of object.type === "ObjectExpression" ? object.properties.map(keyOf) : [undefined])
          this.byKey(key ?? HOLE, argument, true);
      }
    } else if (first === node && second && (roleOf(node) === "patch" || /^(?:Object|Reflect)\./.test(name)))
      this.byKey(partialStringOf(second, tree), call, roleOf(node) === "patch");
    else if (first === node && name.endsWith("hasOwnProperty.call"))
      this.byKey(partialStringOf(second, tree), call, false);
    else if (/^(?:Object|Reflect)\.(?:keys|values|entries|assign|getOwnProperty|ownKeys)/.test(name))
      this.byKey(HOLE, call, false);
    else {
      const declared = constantOf(callee, tree) ?? tree.variableOf(callee)?.identifiers[0]?.parent ?? callee;
      const parameter = isFunction(declared) ? declared.params[call.arguments.indexOf(node)] : undefined;
      if (parameter?.type === "Identifier" && isCertain) this.#alias(parameter, false);
      else this.escapes.push(spanOf(node));
    }
  }

  #alias(id: Node, isCertain: boolean): void {
    const variable = this.tree.variableOf(id);
    if (!variable || parentOf(parentOf(id)).parent?.type === "ExportNamedDeclaration") this.escapes.push(spanOf(id));
    for (const { node, context } of variable?.references ?? []) if (context === "code") this.follow(node, isCertain);
  }

  /** What is done with an expression that is, or may be, the global object. */
  follow(expression: Node, isCertain: boolean): void {
    if (this.#followed.has(expression)) return;
    this.#followed.add(expression);
    const { tree } = this;
    const node = wrapped(expression);
    const parent = parentOf(node);
    const target =
      parent.type === "VariableDeclarator"
        ? parent.id
        : "left" in parent && parent.type.startsWith("Assignment")
          ? parent.left
          : undefined;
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
        this.uses.push({
          ...spanOf(parent),
          name,
          form: "member",
          role,
          isLater,
          isTolerant: !throws || isInTry(parent),
        });
      }
      if (name === "hasOwnProperty" && next.type === "CallExpression")
        this.byKey(partialStringOf(next.arguments[0], tree), next, false);
      if (name === "eval" && next.type === "CallExpression") this.inText(next, next.arguments[0]);
    } else if (parent.type === "JSXMemberExpression") this.byKey(parent.property.name, parent, false);
    else if (parent.type === "CallExpression" || parent.type === "NewExpression")
      this.#asArgument(parent, node, isCertain);
    else if (parent.type === "BinaryExpression") {
      if (parent.operator === "in") this.byKey(partialStringOf(parent.left, tree), parent, false);
    } else if (parent.type === "LogicalExpression" || (parent.type === "ConditionalExpression" && parent.test !== node))
      this.follow(parent, isCertain && isGlobalObject(parent, tree));
    else if (target?.type === "ObjectPattern")
      for (const each of target.properties) this.byKey(keyOf(each) ?? HOLE, each, false);
    else if (target?.type === "Identifier") {
      if (target !== node) this.#alias(target, isGlobalObject(target, tree));
    } else if (roleOf(node) === "inspect") this.byKey(HOLE, node, false);
    else if (roleOf(node) !== "probe") this.escapes.push(spanOf(node));
  }
}
