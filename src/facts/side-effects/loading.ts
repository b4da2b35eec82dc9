import type { Span } from "../../source/position.js";
import type { Requests } from "../imports/requests.js";
import { isFunction, keyOf, type Node, parentOf, timingOf, unwrap, wrapped } from "../scope/nodes.js";
import type { Tree } from "../scope/tree.js";
import { SETTLED_GLOBALS } from "./accesses.js";
import { definitionsIn } from "./definitions.js";
import { EffectFinder } from "./effects.js";
import { dormantFunctionAround, HandoffTracer } from "./handoffs.js";
import { forEachMention, type ModulePart, partsOf } from "./mentions.js";
import type { EagerRead, Handoff, LoadEffect, Loading, Mention } from "./types.js";
import { calledBy, type FileValues } from "./values.js";

/** Most of a file is functions that nothing runs where they stand, and constants. */
function isDormant(node: Node): boolean {
  const value = node.type === "VariableDeclarator" && node.id.type === "Identifier" && node.init ? node.init : node;
  return isFunction(value) || value.type === "Literal";
}

function eagerReadsOf(values: FileValues, parts: readonly ModulePart[], calling: ReadonlySet<ModulePart>): EagerRead[] {
  const reads = new Map<Mention, EagerRead>();
  // The mentions inside one function all go where that function goes.
  const traced = new Map<Node, Handoff[] | undefined>();
  const handoffsOf = (node: Node, { names }: ModulePart) => {
    const start = dormantFunctionAround(node) ?? node;
    if (!traced.has(start)) {
      const tracer = new HandoffTracer(values, names);
      traced.set(start, tracer.trace(start) ? tracer.handoffs : undefined);
    }
    return traced.get(start);
  };
  forEachMention(values.requests, parts, (mention, node, part, isMetadata) => {
    if (isMetadata) {
      reads.set(`@${mention}`, { mention, start: node.start, runs: false, called: false, certain: false, isMetadata });
      return;
    }
    const hasCall = calling.has(part);
    const timing = timingOf(node);
    if (timing === "later" && !hasCall) return;
    const read = reads.get(mention) ?? {
      mention,
      start: node.start,
      runs: false,
      called: false,
      certain: false,
      isDeferred: true,
    };
    if (timing !== "later") read.isDeferred = undefined;
    const access = parentOf(node);
    const isMember = access.type === "MemberExpression" && access.object === node;
    // Reading a member may run a getter.
    const mayGet = isMember && keyOf(access) !== "prototype" && parentOf(access).type !== "AssignmentExpression";
    if ((hasCall || mayGet) && (!read.runs || read.handoffs)) {
      const handoffs = mayGet && timing !== "later" ? undefined : handoffsOf(node, part);
      read.handoffs = handoffs && [...new Set([...(read.handoffs ?? []), ...handoffs])];
      read.runs = true;
    }
    const value = wrapped(mention.includes(".") ? access : node);
    read.called ||= calledBy(parentOf(value)) === unwrap(value);
    read.certain ||= timing === "always";
    reads.set(mention, read);
  });
  return [...reads.values()].sort((a, b) => a.start - b.start);
}

/** An `import()` that runs at load is an effect, or stands in one such as `(async () => { … })()`. */
function awaitedImportsOf({ byNode }: Requests, effects: readonly LoadEffect[]): Span[] {
  const awaited: Span[] = [];
  for (const [node, { kind, start, end }] of byNode) {
    const isAwaited = kind === "dynamic" && parentOf(wrapped(node)).type === "AwaitExpression";
    if (isAwaited && effects.some((effect) => effect.start <= start && end <= effect.end)) awaited.push({ start, end });
  }
  return awaited;
}

export function loadingOf(tree: Tree, requests: Requests): Loading {
  const finder = new EffectFinder(requests);
  const effects: LoadEffect[] = [];
  const parts = partsOf(tree, isDormant);
  const calling = new Set<ModulePart>();
  for (const part of parts) {
    finder.log.sawCall = false;
    for (const effect of finder.ofStatement(part.node)) effects.push(effect);
    if (finder.log.sawCall) calling.add(part);
  }
  const readsGlobals = [...tree.free].some(
    ([name, references]) =>
      !SETTLED_GLOBALS.test(name) &&
      references.some(({ node, context }) => context === "code" && timingOf(node) !== "later"),
  );
  const observed = finder.log.takeObserved();
  return {
    effects,
    reads: eagerReadsOf(finder.ownership, parts, calling),
    observed,
    awaits: finder.log.sawAwait,
    awaitedImports: awaitedImportsOf(requests, effects),

    readsGlobals: readsGlobals || observed.some(({ root }) => root === "global"),
    definitions: effects.some(({ unless }) => unless) ? definitionsIn(tree, requests) : undefined,
  };
}
