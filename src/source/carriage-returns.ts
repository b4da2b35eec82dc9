// JavaScript ends a line at a CR that no LF follows, as classic Mac OS did.

/** Each such CR becomes an LF. That moves no offset and changes no meaning, even in a template literal. */
export const withLineFeeds = (text: string): string => (text.includes("\r") ? text.replace(/\r(?!\n)/g, "\n") : text);
