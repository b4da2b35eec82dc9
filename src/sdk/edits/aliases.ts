// What to call a member of a namespace where its own name is taken.
import { toIdentifier } from "./identifiers.js";

/** React's compiler, its linter and fast refresh all know a hook by this. */
export const isHookName = (name: string): boolean => /^use[A-Z0-9]/.test(name);

const wordsOf = (name: string): string[] =>
  (name.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}\p{N}]+/gu) ?? []).map((word) => word.toLowerCase());

const capitalized = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

/**
 * The member's name, qualified by the object's and in the member's own case: `shapesArea`, `ShapesCircle`,
 * `SHAPES_UNIT`, `useStoreItems`. Where that would stutter, as `parseParseRows` does, it is `importedParseRows`.
 */
export function aliasFor(object: string, member: string): string {
  // A leading `$` goes, since Svelte would take the alias for a store's value.
  const [, underscores = "", name = ""] = /^(_*)\$*(.*)$/s.exec(toIdentifier(member)) ?? [];
  const singular = (word: string) => word.replace(/s$/, "");
  const own = wordsOf(name).map(singular);
  const fresh = wordsOf(object).filter((word) => !own.includes(singular(word)));
  const words = fresh.length > 0 ? fresh : ["imported"];
  const qualifier = words.map(capitalized).join("");
  if (isHookName(name)) return `${underscores}use${qualifier}${name.slice(3)}`;
  if (/^\p{Lu}[\p{Lu}\d_]+$/u.test(name)) return `${underscores}${words.join("_").toUpperCase()}_${name}`;
  const start = /^\p{Lu}/u.test(name) ? qualifier : qualifier.charAt(0).toLowerCase() + qualifier.slice(1);
  return underscores + start + capitalized(name);
}
