// All that the conversion needs to know of one file's syntax. It is read in one go, since each reader costs a parse.
import { type Span, withoutGuard } from "../../../src/sdk/index.js";
import { directiveOf, type Requests, spanOf, type Tree } from "../../../src/sdk/syntax.js";
import { type ContentRead, contentReadsIn } from "./content-reads.js";
import { type EnvironmentChange, environmentChangesIn } from "./environment.js";
import { type ExportsSyntax, exportsSyntaxOf } from "./exports.js";
import { type LoaderUses, loaderUsesIn } from "./loader.js";
import { type RequireSite, requireSitesIn } from "./require-sites.js";
import { type SloppyCode, sloppyCodeIn, sloppyReceiverOffsetsIn } from "./sloppy.js";

export interface CommonJsSource {
  /** The top-level statements, without the directives. */
  statements: (Span & { isImport: boolean })[];
  useStrict: Span[];
  comments: Span[];
  /** The names that it uses without declaring them, other than in comments. */
  globals: string[];
  /** By the start of the request. */
  requires: Map<number, RequireSite>;
  exports: ExportsSyntax;
  loader: LoaderUses;
  sloppy: SloppyCode | undefined;
  sloppyReceivers: number[];
  isStrict: boolean;
  environmentChanges: EnvironmentChange[];
  contentReads: ContentRead[];
}

export function commonJsSourceOf(tree: Tree, requests: Requests): CommonJsSource {
  const { body } = tree.program;
  const exports = exportsSyntaxOf(tree, requests);
  const useStrict = body.filter((statement) => directiveOf(statement) === "use strict");
  const isStrict = useStrict.length > 0 || tree.language === "ts";
  return {
    statements: body
      .filter((statement) => directiveOf(statement) === undefined)
      .map((statement) => ({
        ...withoutGuard(tree.text, statement),
        isImport: statement.type === "ImportDeclaration",
      })),
    useStrict: useStrict.map((statement) => withoutGuard(tree.text, statement)),
    comments: tree.comments.map(spanOf).filter(({ start }) => !tree.text.startsWith("#!", start)),
    globals: [...tree.free]
      .filter(([, references]) => references.some(({ context }) => context === "code" || context === "type"))
      .map(([name]) => name),
    requires: requireSitesIn(requests),
    exports,
    loader: loaderUsesIn(tree),
    sloppy: sloppyCodeIn(tree, isStrict),
    sloppyReceivers: isStrict ? [] : sloppyReceiverOffsetsIn(tree),
    isStrict,
    environmentChanges: environmentChangesIn(requests),
    contentReads: contentReadsIn(requests),
  };
}
