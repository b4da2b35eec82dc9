import { type Facts, NAMESPACE, type Value } from "./types.js";

const NONE: never[] = [];

/** A list that was pushed to has room to spare, and an empty one takes room too. */
const fitted = <T>(list: T[]): T[] => (list.length === 0 ? NONE : list.slice());

const plainValues = new Map<string, Value>();

function shared(value: Value): Value {
  if (value.kind === "imported" || (value.kind === "function" && value.readsThis !== undefined)) return value;
  if (!plainValues.has(value.kind)) plainValues.set(value.kind, value);
  return plainValues.get(value.kind) as Value;
}

/** Makes equal parts of the facts one object, in place. The facts of every file are kept for the whole run. */
export function compact(facts: Facts): Facts {
  const { requests, exports, loading } = facts;
  for (const request of requests) {
    request.bindings = fitted(request.bindings);
    for (const binding of request.bindings) {
      if (binding.uses.length === 0) binding.uses = NONE;
      if (binding.imported === NAMESPACE) binding.imported = NAMESPACE;
      else if (binding.imported === binding.local) binding.imported = binding.local;
    }
  }
  for (const entry of exports) {
    entry.value = shared(entry.value);
    const local = entry.link ? requests[entry.link.request]?.bindings[entry.link.binding]?.local : entry.local;
    if (local === entry.name) entry.name = local;
  }
  facts.requests = fitted(requests);
  for (const key of ["patterns", "free", "directives", "ignored"] as const)
    if (facts[key].length === 0) facts[key] = NONE;
  for (const key of ["effects", "reads", "observed", "changes"] as const)
    if (loading?.[key].length === 0) loading[key] = NONE;
  return facts;
}
