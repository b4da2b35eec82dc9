// A module's syntax, and its `require` calls with the places where they stand.
import { isRequire, type Module, type Request } from "../../../src/sdk/index.js";
import type { RequireSite } from "../facts/require-sites.js";
import { type CommonJsSource, commonJsSourceOf } from "../facts/source.js";

export interface RequireCall {
  module: Module;
  request: Request;
  site: RequireSite;
}

export const sourceOf = (module: Module): CommonJsSource => module.read(commonJsSourceOf);

/** In source order. TypeScript's `import m = require("m")` is one too. */
export function requireCallsOf(module: Module): RequireCall[] {
  return module.facts.requests
    .filter(isRequire)
    .map((request) => ({ module, request, site: sourceOf(module).requires.get(request.start) as RequireSite }));
}

export const quoted = ({ specifier }: Request): string => JSON.stringify(specifier);
