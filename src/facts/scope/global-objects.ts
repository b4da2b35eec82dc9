/** The names under which code reaches the global object. */
export const GLOBAL_OBJECTS: readonly string[] = ["globalThis", "global", "window", "self"];
