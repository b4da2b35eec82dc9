import { fileURLToPath } from "node:url";
import { runProgram as runWithCompilerOf } from "../../dist/src/testing/programs.js";

/** Type-checks and compiles the project if it has a tsconfig, then runs its main file. Throws if either fails. */
export const runProgram = (folder, main) => runWithCompilerOf(folder, main, fileURLToPath(import.meta.url));
