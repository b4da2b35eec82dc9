// Finding one's way in a text by its lines.

/** Each with its break. */
export const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

/** The match of a sticky pattern at an offset. */
export function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

/** The end of a sticky pattern's match at an offset, or that offset. */
export const skipAt = (pattern: RegExp, text: string, offset: number): number =>
  offset + (matchAt(pattern, text, offset)?.[0].length ?? 0);

/** Past the `//` comment that follows an offset, if one does. */
export const pastComment = (text: string, offset: number): number => skipAt(/[ \t]*\/\/.*/y, text, offset);

/** Where the next line starts, unless code follows the offset on this one. */
export function nextLineAfter(text: string, offset: number): number | undefined {
  const next = skipAt(/[ \t]*(?:\/\/.*)?\r?\n/y, text, offset);
  return next > offset ? next : undefined;
}

/** The offset at which the line around an offset starts. */
export const lineStartOf = (text: string, offset: number): number =>
  offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;

/** Where the line's break begins. */
export function lineEndOf(text: string, offset: number): number {
  const end = text.indexOf("\n", offset);
  return end < 0 ? text.length : end > offset && text[end - 1] === "\r" ? end - 1 : end;
}

/** The blanks that the line at an offset starts with. */
export const indentAt = (text: string, offset: number): string =>
  /^[ \t]*/.exec(text.slice(lineStartOf(text, offset), offset))?.[0] ?? "";

/** The break that ends the line at an offset, or else the one before it. A file may mix them. */
export function newlineAt(text: string, offset: number): string {
  const next = text.indexOf("\n", offset);
  return text[(next < 0 ? text.lastIndexOf("\n") : next) - 1] === "\r" ? "\r\n" : "\n";
}
