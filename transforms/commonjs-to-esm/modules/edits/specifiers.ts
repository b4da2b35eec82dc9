// The specifier that an ES module needs for a file, as that file is called after the change.
import { basename } from "node:path";
import { type Import, isRelative, type NewRequest } from "../../../../src/sdk/index.js";
import type { ModuleSelection } from "../selection.js";
import { completionOf, importedPathOf } from "../targets.js";

export type ImportDestination = Pick<NewRequest, "specifier" | "target" | "attributes">;

/** A specifier names TypeScript by its output. */
const outputNameOf = (path: string): string => basename(path).replace(/\.([cm]?)tsx?$/, ".$1js");

function renamed({ graph }: ModuleSelection, { module }: Import, specifier: string, from: string, to: string): string {
  const naming = [basename, outputNameOf].find((nameOf) => specifier.endsWith(`/${nameOf(from)}`));
  if (from === to || !naming) return specifier;
  const spelled = specifier.slice(0, -naming(from).length) + naming(to);
  if (isRelative(specifier)) return spelled;
  // A key of `exports` stays as it is, unless it is a pattern.
  const found = graph.project
    .withMoves(new Map([[from, to]]))
    .resolve(spelled, { path: module.path, loader: "import" });
  return found.kind === "file" ? spelled : specifier;
}

/** Undefined where the specifier cannot be completed. */
export function destinationOf(selection: ModuleSelection, importer: Import): ImportDestination | undefined {
  const { graph, terms, converted } = selection;
  const { module, request } = importer;
  const completed = completionOf(graph, importer);
  if (completed.kind === "incomplete") return undefined;
  const path = importedPathOf(graph, importer);
  const own = path === undefined ? undefined : graph.modules.get(path);
  const target = path && terms.pathOf(path, own !== undefined && converted.has(own));
  const quote = module.text[request.literal.start] === "'" ? "'" : '"';
  return {
    specifier: path && target ? renamed(selection, importer, completed.specifier, path, target) : completed.specifier,
    target,
    attributes: completed.isJson ? `with { type: ${quote}json${quote} }` : undefined,
  };
}
