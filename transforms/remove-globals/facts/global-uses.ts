// How a file reaches names that it does not declare: as free names, through the global object, or in text for `eval`.

import { GLOBAL_OBJECTS } from "../../../src/sdk/index.js";
import type { Node, Requests, Tree } from "../../../src/sdk/syntax.js";
import { dottedName, keyOf, partialStringOf, stringOf, unwrap } from "../../../src/sdk/syntax.js";
import type { GlobalUse } from "./free-use.js";
import { useOfName } from "./free-use.js";
import { type AmbientDeclaration, globalDeclarationsOf } from "./global-declarations.js";
import { isAmbient, isGlobalObject, receiverOf } from "./global-object.js";
import { GlobalObjectTracker } from "./global-object-tracker.js";
import { descendantsOf } from "./nodes.js";

export interface GlobalUses extends Pick<GlobalObjectTracker, "uses" | "computed" | "escapes"> {
  /** What the `this` of the top level reaches. It is the global object if the file runs as a classic script. */
  inScript: Pick<GlobalUses, "uses" | "computed">;
  /** The members named on a `this` that callers elsewhere may leave to be the global object. */
  onUnknownThis: GlobalUse[];
  /** Where each direct call of `eval` starts. */
  directEvals: number[];
  /** Members that are read of anything that could be the global object. */
  members: Map<string, number>;
  declarations: AmbientDeclaration[];
}

export function globalUsesOf(tree: Tree, { byVariable }: Requests): GlobalUses {
  const tracker = new GlobalObjectTracker(tree);
  const members = new Map<string, number>();
  const ambient = [...(tree.top.variables?.values() ?? [])].filter(isAmbient);
  for (const reference of [...tree.free.values(), ...ambient.map(({ references }) => references)].flat()) {
    const { node, context } = reference;
    if (!GLOBAL_OBJECTS.includes(node.name)) tracker.uses.push(useOfName(reference));
    else if (context === "code") tracker.follow(node, true);
  }
  const [inScript, unknown] = [new GlobalObjectTracker(tree), new GlobalObjectTracker(tree)];
  for (const { node } of tree.walk.receivers) {
    const receiver = node.type === "ThisExpression" ? receiverOf(node, tree) : "other";
    if (receiver === "global" || receiver === "sometimes") tracker.follow(node, receiver === "global");
    else if (receiver === "script") inScript.follow(node, true);
    else if (receiver === "unknown") unknown.follow(node, false);
  }
  const directEvals: number[] = [];
  for (const node of descendantsOf(tree.program)) {
    if (node.type === "MemberExpression") {
      const [name, variable] = [keyOf(node), tree.variableOf(unwrap(node.object))];
      const isPlain = variable ? byVariable.get(variable)?.binding.braced === false : tree.isGlobal(node);
      if (name !== undefined && !isPlain && !isGlobalObject(node.object, tree))
        members.set(name, members.get(name) ?? node.start);
    } else if (node.type === "CallExpression" || node.type === "NewExpression") {
      const callee = node.callee.type === "SequenceExpression" ? (node.callee.expressions.at(-1) as Node) : node.callee;
      const name = dottedName(callee);
      const [first] = node.arguments;
      if (isGlobalObject(node, tree)) tracker.follow(node, true);
      if (dottedName(node.callee) === "eval") directEvals.push(node.start);
      if (name === "vi.stubGlobal") tracker.byKey(partialStringOf(first, tree), node, true);
      else if (/^(?:eval|Function)$|(?:^|\.)runInThisContext$/.test(name))
        tracker.inText(node, name === "Function" ? node.arguments.at(-1) : first);
      else if (/^set(?:Timeout|Interval)$/.test(name) && stringOf(first) !== undefined) tracker.inText(node, first);
    }
  }
  const { uses, computed, escapes } = tracker;
  return {
    uses: uses.sort((a, b) => a.start - b.start),
    computed,
    escapes,
    directEvals,
    members,
    declarations: globalDeclarationsOf(tree),
    inScript: { uses: inScript.uses, computed: inScript.computed },
    onUnknownThis: unknown.uses,
  };
}

/** What a file's functions would reach on the global object if they were given it as `this`. */
export function receiverUsesOf(tree: Tree): Pick<GlobalUses, "uses" | "computed" | "escapes"> {
  const tracker = new GlobalObjectTracker(tree);
  for (const { node } of tree.walk.receivers) if (node.type !== "Super") tracker.follow(node, false);
  return { uses: tracker.uses, computed: tracker.computed, escapes: tracker.escapes };
}
