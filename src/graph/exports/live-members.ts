/** A member of a module that was really loaded. */
export interface LiveMember {
  /** The text of a function that mentions `this`. */
  source?: string;
  isFunction: boolean;
  /** It has a setter, or a getter that hides what it returns. */
  isAccessor: boolean;
  enumerable: boolean;
}

const OF_EVERY_FUNCTION = new Set(["length", "name", "prototype", "arguments", "caller"]);

/** Describes an object's own members without running its getters. */
export function describeMembers(object: unknown): [string, LiveMember][] {
  if (Object(object) !== object) return [];
  return Object.entries(Object.getOwnPropertyDescriptors(object))
    .filter(([name, { enumerable }]) => enumerable || typeof object !== "function" || !OF_EVERY_FUNCTION.has(name))
    .map(([name, { value, get, enumerable = false }]) => {
      const isFunction = typeof value === "function";
      const text = isFunction ? Function.prototype.toString.call(value) : "";
      return [
        name,
        { source: /\bthis\b/.test(text) ? text : undefined, isFunction, isAccessor: get !== undefined, enumerable },
      ];
    });
}
