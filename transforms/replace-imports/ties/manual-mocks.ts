// A test runner finds a manual mock by its file's name, as `__mocks__/kit.js` for `kit`. So that file follows its package.
import { extname, isAbsolute, join, sep } from "node:path";
import type { Module } from "../../../src/sdk/index.js";
import { followMoves, isBuiltin, packageMockedBy, perRound, withoutNodePrefix } from "../../../src/sdk/index.js";
import type { Replacing } from "../options.js";
import { keepsName, type Move } from "../request-plan.js";
import type { TiePlan } from "./tie.js";

const manualMocksOf = perRound(({ graph }: Replacing) => new Set([...graph.modules.values()].map(packageMockedBy)));

export const hasManualMock = (context: Replacing, specifier: string): boolean =>
  manualMocksOf(context).has(withoutNodePrefix(specifier));

/** The rename by which a manual mock follows, or else why it cannot. */
export function followManualMock(
  context: Replacing,
  file: Module,
  moves: readonly Move[],
  stays: readonly string[],
): TiePlan | string {
  const [wanted, other] = new Set(moves.map(({ to }) => to.module));
  if (
    wanted === undefined ||
    moves.every(({ to }) => hasManualMock(context, to.module) && to.module !== packageMockedBy(file))
  )
    return {};
  const isAlike = !other && stays.length === 0 && moves.every((move) => keepsName(move) && !move.leavesDefault);
  if (!isAlike || isAbsolute(wanted) || isBuiltin(wanted))
    return "its file in __mocks__ would not fit the new modules, which need their own";
  const folder = file.path.slice(0, file.path.lastIndexOf(`${sep}__mocks__${sep}`));
  const renamed = join(folder, "__mocks__", wanted + extname(file.path));
  const { edits, files, obstacles } = followMoves(context, new Map([[file.path, renamed]]));
  return obstacles.length > 0 ? "its file in __mocks__ cannot be renamed" : { edits, files };
}
