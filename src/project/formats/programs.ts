import { commandsOf } from "../tool-configs/tooling.js";
import type { Package } from "../types.js";

/** The first operand of `node`, past any flag and any module that it preloads. */
const PROGRAM = /(?:^|\s)node(?:mon)?(?:\s+(?:(?:-r|--require|--import)\s+\S+|-\S+))*\s+["']?([^\s"'-][^\s"']*)/;

/** The programs that a package's scripts hand to Node, as they are written there. */
export const writtenProgramsOf = (owner: Package): string[] =>
  commandsOf(owner).flatMap((command) => PROGRAM.exec(command)?.[1] ?? []);
