// JavaScript ends a line at a CR that no LF follows, as classic Mac OS did. Transforms and the editor know only LF and
// CRLF, so they get a text in which each such CR is an LF. That moves no offset and changes no meaning, even in a
// template literal. The CRs come back when the edits are done.
import { firstAtLeast } from "./position.js";

export const withLineFeeds = (text: string): string => (text.includes("\r") ? text.replace(/\r(?!\n)/g, "\n") : text);

/**
 * Gives an edited text the CRs of `original`. `trace` takes its offsets back there. A line break that was kept gets its
 * old form, and a new one the form that ends the line where it was put, as a file may mix them.
 */
export function restoreCarriageReturns(edited: string, original: string, trace: (offset: number) => number): string {
  const breaks = Array.from(original.matchAll(/\n|\r(?!\n)/g), ({ index }) => index);
  return edited.replace(/(?<!\r)\n/g, (lineFeed, offset: number) => {
    const model = breaks[firstAtLeast(breaks, trace(offset))] ?? breaks.at(-1);
    return model === undefined ? lineFeed : original.charAt(model);
  });
}
