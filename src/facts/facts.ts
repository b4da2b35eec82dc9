import { commonJsShapeOf } from "./commonjs.js";
import { exportsIn } from "./exports.js";
import { loadingOf } from "./loading.js";
import { packInnerScopes, packTopLevel } from "./names.js";
import { isCallee, type Node } from "./nodes.js";
import { ignoredSpansOf, jsxOf } from "./pragmas.js";
import { Requests } from "./requests.js";
import { Tree } from "./tree.js";
import type { Extra, Facts } from "./types.js";

/** Reads one more kind of fact from a file, for the few files and transforms that need it. It returns plain data. */
export type Topic<T> = (tree: Tree, requests: Requests) => T;

export function readTopic<T>(path: string, text: string, topic: Topic<T>): T {
  const tree = Tree.of(path, text);
  return topic(tree, new Requests(tree));
}

function dynamicScopeOf({ free, walk }: Tree): number | undefined {
  const evaluation = free.get("eval")?.find(({ node }) => isCallee(node))?.node;
  return (evaluation ?? walk.sites.find(({ type }) => type === "WithStatement"))?.start;
}

const directiveOf = (statement: Node): string | undefined =>
  (statement as { directive?: string | null }).directive ?? undefined;

/** Throws `Unreadable`. */
export function factsOf(path: string, text: string, extras: readonly Extra[] = []): Facts {
  const tree = Tree.of(path, text);
  const { body } = tree.program;
  const requests = new Requests(tree);
  const { exports, assigned } = exportsIn(requests);
  const hasExports = body.some(({ type }) => type.startsWith("Export"));
  const hasModuleSyntax = hasExports || body.some(({ type }) => /^(?:Import|DeclareExport)/.test(type));
  const first = body.find((statement) => directiveOf(statement) === undefined);
  const commonjs = assigned ?? (hasExports ? undefined : commonJsShapeOf(requests));
  const isCommonJs = commonjs || requests.list.some(({ kind }) => kind === "require" || kind === "import-equals");
  return {
    language: tree.language,
    syntax: hasModuleSyntax ? "esm" : isCommonJs ? "commonjs" : "script",
    requests: requests.list,
    patterns: requests.patterns,
    exports,
    commonjs,
    topLevelNames: packTopLevel(tree),
    free: [...tree.free.keys()],
    directives: body.map(directiveOf).filter((directive) => directive !== undefined),
    bodyStart: tree.component?.bodyStart ?? first?.start ?? text.length,
    dynamicScope: dynamicScopeOf(tree),
    jsx: jsxOf(tree),
    hasDecorators: tree.walk.hasDecorators,
    ignored: ignoredSpansOf(tree),
    component: tree.markup?.facts,
    loading: extras.includes("loading") ? loadingOf(tree, requests) : undefined,
    innerScopes: extras.includes("innerScopes") ? packInnerScopes(tree) : undefined,
  };
}
