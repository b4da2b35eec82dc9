// What the language's own functions do to terms. Only those that copying and code building use are known.
import type { Node } from "../../../../src/sdk/syntax.js";
import type { Folder } from "./evaluator.js";
import { is, isPrimitive, type Term, truthOf, UNKNOWN } from "./terms.js";

const STRING_METHODS = new Set(
  "at charAt concat endsWith includes indexOf match replace replaceAll search slice split startsWith substring toLowerCase toUpperCase trim".split(
    " ",
  ),
);
const ARRAY_METHODS = new Set("at concat includes indexOf pop push reverse shift slice unshift".split(" "));

type Methods = Record<string, (...args: unknown[]) => Term>;

/** Libraries' own versions of `Object.assign`. */
const LIBRARY_ASSIGN = /^(?:lodash|lodash-es|underscore|(?:node:)?util) (?:assign|assignIn|extend|extendOwn|_extend)$/;

export const isLibraryAssign = (term: Term): boolean =>
  is(term, "export") && LIBRARY_ASSIGN.test(`${term.source.specifier} ${term.imported}`);

function ownTest(folder: Folder, object: Term, key: Term): Term {
  return typeof key === "string" ? (folder.keysOf(object, true)?.includes(key) ?? UNKNOWN) : UNKNOWN;
}

function descriptorOf(folder: Folder, object: Term, key: Term): Term {
  const value = folder.get(object, key);
  // A compiler's re-exports in CommonJS are getters.
  folder.isLive ||= is(value, "export") && (value.source.kind === "require" || value.source.isDefault);
  return { is: "record", entries: new Map([["value", value]]) };
}

/** What reading a property with this descriptor gives. */
function describedBy(folder: Folder, descriptor: Term, at: Node): Term {
  if (!is(descriptor, "record") || descriptor.entries.has("set")) return UNKNOWN;
  const getter = descriptor.entries.get("get");
  folder.isLive ||= getter !== undefined;
  return getter ? folder.call(getter, [], at) : (descriptor.entries.get("value") ?? UNKNOWN);
}

/** Returns no result for a function that is not known. */
export function callBuiltin(folder: Folder, name: string, args: Term[], at: Node): { result: Term } | undefined {
  const [first, second, third] = args;
  const entries = (object: Term) => folder.keysOf(object)?.map((key): [string, Term] => [key, folder.get(object, key)]);
  switch (name) {
    case "Object.keys":
    case "Object.getOwnPropertyNames":
    case "Reflect.ownKeys":
      return { result: folder.keysOf(first, name !== "Object.keys") ?? UNKNOWN };
    case "Object.entries":
      return { result: entries(first) ?? UNKNOWN };
    case "Object.values":
      return { result: entries(first)?.map(([, value]) => value) ?? UNKNOWN };
    case "Object.fromEntries": {
      const isListed =
        Array.isArray(first) && first.every((pair) => Array.isArray(pair) && typeof pair[0] === "string");
      return { result: isListed ? { is: "record", entries: new Map(first as [string, Term][]) } : UNKNOWN };
    }
    case "Object.assign":
      for (const from of args.slice(1))
        for (const [key, value] of entries(from) ?? [[UNKNOWN, UNKNOWN]]) folder.set(first, key, value, at);
      return { result: first };
    case "Reflect.set":
      folder.set(first, second, third, at);
      return { result: true };
    case "Object.defineProperty":
    case "Reflect.defineProperty":
      folder.set(first, second, describedBy(folder, third, at), at);
      return { result: first };
    case "Object.defineProperties":
      for (const [key, descriptor] of entries(second) ?? [[UNKNOWN, UNKNOWN]])
        folder.set(first, key, describedBy(folder, descriptor, at), at);
      return { result: first };
    case "Object.getOwnPropertyDescriptor":
      return { result: descriptorOf(folder, first, second) };
    case "Object.getOwnPropertyDescriptors": {
      const described = folder.keysOf(first, true)?.map((key) => [key, descriptorOf(folder, first, key)] as const);
      return { result: described ? { is: "record", entries: new Map(described) } : UNKNOWN };
    }
    case "Reflect.get":
      return { result: folder.get(first, second) };
    case "Object.hasOwn":
    case "Reflect.has":
    case "Object.hasOwnProperty.call":
    case "Object.prototype.hasOwnProperty.call":
      return { result: ownTest(folder, first, second) };
    case "JSON.stringify":
      return { result: isPrimitive(first) ? JSON.stringify(first) : UNKNOWN };
    case "String":
      return { result: isPrimitive(first) ? String(first) : UNKNOWN };
    case "Boolean":
      return { result: truthOf(first) ?? UNKNOWN };
    // A set is only looked into, so a list will do for it.
    case "Set":
    case "Array.from":
      return args.length === 1 ? { result: Array.isArray(first) ? [...new Set(first)] : UNKNOWN } : undefined;
    case "Promise.all":
      return Array.isArray(first)
        ? { result: { is: "promise", value: first.map((each) => (is(each, "promise") ? each.value : each)) } }
        : undefined;
    default:
      return undefined;
  }
}

function callArrayMethod(
  folder: Folder,
  list: Term[],
  name: string,
  args: Term[],
  at: Node,
): { result: Term } | undefined {
  const [first, second] = args;
  const results = () => [...list].map((item, index) => folder.call(first, [item, index, list], at));
  switch (name) {
    case "forEach":
      results();
      return { result: undefined };
    case "map":
      return { result: results() };
    case "flatMap":
      return { result: results().flat() };
    case "filter": {
      const truths = results().map(truthOf);
      if (truths.includes(undefined)) folder.condition ??= folder.placeOf(at);
      return { result: list.filter((_, index) => truths[index] !== false) };
    }
    case "reduce": {
      const step = (sum: Term, item: Term, index: number) => folder.call(first, [sum, item, index, list], at);
      return { result: args.length > 1 ? list.reduce(step, second) : list.length > 0 ? list.reduce(step) : UNKNOWN };
    }
    case "has":
      return { result: isPrimitive(first) ? list.includes(first) : UNKNOWN };
    case "join":
      return { result: list.every(isPrimitive) && isPrimitive(first) ? list.join(first as string) : UNKNOWN };
    case "sort":
      return args.length === 0 && list.every(isPrimitive) ? { result: list.sort() } : undefined;
    default:
      return ARRAY_METHODS.has(name) ? { result: (list as unknown as Methods)[name]?.(...args) } : undefined;
  }
}

export function callMethod(
  folder: Folder,
  object: Term,
  name: string,
  args: Term[],
  at: Node,
): { result: Term } | undefined {
  const [first] = args;
  if (Array.isArray(object)) return callArrayMethod(folder, object, name, args, at);
  if (typeof object === "string" && STRING_METHODS.has(name)) {
    if (!args.every((each) => isPrimitive(each) || is(each, "pattern"))) return { result: UNKNOWN };
    const plain = args.map((each) => (is(each, "pattern") ? each.expression : each));
    return { result: (object as unknown as Methods)[name]?.(...plain) };
  }
  if (is(object, "pattern") && name === "test")
    return { result: typeof first === "string" ? object.expression.test(first) : UNKNOWN };
  if (name === "hasOwnProperty") return { result: ownTest(folder, object, first) };
  if (is(object, "function") && name === "call") return { result: folder.call(object, args.slice(1), at) };
  if (is(object, "promise") && name === "then" && args.length === 1) {
    folder.pending++;
    return { result: { is: "promise", value: folder.call(first, [object.value], at) } };
  }
  return undefined;
}
