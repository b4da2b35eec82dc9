// The requests that are calls: `require`, `import()`, mocks, and the tools that load by pattern.

import { mockSitesIn } from "../mocks/mocks.js";
import type { MockSite } from "../mocks/sites.js";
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
} from "../scope/nodes.js";
import type { Reference } from "../scope/scope.js";
import type { Tree } from "../scope/tree.js";
import { declaratorOf, propertiesOf, reassignmentOf, useOf } from "../scope/uses.js";
import { NAMESPACE, type Request, type RequestKind } from "../types.js";
import { globSpecifiersOf, joined, partialSpecifiersOf } from "./computed-specifiers.js";
import { HOLE } from "./partial-strings.js";
import type { Requests } from "./requests.js";

function addPatterns({ patterns }: Requests, node: Node, specifiers: readonly string[]): void {
  for (const specifier of new Set(specifiers)) {
    // The query of `./a.js?v=${now}` picks no other file.
    const parts = specifier.replace(/\?.*/s, "").split(HOLE);
    patterns.push({
      ...spanOf(node),
      prefix: parts[0] ?? "",
      suffix: parts.length > 1 ? (parts.at(-1) as string) : "",
      ...(parts.length === 1 && { isWhole: true }),
    });
  }
}

/** Binds `m` or `{ a, b: c }` if these hold the module's exports and nothing else. */
function bindTarget(requests: Requests, request: Request, target: Node): boolean {
  const { tree } = requests;
  const whole = tree.variableOf(target);
  if (whole) {
    if (whole.identifiers.length > 1 || reassignmentOf(whole)) return false;
    requests.bind(request, target, NAMESPACE, whole, false);
    return true;
  }
  if (target.type !== "ObjectPattern") return false;
  const properties = propertiesOf(target, tree);
  if (!properties?.every(({ local, hasDefault }) => local !== undefined && !hasDefault)) return false;
  for (const item of target.properties as NodeOf<"Property">[]) {
    const variable = tree.variableOf(item.value);
    if (variable) requests.bind(request, item, keyOf(item) as string, variable, true);
  }
  return true;
}

/** Records what becomes of the module that `result` evaluates to. */
function follow(requests: Requests, request: Request, result: Node): void {
  const parent = parentOf(result);
  if (parent.type === "ExpressionStatement") return;
  const declarator = parent.type === "VariableDeclarator" ? declaratorOf(parent, requests.tree) : undefined;
  if (declarator && bindTarget(requests, request, (parent as NodeOf<"VariableDeclarator">).id)) {
    request.declarator = declarator;
  } else request.use = useOf(result, requests.tree);
}

function followPromise(requests: Requests, request: Request, promise: Node): void {
  const parent = parentOf(promise);
  if (parent.type === "AwaitExpression") return follow(requests, request, parent);
  if (parent.type === "ExpressionStatement") return;
  const call = parentOf(parent);
  const isThen = parent.type === "MemberExpression" && keyOf(parent) === "then" && call.type === "CallExpression";
  const callback = isThen && call.callee === parent ? call.arguments[0] : undefined;
  if (
    callback &&
    isFunction(callback) &&
    !(callback.type === "FunctionExpression" && requests.tree.free.has("arguments"))
  ) {
    const [parameter] = callback.params;
    if (!parameter || bindTarget(requests, request, parameter)) return;
  }
  request.use = { ...spanOf(promise), role: "read" };
}

function addCall(requests: Requests, kind: RequestKind, call: Node, argument: Node | undefined): Request | undefined {
  if (argument && stringOf(argument) !== undefined) {
    const topLevel = kind === "require" && timingOf(call) === "always";
    return requests.add(kind, call, argument, { topLevel });
  }
  if (kind !== "mock") addPatterns(requests, call, partialSpecifiersOf(argument, requests.tree));
  return undefined;
}

