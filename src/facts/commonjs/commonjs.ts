import type { Requests } from "../imports/requests.js";
import { assignmentTo, dottedName, keyOf, type NodeOf, parentOf, timingOf } from "../scope/nodes.js";
import { roleOf } from "../scope/uses.js";
import type { Shape } from "../types.js";
import { objectOf, ShapeBuilder, type TracedObject } from "./shape.js";

type Assignment = NodeOf<"AssignmentExpression">;

/** esbuild lists its exports in `0 && (module.exports = { … })`, for the lexer's eyes only. */
function isDead({ parent }: Assignment): boolean {
  return (
    parent?.type === "LogicalExpression" &&
    parent.operator === "&&" &&
    parent.left.type === "Literal" &&
    parent.left.value === 0
  );
}

/** What `module.exports` holds once the file has run; undefined if the file does not touch it. */
export const commonJsShapeOf = (requests: Requests): Shape | undefined => moduleExportsOf(requests)?.shape;

/** The object of `module.exports` or of TypeScript's `export =`, with the expressions that are that object. */
export function commonJsObjectOf(requests: Requests): TracedObject | undefined {
  const assigned = requests.tree.program.body.find((statement) => statement.type === "TSExportAssignment");
  return assigned ? objectOf(assigned.expression, requests) : moduleExportsOf(requests);
}

function moduleExportsOf(requests: Requests): TracedObject | undefined {
  const { tree } = requests;
  const inCode = (name: string) =>
    (tree.free.get(name) ?? []).filter(({ context }) => context === "code").map(({ node }) => node);
  const modules = inCode("module");
  const viaModule = modules
    .map(parentOf)
    .filter((node) => node.type === "MemberExpression" && keyOf(node) === "exports");
  const viaThis = tree.walk.receivers.filter(({ owner }) => owner === tree.program).map(({ node }) => node);
  const viaExports = [...inCode("exports"), ...(tree.language === "ts" ? [] : viaThis)];
  const leak = modules.find((node) => /read|argument/.test(roleOf(node)) && parentOf(node).type !== "BinaryExpression");
  const first = viaModule[0] ?? viaExports[0] ?? leak;
  if (!first) return undefined;

  const assignments = viaModule.flatMap((node) => assignmentTo(node) ?? []).filter((each) => !isDead(each));
  const last = assignments.findLast((assignment) => timingOf(assignment) === "always");
  const effective = assignments.filter(({ start }) => start >= (last?.start ?? 0));
  const builder = new ShapeBuilder(requests, effective[0] ?? first);
  if (leak) builder.loseTrack(leak);
  for (const assignment of effective) {
    builder.become(assignment.right);
    if (timingOf(assignment) === "later") builder.loseTrack(assignment);
    // var api = (module.exports = {})
    if (parentOf(assignment).type === "VariableDeclarator") builder.track(assignment);
  }

  // Once `module.exports` is replaced, `exports` is another object, unless it is assigned along with it.
  const isRebound = viaExports.some((node) => assignmentTo(node));
  const isSame = !last || isRebound || dottedName(last.right) === "exports";
  const mentions = [...viaModule, ...(isSame ? viaExports : [])].sort((a, b) => a.start - b.start);
  for (const node of mentions) {
    const isOverwritten = last !== undefined && node.start < last.start && timingOf(node) !== "later";
    if (assignmentTo(node)) {
      if (assignments.length === 0) builder.loseTrack(node);
    } else if (!isOverwritten) builder.track(node);
  }

  const shape = builder.finish();
  if (effective.length > 1) for (const entry of shape.entries) if (entry.kind === "member") entry.conditional = true;
  return { shape, mentions: builder.mentions };
}
