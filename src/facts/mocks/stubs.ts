// What the object that stands in for a module holds.
import { constantOf } from "../imports/partial-strings.js";
import {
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
import type { Tree } from "../scope/tree.js";
import { roleOf, usesOf } from "../scope/uses.js";
import type { Use } from "../types.js";
import { resultsOf } from "./factories.js";
import { toolNameOf } from "./tool-names.js";
import type { StubKey } from "./types.js";

export interface Stub {
  /** The keys that it is seen to have, apart from those of the real module. */
  keys: string[];
  /** See `Mock`. */
  spelled?: StubKey[];
  /** It has all that the real module has. */
  hasOriginal: boolean;
  /** It may have other keys too. */
  isOpen: boolean;
  /** Its members may change after it is made. */
  mayChange: boolean;
}

export const UNKNOWN_STUB: Stub = { keys: [], hasOriginal: false, isOpen: true, mayChange: true };
const EMPTY: Stub = { keys: [], spelled: [], hasOriginal: false, isOpen: false, mayChange: false };

/** One object with the members of all the parts. */
const merged = (parts: readonly Stub[]): Stub => ({
  keys: parts.flatMap(({ keys }) => keys),
  spelled: parts.every(({ spelled }) => spelled) ? parts.flatMap(({ spelled }) => spelled ?? []) : undefined,
  hasOriginal: parts.some(({ hasOriginal }) => hasOriginal),
  isOpen: parts.some(({ isOpen }) => isOpen),
  mayChange: parts.some(({ mayChange }) => mayChange),
});

/** Whether a use of a variable leaves the members of its object as they are. */
function onlyReads(reference: Node): boolean {
  const role = roleOf(reference);
  const parent = parentOf(wrapped(reference));
  if (role === "member") return roleOf(parent) !== "write";
  return role === "inspect" || role === "computed" || parent.type === "ReturnStatement";
}

/** The members that the uses of a stub's variable name; undefined if one may see them all. */
function membersNamedBy(uses: readonly Use[], { hasOriginal, keys }: Stub): StubKey[] | undefined {
  // What is done with the real module is followed from its request.
  if (hasOriginal && keys.length === 0) return [];
  if (!uses.every(({ member }) => member)) return undefined;
  return uses.flatMap(({ member }) => (member ? { ...spanOf(member), name: member.name } : []));
}

/** Reads the stubs for one module. `importOriginal` is the parameter through which Vitest hands a factory the real one. */
class StubReader {
  readonly #entered = new Set<Node>();

  constructor(
    readonly tree: Tree,
    readonly specifier: string | undefined,
    readonly importOriginal?: Node,
  ) {}

  read(expression: Node): Stub {
    const node = unwrap(expression);
    if (node.type === "AwaitExpression") return this.read(node.argument);
    if (this.#isOriginal(node)) return { ...EMPTY, hasOriginal: true };
    if (node.type === "ObjectExpression") return merged(node.properties.map((property) => this.#readMember(property)));
    if (node.type === "CallExpression" && dottedName(node.callee) === "Object.assign") {
      const [target, ...sources] = node.arguments;
      if (target?.type === "ObjectExpression")
        return merged([this.read(target), ...sources.map((source) => this.#readCopy(source))]);
    }
    if (node.type === "CallExpression" && toolNameOf(node.callee, this.tree) === "vi.hoisted") {
      const [result, other] = resultsOf(node.arguments[0]);
      if (result && !other) return { ...UNKNOWN_STUB, spelled: this.read(result).spelled };
    }
    if (node.type === "Identifier") return this.#readVariable(node);
    // Nothing else can get at a function or a literal that is written in place.
    return isFunction(node) || node.type === "Literal" ? EMPTY : UNKNOWN_STUB;
  }

  #readCopy(source: Node): Stub {
    return { ...this.read(source), mayChange: false };
  }

  #readMember(property: Node): Stub {
    if (property.type === "SpreadElement") return this.#readCopy(property.argument);
    const key = keyOf(property);
    const mayChange = property.type === "Property" && property.kind !== "init";
    if (key === undefined || property.type !== "Property")
      return { ...EMPTY, spelled: undefined, isOpen: true, mayChange };
    return { ...EMPTY, keys: [key], spelled: [{ ...spanOf(property.key), name: key }], mayChange };
  }

  #readVariable(node: Node): Stub {
    const value = constantOf(node, this.tree);
    if (!value || this.#entered.has(value)) return UNKNOWN_STUB;
    this.#entered.add(value);
    const stub = this.read(value);
    this.#entered.delete(value);
    const references = this.tree.variableOf(node)?.references ?? [];
    const isKept = references.every((each) => each.node === node || each.context !== "code" || onlyReads(each.node));
    const others = references.filter((each) => each.node !== node);
    const spelled = stub.spelled && membersNamedBy(usesOf(others, this.tree), stub)?.concat(stub.spelled);
    return isKept ? { ...stub, spelled } : { ...stub, spelled, isOpen: true, mayChange: true };
  }

  #isOriginal(node: Node): boolean {
    if (node.type !== "CallExpression") return false;
    const callee = this.tree.variableOf(node.callee);
    if (callee && callee.identifiers[0] === this.importOriginal) return true;
    const isActual = /\.(?:require|import)Actual$/.test(toolNameOf(node.callee, this.tree));
    return isActual && this.specifier !== undefined && stringOf(node.arguments[0]) === this.specifier;
  }
}

export const stubOf = (node: Node, specifier: string | undefined, tree: Tree): Stub =>
  new StubReader(tree, specifier).read(node);

/** What a function such as the second argument of `jest.mock` returns. */
export function stubMadeBy(expression: Node, specifier: string | undefined, tree: Tree): Stub {
  const factory = unwrap(expression);
  if (!isFunction(factory)) return UNKNOWN_STUB;
  const reader = new StubReader(tree, specifier, factory.params[0]);
  const stubs = resultsOf(factory).map((result) => reader.read(result));
  // Which of several results is returned is not known, so no key can be counted on.
  const [only] = stubs;
  return only && stubs.length === 1 ? only : { ...merged(stubs), keys: [], isOpen: true, hasOriginal: false };
}
