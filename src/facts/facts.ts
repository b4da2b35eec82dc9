import { commonJsShapeOf } from "./commonjs/commonjs.js";
import { exportsIn } from "./exports/exports.js";
import { Requests } from "./imports/requests.js";
import { mocksOfFile, skipMockSearch } from "./mocks/mocks.js";
import { globalObjectUseIn } from "./scope/global-object-use.js";
import { packInnerScopes, packTopLevel } from "./scope/names.js";
import { directiveOf, isCallee } from "./scope/nodes.js";
import { ignoredSpansOf, jsxOf } from "./scope/pragmas.js";
import { Tree } from "./scope/tree.js";
import { loadingOf } from "./side-effects/loading.js";
import { writesIn } from "./side-effects/writes.js";
import type { EagerFact, Facts } from "./types.js";

/** Reads one more kind of fact from a file, for the few files and transforms that need it. It returns plain data. */
export type LazyFact<T> = (tree: Tree, requests: Requests) => T;

export function readLazyFact<T>(path: string, text: string, fact: LazyFact<T>): T {
  const tree = Tree.of(path, text);
  return fact(tree, new Requests(tree));
}

function dynamicScopeOf({ free, walk }: Tree): number | undefined {
  const evaluation = free.get("eval")?.find(({ node }) => isCallee(node))?.node;
  return (evaluation ?? walk.sites.find(({ type }) => type === "WithStatement"))?.start;
}

/** Throws `Unreadable`. */
export const factsOf = (path: string, text: string, eager: readonly EagerFact[] = []): Facts =>
  factsIn(Tree.of(path, text), eager);

/** The facts of a file that is not the project's own. No test runs from there, so it is not searched for mocks. */
export function outsideFactsOf(path: string, text: string): Facts {
  const tree = Tree.of(path, text);
  skipMockSearch(tree);
  return factsIn(tree, []);
}

function factsIn(tree: Tree, eager: readonly EagerFact[]): Facts {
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
    mocks: mocksOfFile(tree, requests.list),
    exports,
    commonjs,
    topLevelNames: packTopLevel(tree),
    free: [...tree.free.keys()],
    directives: body.map(directiveOf).filter((directive) => directive !== undefined),
    bodyStart: tree.component?.bodyStart ?? first?.start ?? tree.text.length,
    dynamicScope: dynamicScopeOf(tree),
    globalObjectUse: globalObjectUseIn(tree),
    globalAugmentation: tree.walk.sites.find((site) => site.type === "TSModuleDeclaration" && site.global)?.start,
    globalNamespace: body.find(({ type }) => type === "TSNamespaceExportDeclaration")?.start,
    writes: writesIn(requests),
    jsx: jsxOf(tree),
    hasDecorators: tree.walk.hasDecorators,
    ignored: ignoredSpansOf(tree),
    component: tree.markup?.facts,
    loading: eager.includes("loading") ? loadingOf(tree, requests) : undefined,
    innerScopes: eager.includes("innerScopes") ? packInnerScopes(tree) : undefined,
  };
}
