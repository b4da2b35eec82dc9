import type { Requests } from "../imports/requests.js";
import type { Node } from "../scope/nodes.js";
import { parentOf, wrapped } from "../scope/nodes.js";
import type { Tree } from "../scope/tree.js";
import { callBehaviourOf } from "./behaviours.js";
import { EffectFinder } from "./effects.js";
import { forEachMention, partsOf } from "./mentions.js";
import type { Definition } from "./types.js";

const isInExport = ({ parent }: Node): boolean => parent?.type.includes("Export") === true;

function define(name: string, node: Node, finder: EffectFinder): Definition {
  const variable = finder.requests.tree.top.variables?.get(name);
  const declared = variable?.identifiers[0];
  const statement = node.type === "VariableDeclarator" ? parentOf(node) : node;
  const isExported =
    !variable || isInExport(statement) || variable.references.some((each) => isInExport(wrapped(each.node)));
  const definition: Definition = {
    name,
    mentions: [],
    // Only what is exported can be called by another module.
    ...(isExported ? callBehaviourOf(finder.ownership.definitionOf(declared ?? node), finder) : undefined),
  };
  if (node.type === "FunctionDeclaration") definition.hoisted = "function";
  else if (node.parent?.type === "VariableDeclaration" && node.parent.kind === "var") definition.hoisted = "var";
  return definition;
}

/** Read only when asked for: it goes through every function, and matters only for a module that is in a cycle or called during loading. */
export function definitionsIn(tree: Tree, requests: Requests): Definition[] {
  const finder = new EffectFinder(requests);
  const parts = partsOf(tree);
  const definitions = new Map<string, Definition>();
  for (const { node, names } of parts) {
    if (node.type === "ExpressionStatement") continue;
    for (const name of names) if (!definitions.has(name)) definitions.set(name, define(name, node, finder));
  }
  const kept = new Set<string>();
  forEachMention(requests, parts, (mention, _node, { names }) => {
    for (const name of names)
      if (kept.size < kept.add(`${name} ${mention}`).size) definitions.get(name)?.mentions.push(mention);
  });
  return [...definitions.values()];
}
