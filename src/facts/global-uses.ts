// How a file reaches names that it does not declare: as free names, through the global object, or in text for `eval`.
import { type AmbientDeclaration, globalDeclarationsOf } from "./global-declarations.js";
import { GLOBAL_NAMES, isAmbient, isGlobalObject } from "./injections/global-object.js";
import {
  dottedName,
  forEachChild,
  isFunction,
  keyOf,
  type Node,
  parentOf,
  spanOf,
  stringOf,
  timingOf,
  unwrap,
  wrapped,
} from "./nodes.js";
import type { Requests } from "./requests.js";
import type { Reference } from "./scope.js";
import type { Tree } from "./tree.js";
import type { Role, Span } from "./types.js";
import { reassignmentOf, roleOf } from "./uses.js";

/** The span is the free name, or the whole of `globalThis.name`. */
export interface GlobalUse extends Span {
  name: string;
  /** `indirect` cannot be rewritten: `"name" in globalThis`, `const { name } = globalThis`, text for `eval`. */
  form: "free" | "member" | "indirect";
  role: Role;
  /** It stands in a function that may be called at any time. */
  isLater: boolean;
  /** It goes on if the name is not defined yet. */
  isTolerant: boolean;
  /** `{ name }`, in an object or a pattern. */
  isShorthand?: boolean;
}

/** An access whose name is only known by how it starts and ends. */
export interface ComputedAccess extends Span {
  prefix: string;
  suffix: string;
  writes: boolean;
}

export interface GlobalUses {
  uses: GlobalUse[];
  computed: ComputedAccess[];
  /** Where the global object is handed to code that may read any member of it. */
  escapes: Span[];
  /** Members that are read of anything that could be the global object. */
  members: Map<string, number>;
  declarations: AmbientDeclaration[];
}

const HOLE = "\0";

/** As much of a string as is written out. */
function sketchOf(expression: Node | undefined, tree: Tree, depth = 0): string {
  const node = expression && unwrap(expression);
  if (!node || depth > 20) return HOLE;
  const part = (inner: Node | null | undefined) => sketchOf(inner ?? undefined, tree, depth + 1);
  if (node.type === "Literal") return String(node.value);
  if (node.type === "TemplateLiteral")
    return node.quasis
      .map(({ value, tail }, index) => value.cooked + (tail ? "" : part(node.expressions[index])))
      .join("");
  if (node.type === "BinaryExpression" && node.operator === "+") return part(node.left) + part(node.right);
  // A symbol is no name.
  if (/^Symbol\b/.test(dottedName(node.type === "CallExpression" ? node.callee : node))) return "@@";
  return part(constantOf(node, tree));
}

function constantOf(node: Node, tree: Tree): Node | undefined {
  const variable = tree.variableOf(node);
  const declarator = variable?.identifiers[0]?.parent;
  return variable && declarator?.type === "VariableDeclarator" && !reassignmentOf(variable)
    ? (declarator.init ?? undefined)
    : undefined;
}

function isInTry(node: Node): boolean {
  for (let at = node; at.parent; at = at.parent)
    if (at.parent.type === "TryStatement" && at.parent.block === at && at.parent.handler) return true;
  return false;
}

export function useOfName({ node, context }: Reference): GlobalUse {
  const role = context === "code" ? roleOf(node) : context;
  const parent = parentOf(context === "code" ? wrapped(node) : node);
  const isTypeof = parent.type === "UnaryExpression" && parent.operator === "typeof";
  return {
    ...spanOf(node),
    name: node.name,
    form: "free",
    role,
    isLater: context !== "code" || timingOf(node) === "later",
    isTolerant: isTypeof || isInTry(node),
    isShorthand: [parent, parent.parent].some(
      (each) => each?.type === "Property" && each.shorthand && each.start === node.start,
    ),
  };
}

class Reader {
  readonly uses: GlobalUse[] = [];
  readonly computed: ComputedAccess[] = [];
  readonly escapes: Span[] = [];
  readonly members = new Map<string, number>();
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
    const text = sketchOf(code, this.tree);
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
      this.byKey(sketchOf(second, tree), call, roleOf(node) === "patch");
    else if (first === node && name.endsWith("hasOwnProperty.call")) this.byKey(sketchOf(second, tree), call, false);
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
        this.byKey(name ?? sketchOf(parent.property, tree), parent, role === "write");
      else if (GLOBAL_NAMES.includes(name)) this.follow(parent, true);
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
        this.byKey(sketchOf(next.arguments[0], tree), next, false);
      if (name === "eval" && next.type === "CallExpression") this.inText(next, next.arguments[0]);
    } else if (parent.type === "JSXMemberExpression") this.byKey(parent.property.name, parent, false);
    else if (parent.type === "CallExpression" || parent.type === "NewExpression")
      this.#asArgument(parent, node, isCertain);
    else if (parent.type === "BinaryExpression") {
      if (parent.operator === "in") this.byKey(sketchOf(parent.left, tree), parent, false);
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

export function globalUsesOf(tree: Tree, { byVariable }: Requests): GlobalUses {
  const reader = new Reader(tree);
  const ambient = [...(tree.top.variables?.values() ?? [])].filter(isAmbient);
  for (const reference of [...tree.free.values(), ...ambient.map(({ references }) => references)].flat()) {
    const { node, context } = reference;
    if (!GLOBAL_NAMES.includes(node.name)) reader.uses.push(useOfName(reference));
    else if (context === "code") reader.follow(node, true);
  }
  const pending: Node[] = [tree.program];
  for (let node = pending.pop(); node; node = pending.pop()) {
    forEachChild(node, (child) => pending.push(child));
    if (node.type === "MemberExpression") {
      const [name, variable] = [keyOf(node), tree.variableOf(unwrap(node.object))];
      const isPlain = variable ? byVariable.get(variable)?.binding.braced === false : tree.isGlobal(node);
      if (name !== undefined && !isPlain && !isGlobalObject(node.object, tree)) reader.members.set(name, node.start);
    } else if (node.type === "CallExpression" || node.type === "NewExpression") {
      const callee = node.callee.type === "SequenceExpression" ? (node.callee.expressions.at(-1) as Node) : node.callee;
      const name = dottedName(callee);
      const [first] = node.arguments;
      if (name === "vi.stubGlobal") reader.byKey(sketchOf(first, tree), node, true);
      else if (/^(?:eval|Function)$|(?:^|\.)runInThisContext$/.test(name))
        reader.inText(node, name === "Function" ? node.arguments.at(-1) : first);
      else if (/^set(?:Timeout|Interval)$/.test(name) && stringOf(first) !== undefined) reader.inText(node, first);
    }
  }
  const { uses, computed, escapes, members } = reader;
  const declarations = globalDeclarationsOf(tree);
  return { uses: uses.sort((a, b) => a.start - b.start), computed, escapes, members, declarations };
}
