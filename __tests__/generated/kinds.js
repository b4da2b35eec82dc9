import { generateCommonJs } from "./commonjs/program.js";
import { generateMocks } from "./mocks/program.js";
import { generatePaths } from "./paths.js";
import { generateProgram } from "./program.js";
import { generateTypeScript } from "./typescript/program.js";
import { generateWorkspace } from "./workspace/program.js";

const SHARES = {
  "namespace-to-named": 2,
  "flatten-reexports": 4,
  "flatten-reexports --prune": 2,
  "remove-barrels": 3,
  "remove-barrels --bare-imports 2": 1,
  "expand-reexports": 2,
  "fix-default-imports": 1,
  "default-to-named": 2,
  "named-to-namespace": 1,
  "remove-globals": 2,
  "rename-export": 2,
  all: 3,
};

/** Only plain JavaScript programs inject globals. */
const WITHOUT_GLOBALS = { ...SHARES, "remove-globals": 0, "all --prune": 2 };

/** The kinds of program. `shares` says how many of a kind's programs each command gets. */
export const KINDS = {
  javascript: { generate: generateProgram, shares: SHARES },
  typescript: { generate: generateTypeScript, shares: WITHOUT_GLOBALS },
  workspace: {
    generate: generateWorkspace,
    // Most modules of a workspace are public, and keep their exports without `--breaking`.
    shares: { ...WITHOUT_GLOBALS, "default-to-named --breaking": 2, "all --prune --breaking": 2 },
  },
  mocks: { generate: generateMocks, shares: { ...WITHOUT_GLOBALS, "flatten-reexports --move-mocks": 3 } },
  paths: { generate: generatePaths, shares: { move: 8, "rewrite-specifiers": 1, "replace-imports": 1 } },
  commonjs: {
    generate: generateCommonJs,
    shares: { "commonjs-to-esm": 5, "commonjs-to-esm --breaking": 1, "commonjs-to-esm --mjs": 2 },
  },
};

export function commandFor({ shares }, seed) {
  const turns = Object.entries(shares).flatMap(([command, share]) => Array(share).fill(command));
  return turns[seed % turns.length];
}
