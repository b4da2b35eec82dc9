// What is known of the values in a config that is read and not run. `undefined` is a value that is not known.
import { isObject, type JsonObject } from "../../files/json.js";

/** The result of a function whose body cannot be followed. Its arguments are often configs themselves. */
export class UnreadCall {
  constructor(
    readonly name: string,
    readonly args: readonly unknown[],
    /** What stands before the dot. */
    readonly receiver: () => unknown,
  ) {}
}

/** An object has this key if something unknown was spread into it. */
export const INCOMPLETE = Symbol("incomplete");

export const isRecord = (value: unknown): value is JsonObject => isObject(value) && !(value instanceof UnreadCall);

export const recordOf = (value: unknown): JsonObject => (isRecord(value) ? value : {});

/** The objects of a field that holds a list of them. */
export const recordsOf = (value: unknown): JsonObject[] => (Array.isArray(value) ? value.filter(isRecord) : []);

/** Follows a path of keys. */
export function valueAt(start: unknown, ...keys: string[]): unknown {
  let value = start;
  for (const key of keys) {
    const hasKeys = isRecord(value) || Array.isArray(value);
    value = hasKeys && Object.hasOwn(value as object, key) ? (value as JsonObject)[key] : undefined;
  }
  return value;
}

/** Computes a value when it is first needed. One that needs itself is unknown. */
export function lazy(compute: () => unknown): () => unknown {
  let isStarted = false;
  let value: unknown;
  return () => {
    if (!isStarted) {
      isStarted = true;
      value = compute();
    }
    return value;
  };
}

/** A config imports many plug-ins. Since properties are lazy, only those that lead to a setting are ever parsed. */
export function defineLazy(object: object, key: string, compute: () => unknown): void {
  Object.defineProperty(object, key, { get: lazy(compute), enumerable: true, configurable: true });
}

/** As `{ ...source }` does, but the properties stay lazy. */
export function spreadInto<Target extends object>(target: Target, source: unknown): Target {
  if (isRecord(source)) return Object.defineProperties(target, Object.getOwnPropertyDescriptors(source));
  return source === null || source === false ? target : Object.assign(target, { [INCOMPLETE]: true });
}
