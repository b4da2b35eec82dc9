import { contains, isBuiltin, withNodePrefix } from "../../src/sdk/index.js";
import { disagreement, quoted } from "./reasons.js";
import { isServerCode } from "./server-code.js";
import { isErasedAt, type Restyling, type SpecifierSite } from "./specifier.js";

const isInMock = ({ module, request }: SpecifierSite): boolean =>
  module?.facts.requests.some((each) => each.kind === "mock" && request && contains(each, request)) ?? false;

export const addPrefix: Restyling = (site, specifier) => {
  const { context, importer, module, request } = site;
  const { limits, resolve } = context.graph.project;
  const prefixed = withNodePrefix(specifier);
  if (prefixed === specifier || !isBuiltin(specifier) || resolve(specifier, importer).kind !== "builtin")
    return specifier;
  // Node's types declare `fs` and only pass it on as `node:fs`, and `require.resolve` gives back the name as it is written.
  if (request?.kind === "augment" || (request?.kind === "path" && !isInMock(site))) return specifier;
  const old = limits.againstPrefix(importer);
  if (old) return disagreement(old, quoted(prefixed), "Raise that version");
  const bundler = isErasedAt(site)
    ? undefined
    : limits.againstPrefixInBrowser(specifier, importer, () => isServerCode(context, module));
  return bundler
    ? disagreement(bundler, quoted(prefixed), "Keep the plain name in code that may run in a browser")
    : prefixed;
};
