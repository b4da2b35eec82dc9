// Reads of state that several modules can reach. A read is only tied to its moment if something changes that state.
import { GLOBAL_OBJECTS } from "../scope/global-objects.js";
import { keyOf, type Node, parentOf, wrapped } from "../scope/nodes.js";
import { roleOf } from "../scope/uses.js";
import type { StateAccess } from "./types.js";
import type { FileValues } from "./values.js";

/** In a path, every member. */
export const ANY_KEY = "*";

/** Globals that no module sets for another. */
export const SETTLED_GLOBALS =
  /^(?:undefined|NaN|Infinity|require|module|exports|Math|Object|Array|Error|Map|Set|WeakMap)$/;

export function rootOf(node: Node, values: FileValues): Pick<StateAccess, "root" | "path"> | undefined {
  const { tree } = values.requests;
  const variable = tree.variableOf(node);
  const foreign = values.calleeOf(node);
  if (foreign) return { root: foreign.request, path: foreign.path };
  const definition = values.definitionOf(node);
  if (definition.type !== "Identifier" || !tree.isGlobal(definition))
    return variable?.scope === tree.top ? { root: "own", path: [variable.name] } : undefined;
  if (SETTLED_GLOBALS.test(definition.name)) return undefined;
  return { root: "global", path: GLOBAL_OBJECTS.includes(definition.name) ? [] : [definition.name] };
}

/** The whole of `a.b.c`, given `a`. */
function chainFrom(node: Node): { outer: Node; keys: string[] } {
  const keys: string[] = [];
  let outer = wrapped(node);
  for (let up = parentOf(outer); up.type === "MemberExpression" && up.object === outer; up = parentOf(outer)) {
    keys.push(keyOf(up) ?? ANY_KEY);
    outer = wrapped(up);
  }
  return { outer, keys };
}

/** What evaluating a name or a `require` call reads, with the members that are taken from it. */
export function readsAt(node: Node, values: FileValues): StateAccess[] {
  // The scope walk gives no parent to a key or a label.
  const { tree } = values.requests;
  const isRead = node.parent && node.parent.type !== "ExportSpecifier";
  const from = isRead && (tree.variableOf(node)?.scope ?? tree.top) === tree.top ? rootOf(node, values) : undefined;
  if (!from) return [];
  const { outer, keys } = chainFrom(node);
  const path = [...from.path, ...keys];
  const read = (path: string[], calls = false): StateAccess => ({ root: from.root, path, start: node.start, calls });
  const parent = parentOf(outer);
  if (parent.type === "VariableDeclarator" && parent.init === outer && parent.id.type === "ObjectPattern")
    return parent.id.properties.map((property) => read([...path, keyOf(property) ?? ANY_KEY]));
  const role = roleOf(outer);
  if (role === "inspect" || role === "argument") return [read([...path, ANY_KEY])];
  if (role !== "call" && role !== "new") return [read(path)];
  // `list.join()` looks into the list, but `namespace.f()` not into the module.
  const isMethod = role === "call" && keys.length > 0 && path.length > 1;
  return isMethod ? [read([...path.slice(0, -1), ANY_KEY]), read(path, true)] : [read(path, true)];
}

/** The first access of each kind. */
export class Accesses {
  readonly list: StateAccess[] = [];
  #seen: Set<string> | undefined;

  add(access: StateAccess): void {
    const key = `${access.root} ${access.calls} ${access.path.join(".")}`;
    this.#seen ??= new Set();
    if (this.#seen.size < this.#seen.add(key).size) this.list.push(access);
  }
}
