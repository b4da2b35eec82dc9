// What the uses of a binding say about the value that its author had in mind.

import { type ExportedValue, finalRole, isErased, type Module, type Use } from "../../src/sdk/index.js";

const textBefore = ({ text }: Module, { start }: Use): string => text.slice(Math.max(0, start - 40), start);

/** It is called, constructed, extended or rendered. */
export const isInvocation = (module: Module, use: Use): boolean =>
  use.role === "call" ||
  use.role === "new" ||
  use.role === "tag" ||
  (use.role === "read" && /\bextends\s+$/.test(textBefore(module, use)));

/** Its members are listed, or picked by a key. */
export const isEnumeration = (module: Module, use: Use): boolean =>
  use.role === "computed" ||
  (use.role === "inspect" && /(?:\b(?:keys|values|entries)\(|\.\.\.|\bin)\s*$/.test(textBefore(module, use)));

/** Whether a value could serve these uses. */
export function suits(module: Module, uses: readonly Use[], { kind }: Pick<ExportedValue, "kind">): boolean {
  if (kind === "type") return uses.every((use) => isErased(finalRole(use)) || use.role === "export");
  const isData = kind === "object" || kind === "primitive" || kind === "instance";
  // A Vue component is an object, and is rendered all the same.
  return !isData || !uses.some((use) => use.role !== "tag" && isInvocation(module, use));
}
