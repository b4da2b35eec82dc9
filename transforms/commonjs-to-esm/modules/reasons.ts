import type { Obstacle, Reason } from "../../../src/sdk/index.js";

/** Why a file stays CommonJS. */
const fileReasons = {
  "sloppy-mode": {
    message: "This file {what}, and an ES module is always strict",
    wayOut: 'Make it work under "use strict"',
  },
  "commonjs-loader": {
    message: "This file uses `{what}`, which an ES module has no equivalent for",
    wayOut: "Move that code to a small .cjs file of its own",
  },
  "loader-dependent": {
    message: "This file must go through CommonJS's loader, since {why}",
    wayOut: "Pass the dependency in, or mock it with a tool that works on ES modules",
  },
  "unstable-exports": {
    message: "{what}, so no export can stand for it",
    wayOut: "Set `module.exports` once, at the top level, and use only that object",
  },
  "require-cycle": {
    message: "This file is in a cycle that works only with `require`: {why}",
    wayOut: "Break the cycle, or use the other module only inside functions",
  },
  "still-required": {
    message: "A `require` of this file has to stay, and `engines` allows a Node that cannot `require` an ES module",
    wayOut: 'Raise `engines.node` to "^20.19 || >=22.12", or convert the file that requires it',
  },
  "import-interop": {
    message: "The import of {specifier} would get something else from Node than it gets today",
    wayOut: "Import the default, and take the members from that",
  },
} satisfies Record<string, Reason>;

/** Why a `require` stays in a file that is converted. */
const callReasons = {
  "require-order": {
    message: "As an import, {specifier} would load before code that {why}",
    wayOut: "Move that code to a module that is imported first, or vouch for it with --assume-pure",
  },
  "lazy-require": {
    message: "{specifier} is not always loaded here, and loading it {why}",
    wayOut: "Use `await import()`, or import it at the top if it may always load",
  },
  "optional-require": {
    message: "This `try` expects that {specifier} may fail to load",
    wayOut: "Use `await import()` inside the `try`",
  },
  "computed-require": {
    message: "What this `require` loads is only known at run time",
    wayOut: "Use `await import()` with the file's full name",
  },
  "not-importable": {
    message: "An import of {specifier} may not give what `require` gives, since {why}",
    wayOut: "{remedy}",
  },
} satisfies Record<string, Reason>;

export const moduleReasons = { ...fileReasons, ...callReasons };

export type ModuleReason = keyof typeof moduleReasons | "ignore-comment";

export type ModuleObstacle = Obstacle<ModuleReason>;
