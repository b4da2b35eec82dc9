// `with (math) { … }` makes the members of a module variables of its body.
import type { Node } from "../../../../src/sdk/syntax.js";
import { parentOf, spanOf, type Tree } from "../../../../src/sdk/syntax.js";
import { descendantsOf, siblingsOf } from "../nodes.js";
import { Folder } from "./evaluator.js";
import { fold } from "./expressions.js";
import type { InjectionSources } from "./sources.js";
import { is } from "./terms.js";
import type { InjectionContext, InjectionSite } from "./types.js";

const isLexical = (node: Node): boolean =>
  /^(?:Class|Function)Declaration$/.test(node.type) || (node.type === "VariableDeclaration" && node.kind !== "var");

/** Whether a body can lose its braces and its indentation. Inside a string, indentation is part of the value. */
function canUnwrap(body: Node, tree: Tree): boolean {
  const spansLines = (node: Node) =>
    /^(?:Literal|TemplateElement)$/.test(node.type) && tree.textOf(node).includes("\n");
  return body.type === "BlockStatement" && !body.body.some(isLexical) && !descendantsOf(body).some(spansLines);
}

export function withSitesOf(sources: InjectionSources, around: InjectionContext): InjectionSite[] {
  const { tree } = sources.requests;
  const sites: InjectionSite[] = [];
  for (const node of tree.walk.sites
    .filter((each) => each.type === "WithStatement")
    .sort((a, b) => a.start - b.start)) {
    const folder = new Folder(node.object, sources, around);
    const object = folder.opened(fold(folder, node.object, folder.frame));
    if (!is(object, "exports")) continue;
    const { source } = object;
    // A declaration cannot be the body of a `with` that stays.
    const isUnderHack = sites.some(({ end }) => end === node.start);
    sites.push({
      start: node.start,
      end: node.body.start,
      into: "with",
      copies: new Map(around.keysOf(source, true).map((imported) => [imported, { source, imported }])),
      sources: [source],
      aids: folder.aids,
      holder: "globalThis",
      doesMore: folder.doesMore,
      condition: siblingsOf(node) || isUnderHack ? undefined : parentOf(node).start,
      isBroken: false,
      region: spanOf(node.body),
      canUnwrap: canUnwrap(node.body, tree),
    });
  }
  return sites;
}
