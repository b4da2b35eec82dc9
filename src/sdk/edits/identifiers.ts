const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof var void while with yield`.split(/\s+/),
);

const IMPLICIT = new Set("require module exports __dirname __filename __esModule undefined NaN Infinity".split(" "));

/** CommonJS and compiled code use this name without the source showing it. */
export const isImplicit = (name: string): boolean => IMPLICIT.has(name);

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

/** It can follow a dot, or be a key or an exported name, without quotes. */
export const isIdentifierName = (name: string): boolean => IDENTIFIER.test(name);

/** It can be a variable in strict code. */
export const isBindable = (name: string): boolean => isIdentifierName(name) && !RESERVED.has(name);

/** In a type these are keywords, whatever is in scope. */
const TYPE_KEYWORDS = new Set(
  "abstract any asserts bigint boolean empty infer intrinsic keyof mixed never number object readonly string symbol unique unknown".split(
    " ",
  ),
);

/** Whether a name can stand where a variable is used: a JSX tag needs a capital, and no type can be called `string`. */
export const suits = (name: string, usedAs: { tag?: boolean; type?: boolean } | undefined): boolean =>
  !(usedAs?.tag && /^[a-z]/.test(name)) && !(usedAs?.type && TYPE_KEYWORDS.has(name));

/** `format-date` becomes `formatDate`. A reserved word stays as it is. */
export function toIdentifier(text: string): string {
  if (isIdentifierName(text)) return text;
  const joined = text
    .replace(/^[^\p{ID_Continue}$]+/u, "")
    .replace(/[^\p{ID_Continue}$]+(\p{ID_Continue}?)/gu, (_, letter: string) => letter.toUpperCase());
  return isIdentifierName(joined) ? joined : `_${joined}`;
}

/** What to call the module at a path or a specifier: `./string-tools/index.js` gives `stringTools`. */
export function nameForModule(path: string): string {
  const stem = path.replace(/(?:[\\/]index)?(?:(?:\.d)?\.(?:[cm]?[jt]sx?|json|vue|svelte|astro|mdx))?$/, "");
  return toIdentifier(stem.split(/[\\/:]/).at(-1) || "module");
}
