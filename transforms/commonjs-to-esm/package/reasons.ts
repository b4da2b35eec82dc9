import type { Reason } from "../../../src/sdk/index.js";

export const packageReasons = {
  "older-node": {
    message: "The package is published and {promise}, but only Node {range} can `require` an ES module",
    wayOut: 'Set `engines.node` to "{range}", or pass --breaking for a major release',
    flag: "--breaking",
  },
  "partial-package": {
    message: '`"type": "module"` would also apply to {files}, which this run may not edit',
    wayOut: "Convert the whole package, or pass --mjs to go one folder at a time",
    flag: "--mjs",
  },
  "compiled-module": {
    message:
      '{file} has `import` or `export` for a compiler or bundler, and `"type": "module"` would give it the rules of Node',
    wayOut: "Make it valid for Node, starting with `rewrite-specifiers --extensions add`, or pass --mjs",
    flag: "--mjs",
  },
  "built-output": {
    message: 'A build writes {file}, which `"type": "module"` would make Node load as an ES module',
    wayOut: "Have the build write ES modules or a .cjs file, or pass --mjs",
    flag: "--mjs",
  },
  "compiler-settings": {
    message: "{file} compiles to CommonJS, and is not changed because {problem}",
    wayOut: 'Set `"module": "nodenext"` there, and run this again',
  },
  "require-hook": {
    message: "{tool} compiles TypeScript as `require` loads it, which does not happen to an ES module",
    wayOut: "Run the code with tsx or with Node itself, and run this again",
  },
  "test-runner": {
    message: "The tests load this through {tool}, which cannot load ES modules as it is set up",
    wayOut:
      "Set up a runner for ES modules (for jest: --experimental-vm-modules, and no `jest` global); --mjs converts what no test loads",
  },
  "commonjs-bundler": {
    message: "{tool} bundles this file, and reads only CommonJS",
    wayOut: "Bundle with a tool that reads ES modules, or pass --breaking",
    flag: "--breaking",
  },
  "tool-config": {
    message: "A tool loads this config, and may read only CommonJS",
    wayOut: "Check that the tool finds it as a .cjs file; if it reads ES modules, convert this by hand",
  },
  "marked-commonjs": {
    message: "{mark} says that this is CommonJS, and whoever loads it may count on that",
    wayOut: "Name it in the paths to convert it",
  },
  "name-taken": {
    message: "{file} needs a new name, and {name} exists",
    wayOut: "Rename or delete one of the two",
  },
  "public-path": {
    message: "{file} is published under its path, which it would lose as {name}",
    wayOut: "List it in `exports`, or pass --breaking",
    flag: "--breaking",
  },
  "found-by-name": {
    message: "{file} would not be found as {name} by {finder}",
    wayOut: "Make the file convertible under its name, or rename it by hand and adjust what finds it",
  },
  "unfollowed-mention": {
    message: "{file} needs a new extension, and `{text}` cannot be rewritten to follow it",
    wayOut: "Name the file in full there, in a file that parses",
  },
  "doubtful-mention": {
    message: "{file} has a new extension, and `{text}` may have to follow it",
    wayOut: "Check it, and change it by hand if it does",
  },
  "commonjs-folder": {
    message: "This file stays CommonJS and must keep its name, so {folder} gets a package.json that says so",
    wayOut: "To convert the folder later, name that package.json in the paths too",
  },
  "newer-node": {
    message:
      "The package {promise}, but `require` can load its ES modules only on Node {range}, and may get their namespace",
    wayOut: "Raise `engines.node`, and release this as a major version",
  },
  "tool-setup": {
    message: "{tool} is set up for CommonJS",
    wayOut: "{advice}",
  },
} satisfies Record<string, Reason>;

export type PackageReason = keyof typeof packageReasons;
