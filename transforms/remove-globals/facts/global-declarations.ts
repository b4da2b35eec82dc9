import type { Span } from "../../../src/sdk/index.js";
import { dottedName, keyOf, type Node, spanOf, type Tree } from "../../../src/sdk/syntax.js";

/** A declaration that only gives a global its type. */
export interface AmbientDeclaration extends Span {
  name: string;
  /** What goes too once all that it holds is gone, innermost first. */
  holders: (Span & { size: number })[];
  /** It hides the global in this file, so an import of the name would clash with it. */
  isLocal: boolean;
  /** It declares other names too. */
  isShared: boolean;
}

export function globalDeclarationsOf({ program }: Tree): AmbientDeclaration[] {
  const declarations: AmbientDeclaration[] = [];
  const visit = (statements: readonly Node[], holders: AmbientDeclaration["holders"], isLocal: boolean): void => {
    for (const node of statements) {
      const add = (name: string | undefined, isShared = false) =>
        name !== undefined && declarations.push({ ...spanOf(node), name, holders, isLocal, isShared });
      const enter = (inner: readonly Node[]) =>
        visit(inner, [{ ...spanOf(node), size: inner.length }, ...holders], false);
      const isDeclared = holders.length > 0 || ("declare" in node && node.declare);
      if (node.type === "TSModuleDeclaration") {
        if (node.global || (!isLocal && dottedName(node.id) === "NodeJS")) enter(node.body?.body ?? []);
      } else if (node.type === "TSInterfaceDeclaration") {
        if (!isLocal && /^(?:Window|Global)$/.test(node.id.name)) enter(node.body.body);
      } else if (!isDeclared) continue;
      else if (node.type === "VariableDeclaration")
        for (const { id } of node.declarations) add(dottedName(id), node.declarations.length > 1);
      else if (node.type === "TSDeclareFunction") add(node.id?.name);
      else if (node.type === "TSPropertySignature" || node.type === "TSMethodSignature") add(keyOf(node));
    }
  };
  const isModule = program.body.some(({ type }) => /^(?:Import|Export)/.test(type));
  visit(program.body, [], isModule);
  return declarations;
}
