// Whether an injection is sure to run, and where the variables of an `eval` are visible.
import type { FunctionNode, Node, Requests } from "../../../../src/sdk/syntax.js";
import { immediateCallOf, isFunction, parentOf, spanOf } from "../../../../src/sdk/syntax.js";
import { siblingsOf } from "../nodes.js";
import { hookTaking, isSuite } from "../test-hooks.js";
import type { InjectionSite } from "../types.js";

/** What decides whether a site runs. For an `eval`, only what stands between it and its function counts. */
export function placeIn(site: InjectionSite, node: Node, requests: Requests): void {
  site.isTopLevel = parentOf(node).type === "Program";
  for (let child = node, at = node.parent; at; child = at, at = at.parent) {
    if (isFunction(at)) {
      if (site.into === "eval") site.region = spanOf(at.body as Node);
      if (site.into === "eval") return;
      if (immediateCallOf(at) || (site.hook && isSuite(at, requests))) continue;
      const hook = site.hook ? undefined : hookTaking(at, requests);
      if (hook) {
        site.hook = describeHook(hook, at, node);
        site.within = "hook";
        continue;
      }
      const named = at.parent?.type === "VariableDeclarator" ? at.parent : at;
      const top = named === at ? parentOf(at) : parentOf(parentOf(named));
      const isTop = /^(?:Program|Export)/.test(top.type) && !site.hook;
      if (isTop && named.id?.type === "Identifier") site.within = named.id.name;
      else site.condition ??= at.start;
      return;
    }
    const exit = siblingsOf(child)?.find((each) => each.end <= child.start && mayReturn(each));
    const isBranch = /^(?:If|Try|Switch|For|While|DoWhile|Conditional|Logical|Property|Labeled)/.test(at.type);
    if (isBranch || (exit && site.into === "global")) site.condition ??= (exit ?? at).start;
  }
}

function mayReturn(node: Node | null): boolean {
  if (node?.type === "IfStatement") return mayReturn(node.consequent) || mayReturn(node.alternate);
  return node?.type === "BlockStatement" ? node.body.some(mayReturn) : node?.type === "ReturnStatement";
}

function describeHook(call: Node, callback: FunctionNode, injection: Node): InjectionSite["hook"] {
  const isExpressionBody = callback.body === injection;
  const isAlone = isExpressionBody || (injection.parent === callback.body && siblingsOf(injection)?.length === 1);
  const statement = parentOf(call);
  const canGo = isAlone && statement.type === "ExpressionStatement" && siblingsOf(statement) !== undefined;
  return { statement: canGo ? spanOf(statement) : undefined, isExpressionBody };
}
