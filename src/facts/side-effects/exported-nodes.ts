// The functions and classes that a file exports, also where a compiler has written it: as CommonJS, or with decorators.
import { contains } from "../../source/position.js";
import { commonJsShapeOf } from "../commonjs/commonjs.js";
import type { Requests } from "../imports/requests.js";
import {
  dottedName,
  forEachChild,
  immediateCallOf,
  isFunction,
  type Node,
  parentOf,
  timingOf,
  unwrap,
} from "../scope/nodes.js";
import type { Tree } from "../scope/tree.js";
import { roleOf } from "../scope/uses.js";
import type { Span } from "../types.js";
import { behaviourOf } from "./behaviours.js";
import { EffectFinder } from "./effects.js";
import { partsOf } from "./mentions.js";
import type { Behaviour, Condition } from "./types.js";
import { calledBy, type FileValues, MAX_STEPS, returnsOf } from "./values.js";

/** The key of the value that is assigned to `module.exports`. A top-level name is its own key. */
export const WHOLE_EXPORTS = "module.exports";

export const keyOfMember = (name: string): string => `exports.${name}`;

interface ExportedNode {
  value: Node;
  /** Compiled decorators of a class. Each could return another class. */
  decorators: Node[];
}

/** `X = X_1 = __decorate([a, b], X)` */
function decorationIn(expression: Node): { decorators: Node[]; target: Node } | undefined {
  let node = unwrap(expression);
  while (node.type === "AssignmentExpression") node = unwrap(node.right);
  if (node.type !== "CallExpression" || !/(?:^|\.)__decorate$/.test(dottedName(node.callee))) return undefined;
  const [list, target, key] = node.arguments;
  if (list?.type !== "ArrayExpression" || !target || key) return undefined;
  const isOfMember = (each: Node) => /(?:^|\.)__(?:metadata|param)$/.test(dottedName(calledBy(each) ?? each));
  return { decorators: list.elements.flatMap((each) => (each && !isOfMember(each) ? each : [])), target };
}

function nodeBehind(expression: Node, values: FileValues): ExportedNode {
  const decorators: Node[] = [];
  let node = expression;
  for (let steps = 0; steps < MAX_STEPS; steps++) {
    node = values.definitionOf(node);
    const variable = values.requests.tree.variableOf(node);
    const [first, ...later] = (variable && values.sourcesOf(variable)) ?? [];
    const decorations = (first ? later : [node]).map(decorationIn);
    const wrapper = calledBy(node);
    if (decorations.length > 0 && decorations.every((each) => each !== undefined)) {
      decorators.push(...decorations.flatMap((each) => each.decorators));
      node = first ?? decorations[0]?.target ?? node;
    } else if (node.type === "AssignmentExpression" && node.operator === "=") node = node.right;
    // An ES5 class: `(function () { function A() {} return A; })()`
    else if (wrapper && isFunction(wrapper) && immediateCallOf(wrapper) && values.resultOf(wrapper))
      node = values.resultOf(wrapper) as Node;
    else break;
  }
  return { value: node, decorators };
}

function nodeAt(root: Node, span: Span): Node {
  let found = root;
  forEachChild(root, (child) => {
    if (contains(child, span)) found = nodeAt(child, span);
  });
  return found;
}

function commonJsValuesIn(requests: Requests): Map<string, Node | undefined> {
  const { tree } = requests;
  const found = new Map<string, Node | undefined>();
  for (const entry of tree.free.has("module") || tree.free.has("exports")
    ? (commonJsShapeOf(requests)?.entries ?? [])
    : []) {
    if (entry.kind !== "member") continue;
    const node = nodeAt(tree.program, entry);
    const value = node.type === "Property" ? node.value : node;
    const isSettled = !entry.conditional && entry.reassigned === undefined;
    const [gotten] = entry.live && isFunction(value) ? returnsOf(value) : [];
    found.set(keyOfMember(entry.name), isSettled ? (entry.live ? gotten : value) : undefined);
  }
  const assignments = (tree.free.get("module") ?? [])
    .map(({ node }) => parentOf(node))
    .filter((access) => dottedName(access) === WHOLE_EXPORTS && roleOf(access) === "write");
  const [only, other] = assignments;
  if (only && !other && timingOf(only) === "always") found.set(WHOLE_EXPORTS, parentOf(only));
  return found;
}

export function exportedNodesIn(values: FileValues): Map<string, ExportedNode> {
  const { tree } = values.requests;
  const found = new Map<string, ExportedNode>();
  for (const { node, names } of partsOf(tree)) {
    if (node.type === "ExpressionStatement") continue;
    for (const name of names)
      found.set(name, nodeBehind(tree.top.variables?.get(name)?.identifiers[0] ?? node, values));
  }
  for (const [key, node] of commonJsValuesIn(values.requests)) if (node) found.set(key, nodeBehind(node, values));
  return found;
}

/** The behaviours of a file that may be compiled, by key. */
export function behavioursIn(_tree: Tree, requests: Requests): Map<string, Behaviour> {
  const finder = new EffectFinder(requests);
  const behaviours = new Map<string, Behaviour>();
  for (const [key, { value, decorators }] of exportedNodesIn(finder.ownership)) {
    const callees = decorators.map((decorator) => finder.ownership.calleeOf(decorator));
    if (!callees.every((callee) => callee !== undefined)) continue;
    const behaviour = behaviourOf(value, finder);
    behaviour.pureIf?.push(...callees.map((callee): Condition => ({ kind: "void", call: { ...callee, args: [] } })));
    behaviours.set(key, behaviour);
  }
  return behaviours;
}
