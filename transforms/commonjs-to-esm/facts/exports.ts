// Every place where a file touches `module.exports`.
import { type Span, withoutGuard } from "../../../src/sdk/index.js";
import type { Node, Requests, Tree } from "../../../src/sdk/syntax.js";
import { assignmentTo, keyOf, parentOf, roleOf, spanOf, timingOf } from "../../../src/sdk/syntax.js";
import { type AssignmentNode, chainAround, linksWhile, statementAround } from "./assignments.js";
import { type AssignedValue, assignedValueOf, constantAt, startOfValue } from "./exported-values.js";
import { referencesInCode } from "./loader.js";
import { type PlainExports, plainExportsOf } from "./plain-exports.js";

/** `module.exports`, `exports` or the top-level `this`. */
export interface ExportsReference extends Span {
  /** `{ exports }` */
  isShorthand: boolean;
  /** The member that is assigned there. */
  written?: string;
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

/** `var exports = module.exports = …` declares the variable that CommonJS has anyway. */
function redeclarationOf(tree: Tree): { statement: Span; init: Node; references: Node[] } | undefined {
  const variable = tree.top.variables?.get("exports");
  const declarator = variable?.identifiers[0]?.parent;
  const init = declarator?.type === "VariableDeclarator" ? declarator.init : undefined;
  const around = init && statementAround(init, tree);
  if (!variable || !init || !around || !isModuleExports(init.type === "AssignmentExpression" ? init.left : init))
    return undefined;
  const references = variable.references.filter(({ context }) => context === "code").map(({ node }) => node);
  return { statement: around.statement, init, references };
}

function referenceAt(node: Node): ExportsReference {
  const role = roleOf(node);
  const isWritten = role === "member" && roleOf(parentOf(node)) === "write";
  return { ...spanOf(node), isShorthand: role === "shorthand", written: isWritten ? keyOf(parentOf(node)) : undefined };
}

/** Sorts the references to a file's exports into the statements that set them and all others. */
class ExportsReader {
  /** `exports` and the top-level `this`. */
  readonly aliases: Node[];
  readonly objects: Set<Node>;
  readonly assignments: AssignmentNode[];
  readonly redundant: Span[];
  /** A statement after the last assignment makes `exports` the new object too. */
  readonly isResynced: boolean;

  constructor(tree: Tree, redeclaration: ReturnType<typeof redeclarationOf>) {
    const viaModule = referencesInCode(tree, "module").map(parentOf).filter(isModuleExports);
    const viaThis = tree.walk.receivers.filter(({ owner }) => owner === tree.program).map(({ node }) => node);
    this.aliases = [...referencesInCode(tree, "exports"), ...(redeclaration?.references ?? []), ...viaThis];
    this.objects = new Set([...viaModule, ...this.aliases].sort((a, b) => a.start - b.start));

    const all = [...this.objects].flatMap((node) => assignmentTo(node) ?? []);
    const idle = all.filter(
      (each) =>
        this.objects.has(each.right) && statementAround(each, tree) && parentOf(each).type === "ExpressionStatement",
    );
    this.assignments = all.filter((each) => !idle.includes(each));
    for (const { left, right } of idle) for (const node of [left, right]) this.objects.delete(node);
    this.redundant = idle.map((each) => withoutGuard(tree.text, parentOf(each)));
    if (redeclaration && this.objects.delete(redeclaration.init)) this.redundant.push(redeclaration.statement);

    const lastAssigned = this.assignments.at(-1)?.start ?? 0;
    const resyncs = [
      ...idle.filter(({ left }) => this.aliases.includes(left)),
      ...(redeclaration ? [redeclaration.init] : []),
    ];
    this.isResynced = resyncs.some(({ start }) => start >= lastAssigned);
  }
}

export function exportsSyntaxOf(tree: Tree, requests: Requests): ExportsSyntax {
  const redeclaration = redeclarationOf(tree);
  const { aliases, objects, assignments, redundant, isResynced } = new ExportsReader(tree, redeclaration);
  const sole = exportEqualsOf(requests) ?? soleAssignmentOf(assignments, objects, requests);
  const others = [...objects].filter((node) => !sole?.targets.includes(node));
  // What is used before the assignment is another object.
  const whole =
    sole && others.every((node) => node.start >= sole.node.end || timingOf(node) === "later") ? sole : undefined;
  if (whole?.assignment.declared === "exports") {
    whole.assignment.declared = undefined;
    whole.assignment.targets.start = whole.assignment.statement.start;
  }
  const references = whole ? others : [...objects];
  return {
    references: references.map(referenceAt),
    assignment: whole?.assignment,
    replacedUntil: assignments.at(-1)?.end ?? sole?.node.end,
    redundant,
    plain: whole || assignments.length === 0 ? plainExportsOf(references, whole, requests) : undefined,
    constants: constantsOf(sole?.node, requests),
    replacedLater: assignments.find((each) => timingOf(each) === "later")?.start,
    split: splitOf(aliases, assignments, isResynced)?.start,
  };
}
