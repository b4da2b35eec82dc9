// Lodash and Underscore put their functions on a wrapper as they load as a whole, and `_(list).map(…)` calls them there.
// `lodash/chain` gives a wrapper without them. In `lodash-es` they are added by a module that a bundler is told it may drop.
import { NAMESPACE } from "../../src/sdk/index.js";
import type { Source } from "./source.js";

const LIBRARY = /^(?:lodash|lodash-es|underscore)$/;
const SINGLE_FILE = /^(?:lodash|underscore)$/;
const NEEDS_WRAPPER = new Set(["chain", "mixin", "runInContext", "noConflict"]);
const TAKES_PLACEHOLDER = /^(?:bind|bindKey|curry|curryRight|partial|partialRight)$/;

/** Whether calling the module's default starts a chain that `destination` would not serve as before. */
export const startsChain = (subject: string, destination = ""): boolean =>
  LIBRARY.test(subject) && !SINGLE_FILE.test(destination);

/** In `partial(f, _, 1)` the library itself marks a gap, which only its own `partial` recognises. */
const passesLibrary = ({ module, request }: Source): boolean =>
  module.facts.requests
    .flatMap(({ specifier, bindings }) => (specifier === request.specifier ? bindings : []))
    .some(
      ({ imported, uses }) =>
        (imported === "default" || imported === NAMESPACE) && uses.some(({ role }) => role === "argument"),
    );

export const needsWholeLibrary = (source: Source, name: string, destination: string): boolean =>
  startsChain(source.subject, destination) &&
  (NEEDS_WRAPPER.has(name) || (TAKES_PLACEHOLDER.test(name) && passesLibrary(source)));
