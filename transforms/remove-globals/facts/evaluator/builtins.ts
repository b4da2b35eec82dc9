// What the language's own functions do to terms. Only those that copying and code building use are known.
import type { Node } from "../../../../src/sdk/syntax.js";
import { call } from "./calls.js";
import type { Evaluator } from "./evaluator.js";
import { is, isPrimitive, recordOf, type Term, truthOf, UNKNOWN } from "./terms.js";

const STRING_METHODS =
  /^(?:at|charAt|concat|(?:ends|starts)With|includes|indexOf|match|replace(?:All)?|search|slice|split|substring|to(?:Lower|Upper)Case|trim)$/;
const ARRAY_METHODS = /^(?:at|concat|includes|indexOf|pop|push|reverse|shift|slice|unshift)$/;

type Methods = Record<string, (...args: unknown[]) => Term>;

/** Libraries' own versions of `Object.assign`. */
const LIBRARY_ASSIGN = /^(?:lodash|lodash-es|underscore|(?:node:)?util) (?:assign|assignIn|extend|extendOwn|_extend)$/;

export const isLibraryAssign = (term: Term): boolean =>
  is(term, "export") && LIBRARY_ASSIGN.test(`${term.source.specifier} ${term.imported}`);

function descriptorOf(evaluator: Evaluator, object: Term, key: Term): Term {
  const value = evaluator.get(object, key);
  // A compiler's re-exports in CommonJS are getters.
  evaluator.isLive ||= is(value, "export") && (value.source.kind === "require" || value.source.isDefault);
  return recordOf([["value", value]]);
}

/** What reading a property with this descriptor gives. */
function describedBy(evaluator: Evaluator, descriptor: Term, at: Node): Term {
  if (!is(descriptor, "record") || descriptor.entries.has("set")) return UNKNOWN;
  const getter = descriptor.entries.get("get");
  evaluator.isLive ||= getter !== undefined;
  return getter ? call(evaluator, getter, [], at, UNKNOWN) : (descriptor.entries.get("value") ?? UNKNOWN);
}

/** Sets each entry of an object on a target. An object whose keys are unknown may set anything. */
export function assign(evaluator: Evaluator, target: Term, from: Term, at: Node, read = (value: Term) => value): void {
  for (const [key, value] of evaluator.entriesOf(from) ?? [[UNKNOWN, UNKNOWN]])
    evaluator.set(target, key, read(value), at);
}

export function callBuiltin(evaluator: Evaluator, name: string, args: Term[], at: Node): Term {
  const [first, second, third] = args;
  switch (name) {
    case "Object.keys":
    case "Object.getOwnPropertyNames":
    case "Reflect.ownKeys":
      return evaluator.keysOf(first, name !== "Object.keys") ?? UNKNOWN;
    case "Object.entries":
      return evaluator.entriesOf(first) ?? UNKNOWN;
    case "Object.values":
      return evaluator.entriesOf(first)?.map(([, value]) => value) ?? UNKNOWN;
    case "Object.fromEntries": {
      const isEntry = (pair: Term) => Array.isArray(pair) && typeof pair[0] === "string";
      return Array.isArray(first) && first.every(isEntry) ? recordOf(first as [string, Term][]) : UNKNOWN;
    }
    case "Object.assign":
      for (const from of args.slice(1)) assign(evaluator, first, from, at);
      return first;
    case "Reflect.set":
      evaluator.set(first, second, third, at);
      return true;
    case "Object.defineProperty":
    case "Reflect.defineProperty":
      evaluator.set(first, second, describedBy(evaluator, third, at), at);
      return first;
    case "Object.defineProperties":
      assign(evaluator, first, second, at, (descriptor) => describedBy(evaluator, descriptor, at));
      return first;
    case "Object.getOwnPropertyDescriptor":
      return descriptorOf(evaluator, first, second);
    case "Object.getOwnPropertyDescriptors":
      return recordOf(evaluator.keysOf(first, true)?.map((key) => [key, descriptorOf(evaluator, first, key)]));
    case "Reflect.get":
      return evaluator.get(first, second);
    case "Object.hasOwn":
    case "Reflect.has":
    case "Object.hasOwnProperty.call":
    case "Object.prototype.hasOwnProperty.call":
      return evaluator.has(first, second);
    case "JSON.stringify":
      return isPrimitive(first) ? JSON.stringify(first) : UNKNOWN;
    case "String":
      return isPrimitive(first) ? String(first) : UNKNOWN;
    case "Boolean":
      return truthOf(first) ?? UNKNOWN;
    // A set is only looked into, so a list will do for it.
    case "Set":
    case "Array.from":
      if (args.length !== 1) return evaluator.unsupported(at);
      return Array.isArray(first) ? [...new Set(first)] : UNKNOWN;
    case "Promise.all":
      if (!Array.isArray(first)) return evaluator.unsupported(at);
      return { is: "promise", value: first.map((each) => (is(each, "promise") ? each.value : each)) };
    default:
      return evaluator.unsupported(at);
  }
}

function callArrayMethod(evaluator: Evaluator, list: Term[], name: string, args: Term[], at: Node): Term {
  const [first, second] = args;
  const results = () => [...list].map((item, index) => call(evaluator, first, [item, index, list], at, second));
  switch (name) {
    case "forEach":
      results();
      return undefined;
    case "map":
      return results();
    case "flatMap":
      return results().flat();
    case "filter": {
      const truths = results().map(truthOf);
      if (truths.includes(undefined)) evaluator.condition ??= evaluator.placeOf(at);
      return list.filter((_, index) => truths[index] !== false);
    }
    case "reduce": {
      const step = (sum: Term, item: Term, index: number) => call(evaluator, first, [sum, item, index, list], at);
      return args.length > 1 ? list.reduce(step, second) : list.length > 0 ? list.reduce(step) : UNKNOWN;
    }
    case "has":
      return isPrimitive(first) ? list.includes(first) : UNKNOWN;
    case "join":
      return list.every(isPrimitive) && isPrimitive(first) ? list.join(first as string) : UNKNOWN;
    case "sort":
      return args.length === 0 && list.every(isPrimitive) ? list.sort() : evaluator.unsupported(at);
    default:
      return ARRAY_METHODS.test(name) ? (list as unknown as Methods)[name]?.(...args) : evaluator.unsupported(at);
  }
}

/** The result comes in a list of one, since it may be `undefined`. A method that is not known here gives no list. */
export function callMethod(
  evaluator: Evaluator,
  object: Term,
  name: string,
  args: Term[],
  at: Node,
): [Term] | undefined {
  const [first] = args;
  if (Array.isArray(object)) return [callArrayMethod(evaluator, object, name, args, at)];
  if (typeof object === "string" && STRING_METHODS.test(name)) {
    if (!args.every((each) => isPrimitive(each) || is(each, "pattern"))) return [UNKNOWN];
    const plain = args.map((each) => (is(each, "pattern") ? each.expression : each));
    return [(object as unknown as Methods)[name]?.(...plain)];
  }
  if (is(object, "pattern") && name === "test")
    return [typeof first === "string" ? object.expression.test(first) : UNKNOWN];
  if (name === "hasOwnProperty") return [evaluator.has(object, first)];
  if (is(object, "function") && name === "call") return [call(evaluator, object, args.slice(1), at, first)];
  if (!is(object, "promise") || name !== "then" || args.length !== 1) return undefined;
  evaluator.pending++;
  return [{ is: "promise", value: call(evaluator, first, [object.value], at) }];
}
