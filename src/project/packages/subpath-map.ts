import { isObject, type JsonObject } from "../files/json.js";

// Node's algorithm for `exports` and `imports`, for manifests that point at files which are not built or saved yet.

export interface Match {
  key: string;
  /** A path, null, a list of fallbacks or an object of conditions. */
  target: unknown;
  /** What the `*` of the key stands for. */
  capture: string | undefined;
}

export interface TargetLeaf {
  path: string;
  conditions: readonly string[];
}

const patternKeys = new WeakMap<JsonObject, string[]>();

const isSubpathMap = (field: unknown): field is JsonObject => {
  if (isObject(field)) for (const key in field) return key.startsWith(".") || key.startsWith("#");
  return isObject(field);
};

/** `"exports": "./a.js"` is short for `{ ".": "./a.js" }`. */
export const subpathMapOf = (field: unknown): JsonObject =>
  isSubpathMap(field) ? field : field == null ? {} : { ".": field };

/** What the first `*` of a pattern stands for in a text. */
export function captureOf(pattern: string, text: string): string | undefined {
  const star = pattern.indexOf("*");
  const suffix = pattern.slice(star + 1);
  if (star < 0 || text.length < pattern.length) return undefined;
  if (!text.startsWith(pattern.slice(0, star))) return undefined;
  if (!suffix.includes("*")) return text.endsWith(suffix) ? text.slice(star, text.length - suffix.length) : undefined;
  // `./*/*.js` repeats one capture.
  const stars = pattern.split("*").length - 1;
  const capture = text.slice(star, star + (text.length - pattern.length + stars) / stars);
  return fill(pattern, capture) === text ? capture : undefined;
}

/** A pattern with the capture in the place of each `*`. */
export const fill = (pattern: string, capture: string | undefined): string =>
  capture === undefined ? pattern : pattern.replaceAll("*", () => capture);

export const bySpecificity = (a: string, b: string): number => b.indexOf("*") - a.indexOf("*") || b.length - a.length;

export function matchSubpath(field: unknown, subpath: string): Match | undefined {
  const map = subpathMapOf(field);
  if (Object.hasOwn(map, subpath)) return { key: subpath, target: map[subpath], capture: undefined };
  const keys =
    patternKeys.get(map) ??
    Object.keys(map)
      .filter((key) => key.includes("*"))
      .sort(bySpecificity);
  patternKeys.set(map, keys);
  for (const key of keys) {
    const capture = captureOf(key, subpath);
    if (capture === undefined) continue;
    return /(?:^|\/)(?:\.\.?|node_modules)(?:\/|$)/.test(capture) ? undefined : { key, target: map[key], capture };
  }
  return undefined;
}

/** Null where the map excludes the subpath; undefined where no condition applies. */
export function selectTarget(match: Match, conditions: ReadonlySet<string>): string | null | undefined {
  const select = (target: unknown): string | null | undefined => {
    if (typeof target === "string") return fill(target, match.capture);
    if (Array.isArray(target)) return target.map(select).find(Boolean);
    if (!isObject(target)) return null;
    for (const [condition, nested] of Object.entries(target)) {
      const selected = condition === "default" || conditions.has(condition) ? select(nested) : undefined;
      if (selected !== undefined) return selected;
    }
    return undefined;
  };
  return select(match.target);
}

/** Every path of a target, whatever the conditions. */
export function leavesOf(target: unknown, conditions: readonly string[] = []): TargetLeaf[] {
  if (typeof target === "string") return [{ path: target, conditions }];
  if (Array.isArray(target)) return target.flatMap((fallback) => leavesOf(fallback, conditions));
  if (!isObject(target)) return [];
  return Object.entries(target).flatMap(([condition, nested]) => leavesOf(nested, [...conditions, condition]));
}
