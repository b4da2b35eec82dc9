import { chooseMoves } from "./moves.js";
import { chooseRename } from "./renames.js";

const flatten = { transforms: ["flatten-reexports"] };
const toEsm = { transforms: ["commonjs-to-esm"] };

/**
 * What is run on programs. `emphasis` gives the command work. With `keepsExports`, the export names of every file are
 * compared; otherwise only those of the published files. `choose` adds the command's operands to a program, once, so that
 * they stay as it is reduced. With `mayRefuse`, the command may turn those down.
 */
export const COMMANDS = {
  "namespace-to-named": { emphasis: { namespaces: 70 }, keepsExports: true },
  "flatten-reexports": { keepsExports: true },
  "flatten-reexports --prune": { options: () => ({ ...flatten, prune: true }) },
  "remove-barrels": { emphasis: { namespaces: 40 } },
  "remove-barrels --bare-imports 2": { options: () => ({ transforms: ["remove-barrels"], bareImports: 2 }) },
  "expand-reexports": { emphasis: { stars: 70, rest: 35 } },
  "fix-default-imports": {
    emphasis: { defaults: 30, plainDefaults: 40, mistakes: 60, commonJs: 20, namespaces: 10 },
    keepsExports: true,
  },
  "default-to-named": { emphasis: { defaults: 45, commonJs: 10 } },
  "named-to-namespace": {
    emphasis: { namespaces: 10 },
    options: ({ library, main }) => ({ transforms: ["named-to-namespace"], from: `./${library ?? main}`, as: "Shape" }),
    keepsExports: true,
  },
  "remove-globals": { emphasis: { injections: 100 } },
  "rename-export": {
    emphasis: { namespaces: 35, commonJs: 20 },
    choose: chooseRename,
    options: ({ renameExport }) => ({ transforms: ["rename-export"], renameExport }),
    mayRefuse: true,
  },
  move: {
    choose: chooseMoves,
    options: ({ move }) => ({ transforms: ["move"], move }),
    keepsExports: true,
    mayRefuse: true,
  },
  "rewrite-specifiers": {
    options: () => ({ transforms: ["rewrite-specifiers"], extensions: "add", style: "relative" }),
    keepsExports: true,
  },
  "replace-imports": {
    options: () => ({ transforms: ["replace-imports"], replace: ["node:path=node:path/posix"] }),
    keepsExports: true,
  },
  all: {},
  "all --prune": { options: () => ({ transforms: ["all"], prune: true }) },
  "all --prune --breaking": { options: () => ({ transforms: ["all"], prune: true, breaking: true }) },
  "default-to-named --breaking": {
    emphasis: { defaults: 45, commonJs: 10 },
    options: () => ({ transforms: ["default-to-named"], breaking: true }),
  },
  "flatten-reexports --move-mocks": { options: () => ({ ...flatten, moveMocks: true }) },
  "commonjs-to-esm": {},
  "commonjs-to-esm --breaking": { emphasis: { isBreaking: true }, options: () => ({ ...toEsm, breaking: true }) },
  "commonjs-to-esm --mjs": { options: ({ folder }) => ({ ...toEsm, mjs: true, paths: [folder] }) },
};

export const optionsFor = (command, program) => COMMANDS[command].options?.(program) ?? { transforms: [command] };
