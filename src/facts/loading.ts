import { type Access, changesIn, SETTLED_GLOBALS } from "./accesses.js";
import { type Definition, definitionsIn } from "./definitions.js";
import { type Effect, EffectFinder } from "./effects.js";
import { forEachMention, type Mention, type Part, partsOf } from "./mentions.js";
import { isFunction, keyOf, type Node, parentOf, timingOf } from "./nodes.js";
import type { Callee } from "./ownership.js";
import type { Requests } from "./requests.js";
import type { Tree } from "./tree.js";

export type { Callee, Definition, Effect, Mention };

/** What a module does, and reads, while it loads. */
export interface Loading {
  effects: Effect[];
  /** In source order. */
  reads: EagerRead[];
  /** The globals and the values of other modules that it reads. */
  observed: Access[];
  changes: Access[];
  /** It reads a global that another module's effect could set, such as `process.env` or a polyfill. */
  readsGlobals: boolean;
  awaits: boolean;
  /** Read ahead if it calls other modules, as it is then likely to be called in turn. */
  definitions?: Definition[];
}

export interface EagerRead {
  mention: Mention;
  start: number;
  /** Its value may be called, so that whatever its definition mentions may be read too. */
  runs: boolean;
  /** It happens on every path. */
  certain: boolean;
}

/** Most of a file is functions that nothing runs where they stand, and constants. */
function isDormant(node: Node): boolean {
  const value = node.type === "VariableDeclarator" && node.id.type === "Identifier" && node.init ? node.init : node;
  return isFunction(value) || value.type === "Literal";
}

function eagerReadsOf(requests: Requests, parts: readonly Part[], calling: ReadonlySet<Part>): EagerRead[] {
  const reads = new Map<Mention, EagerRead>();
  forEachMention(requests, parts, (mention, node, part) => {
    const hasCall = calling.has(part);
    const timing = timingOf(node);
    if (timing === "later" && !hasCall) return;
    const read = reads.get(mention) ?? { mention, start: node.start, runs: false, certain: false };
    const access = parentOf(node);
    const isMember = access.type === "MemberExpression" && access.object === node;
    // Reading a member may run a getter.
    read.runs ||=
      hasCall || (isMember && keyOf(access) !== "prototype" && parentOf(access).type !== "AssignmentExpression");
    read.certain ||= timing === "always";
    reads.set(mention, read);
  });
  return [...reads.values()].sort((a, b) => a.start - b.start);
}

export function loadingOf(tree: Tree, requests: Requests): Loading {
  const finder = new EffectFinder(requests);
  const effects: Effect[] = [];
  const parts = partsOf(tree, isDormant);
  const calling = new Set<Part>();
  for (const part of parts) {
    finder.sawCall = false;
    for (const effect of finder.ofStatement(part.node)) effects.push(effect);
    if (finder.sawCall) calling.add(part);
  }
  const readsGlobals = [...tree.free].some(
    ([name, references]) =>
      !SETTLED_GLOBALS.test(name) &&
      references.some(({ node, context }) => context === "code" && timingOf(node) !== "later"),
  );
  const observed = finder.takeObserved();
  return {
    effects,
    reads: eagerReadsOf(requests, parts, calling),
    observed,
    awaits: finder.sawAwait,
    changes: changesIn(finder.ownership),
    readsGlobals: readsGlobals || observed.some(({ root }) => root === "global"),
    definitions: effects.some(({ callee }) => callee) ? definitionsIn(tree, requests) : undefined,
  };
}
