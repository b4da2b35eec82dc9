// The nodes from which the search for injections starts.
import type { Request, Role } from "../../../../src/sdk/index.js";
import { NAMESPACE } from "../../../../src/sdk/index.js";
import type { Node, Requests, Tree } from "../../../../src/sdk/syntax.js";
import { keyOf, parentOf, roleOf } from "../../../../src/sdk/syntax.js";

/** The roles in which a module is used as a whole, rather than for one member. */
export const WHOLE_ROLES: ReadonlySet<Role> = new Set(["read", "argument", "inspect", "computed", "shorthand"]);

type IsModule = (request: Request, name: string) => boolean;

/** Where a module may be used whole. */
export function seedsOf({ tree, byVariable, byNode }: Requests, isModule: IsModule): Set<Node> {
  const seeds = new Set<Node>();
  for (const [{ references }, { request, binding }] of byVariable) {
    const { imported } = binding;
    if (imported !== NAMESPACE && imported !== "default" && !isModule(request, imported)) continue;
    for (const { node, context } of references) {
      if (context !== "code") continue;
      const member = imported === NAMESPACE && roleOf(node) === "member" ? keyOf(parentOf(node)) : undefined;
      const whole = member !== undefined && isModule(request, member) ? parentOf(node) : node;
      if (WHOLE_ROLES.has(roleOf(whole))) seeds.add(node);
    }
  }
  for (const name of ["eval", "require", "exports", "module"]) {
    for (const { node, context } of tree.free.get(name) ?? []) {
      if (context !== "code") continue;
      const whole = name === "exports" ? node : parentOf(node);
      if (name === "eval" || (!byNode.get(whole)?.declarator && !/^(?:member|write)$/.test(roleOf(whole))))
        seeds.add(node);
    }
  }
  for (const node of tree.walk.sites) if (node.type === "ImportExpression") seeds.add(node);
  return seeds;
}

/** The uses of the function, variable or rest variable that a node declares, which may carry a module further. */
export function usesOfDeclared(node: Node, tree: Tree): Node[] {
  if (node.type !== "VariableDeclarator" && node.type !== "FunctionDeclaration") return [];
  const last = node.id?.type === "ObjectPattern" ? node.id.properties.at(-1) : node.id;
  const variable = last && tree.variableOf(last.type === "RestElement" ? last.argument : last);
  return variable?.references.flatMap((each) => (each.context === "code" ? each.node : [])) ?? [];
}
