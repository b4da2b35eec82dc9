import { list, listOf } from "../../src/sdk/index.js";
import { OVERRULABLE } from "./reasons.js";

/** A path's final `/` or `/.` says that it is a folder, so it is kept. */
const rebase = (value: string, asPath: (path: string) => string): string =>
  value.replace(/([^=]+?)(\/\.?)?(?==|$)/g, (_, path: string, ending = "") => asPath(path) + ending);

export const options = {
  move: list("FROM=TO", "Move this file or folder; several moves are made in order", { required: true, rebase }),
  despite: listOf(OVERRULABLE, "REASON", "Move files although this reason stands in the way, and report it"),
};

/** `move a b lib` is `a=lib/.` and `b=lib/.`: with several sources, the last operand can only be a folder. */
export function movesIn(operands: readonly string[]): { move: string[] } | undefined {
  const [sources, target] = [operands.slice(0, -1), operands.at(-1)];
  if (sources.length === 0 || !target) return undefined;
  const to = sources.length > 1 ? `${target.replace(/\/+$/, "")}/.` : target;
  return { move: sources.map((from) => `${from}=${to}`) };
}
