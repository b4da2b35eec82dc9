// Words in code that has no syntax tree of its own, such as a string for `eval` or an `onclick` attribute.

export interface Word {
  name: string;
  start: number;
  /** It looks assigned, as in `name = …`, `name++` or `function name`. */
  writes: boolean;
  /** It follows the dot of an object other than the global one, as in `form.save()`. */
  isMember: boolean;
}

const WORD = /([\p{ID_Start}$_][\p{ID_Continue}$]*)(\s*(?:\+\+|--|[-+*/|&?]{0,2}=(?![=>])))?/gu;

export function wordsIn(code: string, offset = 0): Word[] {
  return [...code.matchAll(WORD)].map(({ 1: name = "", 2: assignment, index }) => {
    const before = code.slice(Math.max(0, index - 12), index);
    const writes = assignment !== undefined || /(?:\+\+|--|\bfunction\s+)$/.test(before);
    const isMember = /(?<!\.|\b(?:globalThis|global|window|self|top|parent|opener|this)\??)\.$/.test(before);
    return { name, start: offset + index, writes, isMember };
  });
}

/** The words in each match of a pattern whose groups capture code. */
export function wordsInMatches(text: string, pattern: RegExp, offset = 0): Word[] {
  return [...text.matchAll(pattern)].flatMap((match) => {
    const code = match.slice(1).find(Boolean);
    return code ? wordsIn(code, offset + match.index + match[0].indexOf(code)) : [];
  });
}
