// Lodash and Underscore put their functions on a wrapper as they load as a whole, and `_(list).map(…)` calls them there.
// `lodash/chain` gives a wrapper without them. In `lodash-es` they are added by a module that a bundler is told it may drop.

const LIBRARY = /^(?:lodash|lodash-es|underscore)$/;
const SINGLE_FILE = /^(?:lodash|underscore)$/;
const NEEDS_WRAPPER = new Set(["chain", "mixin", "runInContext", "noConflict"]);

/** Whether calling the module's default starts a chain that `destination` would not serve as before. */
export const startsChain = (subject: string, destination = ""): boolean =>
  LIBRARY.test(subject) && !SINGLE_FILE.test(destination);

export const needsWholeLibrary = (subject: string, name: string, destination: string): boolean =>
  NEEDS_WRAPPER.has(name) && startsChain(subject, destination);
