import type { Tree } from "../../../src/sdk/syntax.js";

/** The offset of the first `@ts-expect-error` comment. */
export const expectedErrorIn = ({ comments }: Tree): number | undefined =>
  comments.find(({ value }) => /^[\s*/]*@ts-expect-error\b/.test(value))?.start;
