// The callbacks of test runners that are sure to run before the tests do.
import type { Node, Requests } from "../../../src/sdk/syntax.js";
import { parentOf, wrapped } from "../../../src/sdk/syntax.js";
import { originOfCallee } from "./nodes.js";

const RUNNERS = /^(?:node:test|vitest|mocha|@jest\/globals)$/;
const HOOKS = /^(?:test\.)?(?:before|beforeAll|beforeEach)$/;
const SUITES = /^(?:test\.)?(?:describe|suite|context)(?:\.(?:only|concurrent|sequential))?$/;

function callTaking(callback: Node, names: RegExp, requests: Requests): Node | undefined {
  const call = parentOf(wrapped(callback));
  if (call.type !== "CallExpression" || call.callee === wrapped(callback)) return undefined;
  const { specifier, name } = originOfCallee(call.callee, requests);
  const isRunner = specifier === undefined ? requests.tree.isGlobal(call.callee) : RUNNERS.test(specifier);
  return isRunner && names.test(name) ? call : undefined;
}

/** The call `before(callback)`, `beforeAll(callback)` or `beforeEach(callback)`. */
export const hookTaking = (callback: Node, requests: Requests): Node | undefined =>
  callTaking(callback, HOOKS, requests);

/** The runner calls the callback of a `describe` while it collects the tests. */
export const isSuite = (callback: Node, requests: Requests): boolean =>
  callTaking(callback, SUITES, requests) !== undefined;
