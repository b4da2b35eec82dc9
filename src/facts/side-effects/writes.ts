// The code that changes an object: `a.b = 1`, `delete a.b`, `a.list.push(1)`, `Object.assign(a, { b })`, `spyOn(a, "b")`.
import type { Requests } from "../imports/requests.js";
import { GLOBAL_OBJECTS } from "../scope/global-objects.js";
import type { NodeOf } from "../scope/nodes.js";
import { chainOf, dottedName, keyOf, type Node, stringOf, timingOf, unwrap } from "../scope/nodes.js";
import { isWrite, roleOf } from "../scope/uses.js";
import type { Write } from "../types.js";
import { ANY_KEY, rootOf } from "./accesses.js";
import { CHANGING_METHODS } from "./known-pure.js";
import { FileValues } from "./values.js";

/** The last name of each function that may change its first argument; `roleOf` has the last word. */
const PATCHER_NAMES =
  /^(?:assign|set|(?:define|delete|replace|spyOn)Property|defineProperties|spyOn|stub|spy|replace\w*|mock|method)$/;

/** The keys that a call such as `Object.assign(a, { b })` or `spyOn(a, "b")` writes on its first argument. */
function keysPatchedBy({ arguments: [, ...rest] }: NodeOf<"CallExpression">, method: string): string[] {
  if (method !== "assign" && method !== "defineProperties") return [stringOf(rest[0]) ?? ANY_KEY];
  return rest
    .map(unwrap)
    .flatMap((source) => (source.type === "ObjectExpression" ? source.properties.map(keyOf) : [undefined]))
    .map((key) => key ?? ANY_KEY);
}

export function writesIn(requests: Requests): Write[] {
  const { tree } = requests;
  const values = new FileValues(requests);
  const writes = new Map<string, Write>();

  /** `key` is written on the value of `object`; without a key, `object` itself is the target. */
  function add(object: Node, key?: string): void {
    const { root, path: members } = chainOf(object);
    const keys = [...members.map((member) => member ?? ANY_KEY), ...(key === undefined ? [] : [key])];
    // What a module does to `this` and to its own `exports` is part of its shape.
    const holder = root.type === "ThisExpression" ? "this" : dottedName(root);
    const isShape =
      holder === "module" ? keys.length <= 2 : (holder === "this" || holder === "exports") && keys.length === 1;
    const from = rootOf(root, values);
    const path = from ? [...from.path, ...keys] : keys.slice(-1);
    if (!from && (isShape || (path[0] ?? ANY_KEY) === ANY_KEY)) return;
    const write: Write = {
      root: from?.root ?? "unknown",
      path,
      start: root.start,
      isLater: timingOf(object) === "later",
    };
    const id = `${write.root} ${write.isLater} ${path.join(".")}`;
    if (!writes.has(id)) writes.set(id, write);
  }

  for (const site of tree.walk.writeSites) {
    if (site.type !== "CallExpression") {
      if (roleOf(site) === "write") add(site);
      continue;
    }
    const callee = unwrap(site.callee);
    const method = (callee.type === "Identifier" ? callee.name : keyOf(callee)) ?? "";
    const [first] = site.arguments;
    if (first && PATCHER_NAMES.test(method) && roleOf(first) === "patch")
      for (const key of keysPatchedBy(site, method)) add(first, key);
    else if (callee.type === "MemberExpression" && CHANGING_METHODS.has(method)) add(callee.object, ANY_KEY);
  }
  for (const [name, references] of tree.free) {
    for (const reference of references) {
      const { node, context } = reference;
      if (isWrite(reference)) add(node);
      else if (context === "code" && GLOBAL_OBJECTS.includes(name) && roleOf(node) === "argument") add(node, ANY_KEY);
    }
  }
  return [...writes.values()];
}
