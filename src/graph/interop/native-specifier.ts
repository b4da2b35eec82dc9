import type { Request } from "../../facts/types.js";
import type { CompletedSpecifier } from "../../project/types.js";
import type { Graph } from "../graph.js";
import type { Module } from "../module.js";

export type { CompletedSpecifier };

/** What a native `import` must say to get the file that a request gets today. */
export function nativeSpecifierOf(
  graph: Graph,
  module: Module,
  request: Pick<Request, "kind" | "specifier">,
): CompletedSpecifier {
  const importer = module.asImporter(request);
  const completion = graph.project.completeSpecifier(request.specifier, importer);
  if (completion.kind !== "complete" || importer.loader === "import") return completion;
  // An import's specifier is a URL, and that of a `require` is not. A `#` at the start names an entry of `imports`.
  return { ...completion, specifier: completion.specifier.replace(/[%?\t\n\r]|(?<!^)#/g, encodeURIComponent) };
}
