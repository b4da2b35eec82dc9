// Every place where a file touches `module.exports`.
import { type Span, withoutGuard } from "../../../src/sdk/index.js";
import type { Node, Requests, Tree } from "../../../src/sdk/syntax.js";
import { keyOf, parentOf, roleOf, spanOf, timingOf } from "../../../src/sdk/syntax.js";
import { type AssignmentNode, assignmentTo, chainAround, linksWhile, statementAround } from "./assignments.js";
import { type AssignedValue, assignedValueOf, constantAt, startOfValue } from "./exported-values.js";
import { referencesInCode } from "./loader.js";
import { type PlainExports, plainExportsOf } from "./plain-exports.js";

/** `module.exports`, `exports` or the top-level `this`. */
export interface ExportsReference extends Span {
  /** `{ exports }` */
  isShorthand: boolean;
}

/** A top-level statement such as `exports = module.exports = value` or `var app = module.exports = value`. */
export interface ExportsAssignment {
  statement: Span;
  /** From the first of the targets to the value. */
  targets: Span;
  /** The constant that the statement declares. */
  declared?: string;
  value: AssignedValue;
}

export interface ExportsSyntax {
  /** Those that are not among the targets of `assignment`. */
  references: ExportsReference[];
  /** Present if one top-level statement sets `module.exports`, and nothing else does. */
  assignment?: ExportsAssignment;
  /** The end of the last assignment to `module.exports`, however that is written. */
  replacedUntil?: number;
  /** Statements that do nothing once both names are one variable: `exports = module.exports`. */
  redundant: Span[];
  /** Present if the exports are a fixed list of names, each set once. */
  plain?: PlainExports;
  /** The constant that a member is set to, by the start of the top-level assignment or the property that does so. */
  constants: Map<number, string>;
  /** Where a function replaces `module.exports`. */
  replacedLater?: number;
  /** Where `exports` is used although it is another object than `module.exports`. */
  split?: number;
}

function soleAssignmentOf(all: readonly AssignmentNode[], objects: ReadonlySet<Node>, requests: Requests) {
  const { tree } = requests;
  const [first] = all[0] ? chainAround(all[0]) : [];
  const links = first ? linksWhile(first, (node) => objects.has(node)) : [];
  const last = links.at(-1);
  const around = first && statementAround(first, tree);
  if (!around || !last || links.length !== all.length) return undefined;
  const end = startOfValue(tree.text, last.left.end);
  const assignment = {
    ...around,
    targets: { start: first.start, end },
    value: assignedValueOf(last.right, end, requests),
  };
  return { assignment, node: last.right, targets: links.map(({ left }) => left as Node) };
}

/** TypeScript's `export = value`. */
function exportEqualsOf(requests: Requests): ReturnType<typeof soleAssignmentOf> {
  const { program, text } = requests.tree;
  const statement = program.body.find((each) => each.type === "TSExportAssignment");
  if (!statement) return undefined;
  const end = startOfValue(text, statement.start + "export".length);
  const value = assignedValueOf(statement.expression, end, requests);
  const assignment = { statement: spanOf(statement), targets: { start: statement.start, end }, value };
  return { assignment, node: statement.expression, targets: [] };
}

/** A reference whose object is not the one that `module.exports` holds at that time. */
function splitOf(
  aliases: readonly Node[],
  assignments: readonly AssignmentNode[],
  isResynced: boolean,
): Node | undefined {
  const isAlias = (node: Node) => aliases.includes(node);
  const chains = assignments.map((each) => chainAround(each).flatMap(({ left, right }) => [left as Node, right]));
  const lone = chains.find((chain) => !chain.some(isAlias));
  const own = assignments.find((each, index) => isAlias(each.left) && !chains[index]?.some(isModuleExports));
  if (own) return own;
  if (assignments.length === 0) return undefined;
  return aliases.find((node) => node.type === "ThisExpression" || (lone && !isResynced));
}

const isModuleExports = (node: Node): boolean =>
  node.type === "MemberExpression" &&
  keyOf(node) === "exports" &&
  node.object.type === "Identifier" &&
  node.object.name === "module";

function constantsOf(whole: Node | undefined, requests: Requests): Map<number, string> {
  const expressions = requests.tree.program.body.flatMap((each) =>
    each.type === "ExpressionStatement" ? each.expression : [],
  );
  const constants = new Map<number, string>();
  for (const node of [...(whole?.type === "ObjectExpression" ? whole.properties : []), ...expressions]) {
    const value = node.type === "Property" ? node.value : node.type === "AssignmentExpression" ? node.right : undefined;
    const constant = value && constantAt(value, requests);
    if (constant) constants.set(node.start, constant.name);
  }
  return constants;
}

export function exportsSyntaxOf(tree: Tree, requests: Requests): ExportsSyntax {
  const viaModule = referencesInCode(tree, "module").map(parentOf).filter(isModuleExports);
  const viaThis = tree.walk.receivers.filter(({ owner }) => owner === tree.program).map(({ node }) => node);
  const aliases = [...referencesInCode(tree, "exports"), ...viaThis];
  const objects = new Set([...viaModule, ...aliases].sort((a, b) => a.start - b.start));

  const all = [...objects].flatMap((node) => assignmentTo(node) ?? []);
  const idle = all.filter((each) => objects.has(each.right) && parentOf(each).parent === tree.program);
  const assignments = all.filter((each) => !idle.includes(each));
  for (const { left, right } of idle) for (const node of [left, right]) objects.delete(node);
  const sole = exportEqualsOf(requests) ?? soleAssignmentOf(assignments, objects, requests);
  for (const target of sole?.targets ?? []) objects.delete(target);
  const isEarly = (node: Node) => sole && node.start < sole.node.end && timingOf(node) !== "later";
  const assignment = [...objects].some(isEarly) ? undefined : sole;
  if (!assignment) for (const target of sole?.targets ?? []) objects.add(target);

  const isResynced = idle.some(({ left, start }) => aliases.includes(left) && start >= (assignments.at(-1)?.end ?? 0));
  const isWhole = assignment !== undefined || assignments.length === 0;
  return {
    references: [...objects].map((node) => ({ ...spanOf(node), isShorthand: roleOf(node) === "shorthand" })),
    assignment: assignment?.assignment,
    replacedUntil: assignments.at(-1)?.end ?? sole?.node.end,
    redundant: idle.map((each) => withoutGuard(tree.text, parentOf(each))),
    plain: isWhole ? plainExportsOf([...objects], assignment, requests) : undefined,
    constants: constantsOf(sole?.node, requests),
    replacedLater: assignments.find((each) => timingOf(each) === "later")?.start,
    split: splitOf(aliases, assignments, isResynced)?.start,
  };
}
