// All that a file mocks. Each family of tools has a reader of its own, and all of them yield the same fact.
import { findNode, forEachChild, keyOf, type Node, type NodeOf, spanOf } from "../scope/nodes.js";
import type { Tree } from "../scope/tree.js";
import type { Request } from "../types.js";
import { builtinMocksByCall, builtinMocksByImport } from "./builtins.js";
import { loaderPatchAt, loaderSpyAt } from "./loader-patches.js";
import { AUTOMATIC, registrationAt } from "./registries.js";
import type { MockSite } from "./sites.js";
import { subjectSitesAt } from "./subjects.js";
import { toolNameOf } from "./tool-names.js";
import type { Mock } from "./types.js";
import { rewiringAt } from "./variables.js";

/** No tool can be used without one of these words, so most files need no search. */
const MAY_MOCK =
  /[mM]ock|proxyquire|[rR]ewire|quibble|testdouble|td\.replace|Actual\b|FakeTimers|__(?:[sg]et|with|\w+Dependency)__|require\.cache|= require\b[^(.]|\b_(?:cache|load)\b|prototype(?:\.|, *.)require|createRequire/;

/** Every callee that a reader knows has one of these, so most calls need no reader. */
const MAY_BE_TOOL = /mock|proxyquire|rewire|quibble|^td\.|Actual$|FakeTimers$|__$/i;

const FETCHES =
  /(?:^|\.)(?:jest|vi|vitest|rs|rstest)\.(?:(?:require|import)(?:Actual|Mock)|(?:create|gen)MockFromModule)$/;
const MOCKS_EVERYTHING = /(?:^|\.)jest\.(?:enableAutomock|autoMockOn)$/;

function sitesAt(call: NodeOf<"CallExpression">, tree: Tree): MockSite[] {
  const callee = toolNameOf(call.callee, tree);
  if (!MAY_BE_TOOL.test(callee)) return [];
  if (FETCHES.test(callee)) return [{ node: call, mocks: [], request: { kind: "path", argument: call.arguments[0] } }];
  if (MOCKS_EVERYTHING.test(callee))
    return [{ node: call, mocks: [{ ...spanOf(call), lookup: "file", ...AUTOMATIC, isHoisted: true }] }];
  const site = registrationAt(call, callee, tree) ?? rewiringAt(call, callee, tree);
  if (site) return [site];
  const mocks = builtinMocksByCall(callee, call);
  return mocks.length > 0 ? [{ node: call, mocks }] : subjectSitesAt(call, callee, tree);
}

function search(tree: Tree): MockSite[] {
  const sites: MockSite[] = [];
  const mayPatchLoader = /cache|_load|prototype/.test(tree.text);
  const pending: Node[] = [tree.program];
  const push = (child: Node) => pending.push(child);
  for (let node = pending.pop(); node; node = pending.pop()) {
    forEachChild(node, push);
    if (node.type === "CallExpression") sites.push(...sitesAt(node, tree));
    if (!mayPatchLoader) continue;
    const patch =
      node.type === "CallExpression"
        ? loaderSpyAt(node, tree)
        : node.type === "AssignmentExpression" && loaderPatchAt(node, tree);
    if (patch) sites.push(patch);
  }
  return sites.sort((a, b) => a.node.end - b.node.end);
}

const searched = new WeakMap<Tree, readonly MockSite[]>();

export function skipMockSearch(tree: Tree): void {
  searched.set(tree, []);
}

export function mockSitesIn(tree: Tree): readonly MockSite[] {
  const sites = searched.get(tree) ?? (MAY_MOCK.test(tree.text) ? search(tree) : []);
  searched.set(tree, sites);
  return sites;
}

export function mocksOfFile(tree: Tree, requests: readonly Request[]): Mock[] | undefined {
  const mocks = mockSitesIn(tree).flatMap((site) => site.mocks);
  for (const request of requests)
    if (!request.typeOnly) mocks.push(...builtinMocksByImport(request.specifier, request));
  return mocks.length > 0 ? mocks : undefined;
}

/** The offset of `automock: true` in a config of Jest's. */
export function automockSettingOf({ program }: Tree): number | undefined {
  const isOn = (node: Node) =>
    node.type === "Property" && keyOf(node) === "automock" && !(node.value.type === "Literal" && !node.value.value);
  return findNode(program, isOn)?.start;
}
