// What the uses of a binding say about the value that its author had in mind.

import { type ExportedValue, finalRole, isErased, type Module, type Use } from "../../src/sdk/index.js";
import { useSitesOf } from "./facts/use-sites.js";

export const positionOf = (module: Module, { start }: Use) => module.read(useSitesOf).positions.get(start);

/** It is called, constructed, extended or rendered. A file without the keyword `extends` need not be parsed. */
export const isInvocation = (module: Module, use: Use): boolean =>
  use.role === "call" ||
  use.role === "new" ||
  use.role === "tag" ||
  (use.role === "read" && module.text.includes("extends") && positionOf(module, use) === "superclass");

/** Its members are listed, or picked by a key. */
export const isEnumeration = (module: Module, use: Use): boolean =>
  use.role === "computed" || (use.role === "inspect" && positionOf(module, use) === "enumerated");

/** Whether a value could serve these uses. */
export function suits(module: Module, uses: readonly Use[], { kind }: Pick<ExportedValue, "kind">): boolean {
  if (kind === "type") return uses.every((use) => isErased(finalRole(use)) || use.role === "export");
  const isData = kind === "object" || kind === "primitive" || kind === "instance";
  // A Vue component is an object, and is rendered all the same.
  return !isData || !uses.some((use) => use.role !== "tag" && isInvocation(module, use));
}
