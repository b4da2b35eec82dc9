// The values that other files define: imported helpers, and helpers on the global object.
import { NAMESPACE } from "../../../../src/sdk/index.js";
import { isFunction, parentOf, spanOf } from "../../../../src/sdk/syntax.js";
import type { Definer, InjectionSource } from "../types.js";
import type { Evaluator } from "./evaluator.js";
import { evaluate } from "./expressions.js";
import { exportedNodeOf, helperOfExport } from "./helper-declarations.js";
import type { Frame, Term } from "./terms.js";
import { is, UNKNOWN } from "./terms.js";

function frameOf({ frames, sources }: Evaluator, module: Definer["module"]): Frame {
  const frame = frames.get(module.path) ?? { requests: sources.read(module), values: new Map() };
  frames.set(module.path, frame);
  return frame;
}

/** The value that the file at `path` imports under a name, as the exporting file declares it. */
export function importedValueOf(
  evaluator: Evaluator,
  path: string,
  request: number | InjectionSource,
  name: string,
): Term {
  const origin = evaluator.sources.project.originOf(path, request, name);
  if (!origin) return UNKNOWN;
  const frame = frameOf(evaluator, origin.module);
  const { tree } = frame.requests;
  const node = exportedNodeOf(tree, origin.name);
  if (node && isFunction(node)) evaluator.helpers.push(helperOfExport(node, origin.name, tree));
  return node ? evaluator.withoutEffects(() => evaluate(evaluator, node, frame)) : UNKNOWN;
}

/** Looks behind a term that stands for a module or an export. Any other term is its own definition. */
export function definitionOf(evaluator: Evaluator, term: Term): Term {
  if (is(term, "module")) return importedValueOf(evaluator, term.path, term.request, NAMESPACE);
  if (!is(term, "export") && !is(term, "exports")) return term;
  const { request, isDefault } = term.source;
  const name = is(term, "export") ? term.imported : isDefault ? "default" : NAMESPACE;
  return importedValueOf(evaluator, evaluator.frame.requests.tree.path, request ?? term.source, name);
}

/** The value of `globalThis.importAll = …`, if that is a statement at the top level of some file. */
export function globalValueOf(evaluator: Evaluator, name: string): Term {
  const write = evaluator.sources.project.assignerOf(name);
  if (!write) return undefined;
  const frame = frameOf(evaluator, write.module);
  const statement = frame.requests.tree.program.body.find(({ start }) => start === write.start);
  const node = statement?.type === "ExpressionStatement" ? statement.expression : undefined;
  if (node?.type !== "AssignmentExpression" || node.operator !== "=") return undefined;
  const span = spanOf(parentOf(node));
  evaluator.helpers.push({ path: write.module.path, global: name, span, statement: span, references: [], exports: [] });
  return evaluator.withoutEffects(() => evaluate(evaluator, node.right, frame));
}
