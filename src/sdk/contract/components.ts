// What a component's framework forbids, whichever transform asks for the edit.

import type { Request, Span, Use } from "../../facts/types.js";
import { loadOrderOf } from "../../graph/execution/load-order.js";
import { entryOf } from "../../graph/exports/origins.js";
import { type Graph, perKey, type Target } from "../../graph/graph.js";
import { memberOf } from "../../graph/interop/member.js";
import type { Module } from "../../graph/module.js";
import { openTargetOf } from "../../graph/targets.js";
import type { Edit } from "./change.js";
import type { Obstacle } from "./obstacle.js";
import type { Reason } from "./options.js";

export const componentReasons = {
  "component-syntax": {
    message: "The change also needs `{text}`, which the component's framework reads by its spelling",
    wayOut: "Write the use out in full, or convert this by hand",
  },
  "may-be-ref": {
    message: "`{text}` may be a ref, which Vue's template would unwrap once it is a variable",
    wayOut: "Take the member in `<script setup>`, and use that variable in the template",
  },
  island: {
    message: "Astro also loads `{name}` apart from this page, where it would lose the load effects of `{specifier}`",
    wayOut: "Import those effects in the component itself, or move them out of the barrel",
  },
} satisfies Record<string, Reason>;

/** A ref can be none of these. */
const NEVER_OF_REF = /^(?:call|optional-call|new|tag|type|typeof|doc|link)$/;

function mayBeRef(graph: Graph, module: Module, request: Request, name: string): boolean {
  if (graph.targetOf(module, request).kind === "builtin") return false;
  const member = memberOf(graph, module, request, name);
  const origin = member.status === "present" ? member.route?.origin : undefined;
  if (!origin) return true;
  if (origin.kind === "namespace") return false;
  if (origin.kind === "outside") return origin.target.kind !== "builtin" && origin.target.kind !== "asset";
  const { value, reassigned } = entryOf(origin);
  if (value.kind !== "unknown" && value.kind !== "imported" && reassigned === undefined) return false;
  // Only Vue makes refs, so a module has to import it or have it imported automatically.
  const { requests, free } = origin.module.facts;
  return (
    requests.some(({ typeOnly }) => !typeOnly) ||
    free.some((name) => /^(?:Vue|computed|ref|use[A-Z]\w*|\w+Refs?)$/.test(name))
  );
}

/** The uses in a Vue template whose member could not become a variable. */
const refUsesOf = perKey((graph, module: Module): Use[] =>
  module.facts.requests.flatMap((request) =>
    request.bindings.flatMap(({ uses }) =>
      uses.filter(({ unwraps, member, pattern }) => {
        if (!unwraps || (member && NEVER_OF_REF.test(member.role))) return false;
        const members = member ? [member] : (pattern?.properties ?? []);
        return members.some(({ name }) => mayBeRef(graph, module, request, name));
      }),
    ),
  ),
);

/** What speaks against replacing a span of a module. */
export function obstacleInComponent(
  graph: Graph,
  module: Module,
  { start, end }: Span,
): Obstacle<keyof typeof componentReasons> | undefined {
  const { component } = module.facts;
  if (!component) return undefined;
  const about = (span: Span) => ({ cause: module.at(span), details: { text: module.textOf(span).split(/\r?\n/)[0] } });
  const fixed = component.fixed.find((span) => start < span.end && (span.start < end || span.start === start));
  if (fixed) return { reason: "component-syntax", ...about(fixed) };
  const refs = refUsesOf(graph, module).map((use) => use.member ?? use);
  const ref = refs.find((span) => start <= span.start && span.end <= end);
  return ref && { reason: "may-be-ref", ...about(ref) };
}

/** An island is loaded from the module that its import names. No other import of the page can keep an effect for it. */
export function obstacleForIsland(graph: Graph, edit: Edit): Obstacle<keyof typeof componentReasons> | undefined {
  const { module } = edit;
  const islands = module.facts.component?.islands;
  if (!islands?.length || (edit.kind !== "relink" && edit.kind !== "repoint")) return undefined;
  const { request } = edit;
  const before = openTargetOf(graph, module, request);
  const countEffects = (target: Target) => (target.kind === "module" ? loadOrderOf(graph).of(target).length : 0);
  const moves = edit.kind === "relink" ? edit.add : [{ ...edit, bindings: request.bindings }];
  for (const { specifier, target, bindings } of moves) {
    const name = bindings.find(({ local }) => local !== undefined && islands.includes(local))?.local;
    if (!name || !before || specifier === request.specifier) continue;
    // A second default in one statement is written `default as B`, which Astro's compiler takes for an export `B`.
    const joined = module.facts.requests
      .filter((each) => each.specifier === specifier)
      .flatMap((each) => each.bindings);
    const isDefault = ({ imported }: { imported: string }) => imported === "default";
    if (bindings.some(isDefault) && [...joined, ...bindings].filter(isDefault).length > 1)
      return { reason: "component-syntax", cause: module.at(request), details: { text: name } };
    if (countEffects(before) > (target ? countEffects(graph.fileAt(target)) : 0))
      return { reason: "island", cause: module.at(request), details: { name, specifier: request.specifier } };
  }
  return undefined;
}
