import { Unreadable } from "../../source/unreadable.js";
import { perKey } from "../graph.js";

/** The keys of a JSON file's object; undefined if the file cannot be read as JSON. */
export const jsonKeysOf = perKey((graph, path: string): string[] | undefined => {
  try {
    return Object.keys(JSON.parse(graph.project.textOf(path)) ?? {});
  } catch (error) {
    if (error instanceof Unreadable || error instanceof SyntaxError) return undefined;
    throw error;
  }
});