/** The call of `name.a.b(…)` or `new name(…)`, given `name`. */
function callOf(node: Node): NodeOf<"CallExpression" | "NewExpression"> | undefined {
  let callee = node;
  while (callee.parent?.type === "MemberExpression" && callee.parent.object === callee) callee = callee.parent;
  const call = parentOf(callee);
  return (call.type === "CallExpression" || call.type === "NewExpression") && call.callee === callee ? call : undefined;
}

/** `.svg` for `/\.svg$/`; empty for any other filter. */
const extensionIn = (filter: Node | undefined): string =>
  (filter?.type === "Literal" && /^\/[^|]*\\(\.\w+)\$\/i?$/.exec(filter.raw ?? "")?.[1]) || "";

function addToolCall(requests: Requests, call: NodeOf<"CallExpression" | "NewExpression">): void {
  const name = dottedName(call.callee);
  const [first] = call.arguments;
  if (name === "require.context" || name === "import.meta.webpackContext")
    addPatterns(
      requests,
      call,
      joined([partialSpecifiersOf(first, requests.tree), [HOLE + extensionIn(call.arguments[2])]], "/"),
    );
  else if (name.startsWith("import.meta.glob") || name === "Astro.glob") {
    for (const glob of first?.type === "ArrayExpression" ? first.elements : [first]) {
      const text = stringOf(glob) ?? "*";
      if (!text.startsWith("!")) addPatterns(requests, call, globSpecifiersOf(text, call.arguments[1], requests.tree));
    }
  } else if (name === "require.resolve" || name === "import.meta.resolve") addCall(requests, "path", call, first);
}

function addMockSite(requests: Requests, { node, request: asked }: MockSite): void {
  const request = asked && addCall(requests, asked.kind, node, asked.argument);
  if (!request) return;
  request.specifier = asked.specifier ?? request.specifier;
  // The calls of `jest.mock("a").mock("b")` start at one place, and a request is known by its start.
  const callee = node.type === "CallExpression" ? node.callee : undefined;
  if (callee?.type === "MemberExpression" && callee.object.type === "CallExpression")
    request.start = callee.property.start;
}

/** `require`, and what `createRequire` made. */
function requireReferences(tree: Tree): Reference[] {
  let references = tree.free.get("require") ?? [];
  for (const variable of tree.top.variables?.values() ?? []) {
    const declarator = variable.identifiers[0]?.parent;
    const init = declarator?.type === "VariableDeclarator" ? declarator.init : undefined;
    const isAmbient = declarator?.type === "TSDeclareFunction" || (declarator?.type === "VariableDeclarator" && !init);
    const isRequire = isAmbient
      ? variable.name === "require"
      : init?.type === "CallExpression" && dottedName(init.callee).endsWith("createRequire");
    if (isRequire) references = references.concat(variable.references);
  }
  return references;
}

export function callRequestsOf(requests: Requests): void {
  const { tree } = requests;
  for (const { node } of requireReferences(tree)) {
    const call = callOf(node);
    if (call && call.callee !== node) addToolCall(requests, call);
    const request = call?.callee === node ? addCall(requests, "require", call, call.arguments[0]) : undefined;
    if (call && request) follow(requests, request, call);
  }
  for (const { node } of tree.free.get("Astro") ?? []) {
    const call = callOf(node);
    if (call) addToolCall(requests, call);
  }
  for (const site of mockSitesIn(tree)) addMockSite(requests, site);
  for (const site of tree.walk.sites) {
    if (site.type === "ImportExpression" && requests.byNode.get(parentOf(site))?.kind !== "mock") {
      const request = addCall(requests, "dynamic", site, site.source);
      if (request && site.options) request.attributes = tree.textOf(site.options);
      if (request) followPromise(requests, request, site);
    } else if (site.type === "MetaProperty") {
      const call = callOf(site);
      const url = parentOf(parentOf(site));
      if (call) addToolCall(requests, call);
      else if (url?.type === "NewExpression" && dottedName(url.callee) === "URL" && stringOf(url.arguments[0])) {
        addCall(requests, "path", url, url.arguments[0]);
      }
    }
  }
}
