// The expressions that use a name, as a value or as a type. Each gives a string.
import { asTypeOnly, hasNoValue } from "./file.js";

const METADATA = (code) =>
  `[(${code} as any)["design:paramtypes"], [(${code} as any).prototype["design:type"]]].flat().map((type: any) => type?.name ?? "none").join()`;

/** `declare` exports have no value at run time, so they have no row. */
const AS_VALUE = {
  text: (code) => code,
  function: (code) => `${code}()`,
  factory: (code) => `typeof ${code}()`,
  class: (code) => `new ${code}().tag()`,
  decorated: (code) => `new ${code}().tag() + ${METADATA(code)}`,
  enum: (code) => `${code}[${code}.One] + ${code}.Two`,
  "const enum": (code) => `"" + ${code}.Two`,
  companion: (code) => `${code}.brand`,
};

/** These have a member `brand` whose type is their label, so the compiler notices if a name comes to mean another. */
const BRANDED = new Set(["interface", "alias", "class", "decorated", "companion", "declare class"]);

export const isClass = ({ kind }) => kind === "class" || kind === "decorated";
export const isEnum = ({ kind }) => kind === "enum" || kind === "const enum";
export const namesType = (value) => BRANDED.has(value.kind) || isEnum(value);
export const isReadable = (value) => value.kind in AS_VALUE && !hasNoValue(value);

/** A binding, and all that dots lead to from it. */
export function pathsFrom({ code, value }, depth = 0) {
  const members = depth < 2 ? [...(value.members ?? [])] : [];
  const inner = members.flatMap(([name, member]) =>
    pathsFrom({ code: `${code}.${name}`, value: value.isTypeOnly ? asTypeOnly(member) : member }, depth + 1),
  );
  return [{ code, value }, ...inner];
}

export const useAsValue = ({ code, value }) => AS_VALUE[value.kind](code);

/** Undefined for a namespace that only holds types. */
export function useAsType({ code, value }) {
  if (BRANDED.has(value.kind)) return `("${value.label}" satisfies ${code}["brand"])`;
  if (isEnum(value)) return `(1 satisfies ${code})`;
  return value.isType ? undefined : `typeof (0 as unknown as typeof ${code})`;
}
