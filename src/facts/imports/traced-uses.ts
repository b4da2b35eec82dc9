// The uses of modules' objects in a file, as far as a `Trace` can follow them.
import type { Span } from "../../source/position.js";
import { memoize } from "../../util/memoize.js";
import { resultsOf } from "../mocks/factories.js";
import { findNode, forEachChild, keyOf, type Node } from "../scope/nodes.js";
import type { Tree } from "../scope/tree.js";
import { useOf } from "../scope/uses.js";
import type { Binding, Request, Use } from "../types.js";
import type { Requests } from "./requests.js";
import { factoryOf, Trace } from "./trace.js";
import { withIndex } from "./typed-uses.js";

/** Mocks and types refer to what the other requests yield. */
const TURN: Partial<Record<Request["kind"], number>> = { mock: 1, type: 2 };

/** By the start of each import's binding, and of each request that is no import or export statement. */
export function tracedUsesOf(tree: Tree, requests: Requests): Map<Binding["start"], Use[]> {
  const traces = new Map<string, Trace>();
  const traceOf = ({ specifier }: Request) =>
    traces.get(specifier) ?? (traces.set(specifier, new Trace(requests, specifier)).get(specifier) as Trace);
  const calls = [...requests.byNode]
    .filter(([, { kind }]) => !["import", "import-equals", "reexport", "star"].includes(kind))
    .sort(([, a], [, b]) => (TURN[a.kind] ?? 0) - (TURN[b.kind] ?? 0));
  for (const [node, request] of calls) {
    for (const result of request.kind === "mock" ? resultsOf(factoryOf(node)) : [])
      traceOf(request).mockResults.add(result);
  }

  const uses = new Map<number, Use[]>();
  const imported = [...requests.byVariable].filter(([, { request }]) => request.kind.startsWith("import"));
  for (const [{ references }, { request, binding }] of imported) {
    // `export import m = require("m")` is a use that is no reference.
    const exported = binding.uses.filter(({ start }) => start === binding.start);
    const inCode = references.filter(({ context }) => context === "code");
    uses.set(binding.start, [...exported, ...inCode.flatMap((reference) => traceOf(request).reference(reference))]);
  }
  for (const { start, use } of tree.docs.requests) if (use) uses.set(start, [withIndex(use, undefined, tree)]);
  for (const [node, request] of calls) uses.set(request.start, traceOf(request).request(request, node));
  for (const [{ references }, { request, binding }] of imported) {
    const trace = traceOf(request);
    for (const reference of references.filter(({ context }) => context !== "code")) {
      const isDescription = reference.context === "type" && trace.describes(reference.node);
      if (!isDescription) uses.get(binding.start)?.push(...trace.reference(reference));
    }
  }
  return uses;
}

/** What is done with each `x.name` and each `{ name } = x`, by its end, if that member is the object of a module. */
export const tracedUsesOfMember = memoize((name: string) => (tree: Tree, requests: Requests) => {
  const uses = new Map<number, Use[]>();
  function visit(node: Node, parent: Node): void {
    const trace = () => new Trace(requests, "");
    if (node.type === "MemberExpression" && keyOf(node) === name) uses.set(node.end, trace().value(node));
    else if (node.type === "Property" && parent.type === "ObjectPattern" && keyOf(node) === name)
      uses.set(node.end, trace().target(node.value));
    else if (node.type === "TSQualifiedName" && node.right.name === name) uses.set(node.end, [useOf(node, tree)]);
    else if (node.type === "JSXMemberExpression" && node.property.name === name)
      uses.set(node.end, [useOf(node, tree)]);
    forEachChild(node, (child) => visit(child, node));
  }
  visit(tree.program, tree.program);
  return uses;
});

/** What is done with the module that each computed specifier loads, by its start. A glob's modules are not followed. */
export function tracedUsesOfPatterns(tree: Tree, requests: Requests): Map<number, { uses: Use[]; isRequire: boolean }> {
  const traced = ({ start, end }: Span) => {
    const isCall = (node: Node) =>
      node.start === start && node.end === end && /^(?:Import|Call)Expression$/.test(node.type);
    const call = findNode(tree.program, isCall);
    const isRequire = call?.type === "CallExpression" && call.callee.type === "Identifier";
    const isFollowed = call && (isRequire || call.type === "ImportExpression");
    const uses: Use[] = isFollowed ? new Trace(requests, "").value(call, !isRequire) : [{ start, end, role: "read" }];
    return { uses, isRequire };
  };
  return new Map(requests.patterns.map((pattern) => [pattern.start, traced(pattern)]));
}
