import type { Access } from "./accesses.js";
import { EffectFinder } from "./effects.js";
import { forEachMention, type Mention, partsOf } from "./mentions.js";
import { isFunction, type Node } from "./nodes.js";
import type { Callee } from "./ownership.js";
import type { Requests } from "./requests.js";
import type { Tree } from "./tree.js";

/** A top-level name of the module's own; an anonymous default export is `default`. */
export interface Definition {
  name: string;
  /** How early it can be read without an error: a function at once, a `var` as undefined. */
  hoisted?: "function" | "var";
  /** What its value may read when it is called. */
  mentions: Mention[];
  /** Present if calling it changes nothing, provided that the same holds for these functions. */
  pureIf?: Callee[];
  /** The shared state on which the result of such a call depends. */
  observed?: Access[];
  /** It is a primitive, an array or a built-in collection. */
  plain?: true;
  /** It is, or was made by, something of another module. */
  from?: Callee;
}

function define(name: string, node: Node, finder: EffectFinder): Definition {
  const { ownership } = finder;
  const definition: Definition = { name, mentions: [] };
  const declared = finder.requests.tree.top.variables?.get(name)?.identifiers[0];
  const value = ownership.definitionOf(declared ?? node);
  if (node.type === "FunctionDeclaration") definition.hoisted = "function";
  else if (node.parent?.type === "VariableDeclaration" && node.parent.kind === "var") definition.hoisted = "var";
  if (isFunction(value) || value.type === "ClassDeclaration" || value.type === "ClassExpression") {
    const callees = finder.ofCalling(value).map(({ callee }) => callee);
    const observed = finder.takeObserved();
    if (callees.every((callee) => callee !== undefined)) Object.assign(definition, { pureIf: callees, observed });
  } else if (ownership.isPlain(value)) definition.plain = true;
  else definition.from = ownership.calleeOf(value);
  return definition;
}

/** A topic: it goes through every function, and matters only for a module that is in a cycle or called during loading. */
export function definitionsIn(tree: Tree, requests: Requests): Definition[] {
  const finder = new EffectFinder(requests);
  const parts = partsOf(tree);
  const definitions = new Map<string, Definition>();
  for (const { node, keepers } of parts) {
    if (node.type === "ExpressionStatement") continue;
    for (const name of keepers) if (!definitions.has(name)) definitions.set(name, define(name, node, finder));
  }
  const kept = new Set<string>();
  forEachMention(requests, parts, (mention, _node, { keepers }) => {
    for (const keeper of keepers)
      if (kept.size < kept.add(`${keeper} ${mention}`).size) definitions.get(keeper)?.mentions.push(mention);
  });
  return [...definitions.values()];
}
