// The values that other files define: imported helpers, and helpers on the global object.
import { NAMESPACE } from "../../../../src/sdk/index.js";
import { isFunction, parentOf, spanOf } from "../../../../src/sdk/syntax.js";
import { aidOfExport, exportedNodeOf, globalAssignmentOf } from "./aids.js";
import type { Folder } from "./evaluator.js";
import { fold } from "./expressions.js";
import type { Frame, Term } from "./terms.js";
import { is, UNKNOWN } from "./terms.js";
import type { DeclaredNames, InjectionSource } from "./types.js";

function frameOf({ frames, sources }: Folder, origin: DeclaredNames): Frame {
  const frame = frames.get(origin.path) ?? { requests: sources.read(origin), values: new Map() };
  frames.set(origin.path, frame);
  return frame;
}

/** The value that the file at `path` imports under a name, as the exporting file declares it. */
export function importedValueOf(folder: Folder, path: string, request: number | InjectionSource, name: string): Term {
  const origin = folder.around.originOf(path, request, name);
  if (!origin) return UNKNOWN;
  const frame = frameOf(folder, origin);
  const { tree } = frame.requests;
  const node = exportedNodeOf(tree, origin.name);
  if (node && isFunction(node)) folder.aids.push(aidOfExport(node, origin.name, tree));
  return node ? folder.aside(() => fold(folder, node, frame)) : UNKNOWN;
}

/** Looks behind a term that stands for a module or an export. Any other term is its own definition. */
export function definitionOf(folder: Folder, term: Term): Term {
  if (is(term, "module")) return importedValueOf(folder, term.path, term.request, NAMESPACE);
  if (!is(term, "export") && !is(term, "exports")) return term;
  const { request, isDefault } = term.source;
  const name = is(term, "export") ? term.imported : isDefault ? "default" : NAMESPACE;
  return importedValueOf(folder, folder.frame.requests.tree.path, request ?? term.source, name);
}

/** The value of `globalThis.importAll = …`, in any file. */
export function globalValueOf(folder: Folder, name: string): Term {
  const origin = folder.around.originOfGlobal(name);
  const frame = origin && frameOf(folder, origin);
  const assignment = frame && globalAssignmentOf(frame.requests.tree, name);
  if (!frame || !assignment) return undefined;
  const statement = spanOf(parentOf(assignment));
  folder.aids.push({ path: origin.path, global: name, span: statement, statement, references: [], exports: [] });
  return folder.aside(() => fold(folder, assignment.right, frame));
}
