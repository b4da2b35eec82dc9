// What a mock puts in the place of a module.
import { dottedName, forEachChild, isFunction, keyOf, type Node, type NodeOf, spanOf, unwrap } from "../scope/nodes.js";
import type { Use } from "../types.js";

/** The expressions that a factory may return. */
export function resultsOf(factory: Node | undefined): Node[] {
  if (!factory || !isFunction(factory) || !factory.body) return [];
  if (factory.body.type !== "BlockStatement") return [unwrap(factory.body)];
  const results: Node[] = [];
  const pending: Node[] = [factory.body];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.type === "ReturnStatement") results.push(node.argument ? unwrap(node.argument) : node);
    else if (!isFunction(node)) forEachChild(node, (child) => pending.push(child));
  }
  return results;
}

const hasKey = ({ properties }: NodeOf<"ObjectExpression">, ...names: string[]) =>
  properties.some((property) => names.includes(keyOf(property) ?? ""));

/** Each key of a mock as a write to that member, and a `patch` for whatever else it may hold. */
export function replacementsBy(call: Node, isOriginal: (node: Node) => boolean): Use[] {
  const unknown = (node: Node): Use[] => [{ ...spanOf(node), role: "patch" }];
  const tool = call.type === "CallExpression" ? dottedName(call.callee) : "";
  if (call.type !== "CallExpression" || !/^(?:jest|vi)\.|mock\.module$/.test(tool)) return unknown(call);
  const given = call.arguments[1] && unwrap(call.arguments[1]);
  if (!given) return [];
  const isSet = tool === "jest.setMock";
  // Vitest's `{ spy: true }`, and Node's `{ namedExports }`.
  if (given.type === "ObjectExpression" && !isSet)
    return hasKey(given, "defaultExport", "exports") ? unknown(given) : [];
  if (!isSet && !isFunction(given)) return unknown(given);

  return (isSet ? [given] : resultsOf(given)).flatMap((result) => {
    if (isOriginal(result)) return [];
    if (result.type !== "ObjectExpression") return unknown(result);
    // Without `__esModule`, a default import yields the whole object.
    if (/^jest\.(?!unstable)/.test(tool) && !hasKey(result, "__esModule", "default")) return unknown(result);
    return result.properties.flatMap((property): Use[] => {
      if (property.type === "SpreadElement") return isOriginal(unwrap(property.argument)) ? [] : unknown(property);
      const name = keyOf(property);
      const key = spanOf(property.key);
      return name === undefined
        ? unknown(property)
        : [{ ...key, role: "member", member: { ...key, name, role: "write" } }];
    });
  });
}
