// `with (math) { … }` makes the members of a module variables of its body.
import type { Node, Tree } from "../../../../src/sdk/syntax.js";
import { parentOf, spanOf } from "../../../../src/sdk/syntax.js";
import { Evaluator } from "../evaluator/evaluator.js";
import { evaluate } from "../evaluator/expressions.js";
import type { InjectionSources } from "../evaluator/sources.js";
import { is } from "../evaluator/terms.js";
import { descendantsOf, siblingsOf } from "../nodes.js";
import type { InjectionSite } from "../types.js";

const isLexical = (node: Node): boolean =>
  /^(?:Class|Function)Declaration$/.test(node.type) || (node.type === "VariableDeclaration" && node.kind !== "var");

/** Whether a body can lose its braces and its indentation. Inside a string, indentation is part of the value. */
function canUnwrap(body: Node, tree: Tree): boolean {
  const spansLines = (node: Node) =>
    /^(?:Literal|TemplateElement)$/.test(node.type) && tree.textOf(node).includes("\n");
  return body.type === "BlockStatement" && !body.body.some(isLexical) && !descendantsOf(body).some(spansLines);
}

export function withSitesOf(sources: InjectionSources): InjectionSite[] {
  const { tree } = sources.requests;
  const sites: InjectionSite[] = [];
  for (const node of tree.walk.sites
    .filter((each) => each.type === "WithStatement")
    .sort((a, b) => a.start - b.start)) {
    const evaluator = new Evaluator(node.object, sources);
    const object = evaluator.opened(evaluate(evaluator, node.object, evaluator.frame));
    if (!is(object, "exports")) continue;
    const { source } = object;
    const keys = sources.project.keysOf(source, true);
    // A declaration cannot be the body of a `with` that stays.
    const isUnderWith = sites.some(({ end }) => end === node.start);
    sites.push({
      start: node.start,
      end: node.body.start,
      into: "with",
      copies: new Map(keys.map((imported) => [imported, { source, imported }])),
      sources: [source],
      helpers: evaluator.helpers,
      holder: "globalThis",
      doesMore: evaluator.doesMore,
      condition: siblingsOf(node) || isUnderWith ? undefined : parentOf(node).start,
      region: spanOf(node.body),
      canUnwrap: canUnwrap(node.body, tree),
    });
  }
  return sites;
}
