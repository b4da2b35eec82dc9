import { isSource } from "../../source/kinds.js";
import { readSource } from "../../source/read.js";
import { Unreadable } from "../../source/unreadable.js";
import type { Graph } from "../graph.js";

/** These hold no code and name no module that gets loaded; a manifest is read for what it is. */
const IRRELEVANT =
  /\.(?:png|jpe?g|gif|webp|avif|ico|woff2?|ttf|otf|eot|mp[34]|webm|wav|pdf|zip|t?gz|wasm|node|map|lock|snap|csv|tsv|log|patch|diff|css|tsbuildinfo)$|[\\/](?:package(?:-lock)?\.json|pnpm-lock\.yaml|CODEOWNERS|\.gitignore|(?:README|CHANGELOG|LICENSE)[^\\/]*|import-codemods\.config\.json)$/i;

/** The project's files that have no facts: markup, config, and code that does not parse. Each is read as it is reached. */
export function* unparsedTexts(
  graph: Graph,
  only: (path: string) => boolean = () => true,
): Iterable<{ path: string; text?: string }> {
  for (const path of graph.project.files) {
    if (graph.modules.has(path) || IRRELEVANT.test(path) || !only(path)) continue;
    try {
      const { text } = readSource(path);
      if (!text.includes("\0")) yield { path, text };
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      // Code that cannot even be read may use anything.
      if (isSource(path)) yield { path };
    }
  }
}
