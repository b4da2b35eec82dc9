// A place in a file where a mocking tool is at work, and the parts that the tools' readers build one from.
import { partialSpecifiersOf } from "../imports/computed-specifiers.js";
import { HOLE } from "../imports/partial-strings.js";
import { type Node, spanOf, unwrap } from "../scope/nodes.js";
import type { Tree } from "../scope/tree.js";
import type { Stub } from "./stubs.js";
import type { Mock } from "./types.js";

export interface MockSite {
  node: Node;
  mocks: Mock[];
  /** The module that the site mocks, or loads in a way of its own (`path`), by the expression that names it. */
  request?: { kind: "mock" | "path"; argument: Node | undefined; specifier?: string };
}

/** A mock without the module that it is for. */
export type MockTraits = Omit<Mock, "start" | "end" | "specifier" | "lookup"> & Partial<Pick<Mock, "lookup">>;

/** `vi.mock(import("./a.js"))` names its module like `vi.mock("./a.js")`. */
export function specifierNodeOf(argument: Node | undefined): Node | undefined {
  const node = argument && unwrap(argument);
  return node?.type === "ImportExpression" ? node.source : node;
}

/** The specifier, if an expression can only be this one. */
export function fixedSpecifierOf(argument: Node | undefined, tree: Tree): string | undefined {
  const [only, other] = partialSpecifiersOf(argument, tree);
  return other === undefined && !only?.includes(HOLE) ? only : undefined;
}

/** A mock for each module that an expression may name. Of `${root}/db`, the ending is known. */
export function mocksNamedBy(argument: Node | undefined, at: Node, traits: MockTraits, tree: Tree): Mock[] {
  return partialSpecifiersOf(argument, tree).map((text): Mock => {
    const mock: Mock = { lookup: "file", ...traits, ...spanOf(at) };
    if (!text.includes(HOLE)) return { ...mock, specifier: text };
    const [, ending] = /\/(.*\w.*)$/s.exec(text.slice(text.lastIndexOf(HOLE))) ?? [];
    return ending ? { ...mock, specifier: ending, lookup: "ending" } : mock;
  });
}

/** The traits of a mock that puts a stub in a module's place. */
export function replacedBy(stub: Stub, strictAt?: "link" | "read"): MockTraits {
  const { keys, spelled, hasOriginal, isOpen, mayChange } = stub;
  return {
    spelled,
    replaces: "module",
    names: hasOriginal && !isOpen ? keys : undefined,
    strict: strictAt && !hasOriginal ? { at: strictAt, provided: keys } : undefined,
    mayChange,
  };
}
