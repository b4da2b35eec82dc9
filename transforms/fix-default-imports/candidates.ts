import { editDistance, type Module, nameForModule } from "../../src/sdk/index.js";
import type { Linkage } from "./linkage.js";

const MAX_LISTED = 8;

const folded = (name: string): string => name.toLowerCase().replaceAll("_", "");

export const isNamedLikeFile = (name: string, module: Module): boolean =>
  folded(name) === folded(nameForModule(module.path));

export const isNear = (a: string, b: string): boolean =>
  editDistance(folded(a), folded(b)) <= Math.min(2, a.length / 3);

/** The names that a module exports besides its default. */
export function exportedNamesOf({ graph, module, request, target }: Linkage): string[] {
  const declarations = graph.declarationsOf(module, request);
  const names = [target, ...(declarations ? [declarations] : [])].flatMap((each) => [...graph.namesOf(each).names]);
  return [...new Set(names)].filter((name) => name !== "default" && name !== "__esModule");
}

/** The end of a message: `default.a` is as near to a name as `a` is, and the nearest come first. */
export function listCandidates(name: string, candidates: readonly string[]): string {
  const ranked = candidates
    .map((text) => ({ text, gap: editDistance(folded(name), folded(text.replace(/^default\./, ""))) }))
    .sort((a, b) => a.gap - b.gap);
  const listed = ranked.slice(0, MAX_LISTED).map(({ text }) => `\`${text}\``);
  const more = ranked.length > MAX_LISTED ? ` and ${ranked.length - MAX_LISTED} more` : "";
  return listed.length > 0 ? `; candidates: ${listed.join(", ")}${more}` : "";
}
