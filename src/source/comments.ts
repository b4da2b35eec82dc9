// Comments in a stretch of code that has no string or regular expression which could be taken for one.

/** The source of a pattern that matches one comment. */
export const COMMENT = String.raw`\/\/.*|\/\*[\s\S]*?\*\/`;

/** The source of a pattern that matches white space and comments, or nothing. */
export const GAP = String.raw`(?:\s|${COMMENT})*`;

const COMMENTS = new RegExp(COMMENT, "g");

export const commentsIn = (code: string): string[] => (code.includes("/") ? (code.match(COMMENTS) ?? []) : []);

export const withoutComments = (code: string): string => code.replace(COMMENTS, "");

/** Keeps every offset. */
export const blankComments = (code: string): string =>
  code.includes("/") ? code.replace(COMMENTS, (comment) => " ".repeat(comment.length)) : code;
