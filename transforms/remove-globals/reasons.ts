import type { Change, Obstacle, Reason, Report } from "../../src/sdk/index.js";

export const reasons = {
  "unknown-exports": {
    message: "The exports of {specifier} cannot be listed without running it",
    wayOut: "List them plainly in that file; if the specifier is a bundler's alias, pass --alias FROM=TO",
  },
  "needs-load": {
    message: "{specifier} builds its exports at run time, or is not installed",
    wayOut: "Install it, and ask it with --load {package}",
    flag: "--load {package}",
  },
  "not-exports": {
    message: "This copies the members of a value from {specifier}, which cannot be imported one by one",
    wayOut: "Make them named exports, with `default-to-named` for a plain object",
  },
  "does-more": {
    message: "The code that copies {specifier} does something else too",
    wayOut: "Move the rest into a statement of its own",
  },
  conditional: {
    message: "The exports of {specifier} are only copied under a condition",
    wayOut: "Copy them in every arm, or import them by hand",
  },
  "computed-key": {
    message: "A name that is only known at run time may reach any export of {specifier}",
    wayOut: "Look the name up in the module's namespace instead",
  },
  "late-injection": {
    message: "`{name}` must stay global, and {specifier} is copied only once its promise settles",
    wayOut: "Await the import, or import `{name}` by hand where it is used",
  },
  redeclared: {
    message: "`var {name}` inside this `with` assigns the member of {specifier}",
    wayOut: "Rename the variable",
  },
  "included-text": {
    message: "This runs the text of a file, so what that file declares cannot be imported",
    wayOut: "Make that file a module that exports those names, and import them",
  },
  "step-budget": {
    message: "The search for injections in this file used up its step budget, and stopped here",
    wayOut: "Move the injection to a smaller file; if this file is generated, leave it out of the paths",
  },
  "reloaded-module": {
    message: "This hook may load {specifier} afresh, which an import at the top of a file would not",
    wayOut: "Assign the exports to variables in the hook",
  },
  assigned: {
    message: "`{name}` stays global: {user} assigns it",
    wayOut: "Export a function that makes the change",
  },
  "read-indirectly": {
    message: "`{name}` stays global: {user} may look it up on the global object",
    wayOut: "Use the name directly there",
  },
  "used-by-text": {
    message: "`{name}` stays global: {user} names it in markup, or in code that does not parse",
    wayOut: "Attach the handler from a module",
  },
  "classic-script": {
    message: "`{name}` stays global: {user} uses it, and may run as a classic script",
    wayOut: 'Load that file with `type="module"`, or import it',
  },
  "outside-user": {
    message: "`{name}` stays global: {user} uses it, and this run may not edit that",
    wayOut: "Include that file in the paths",
  },
  "platform-global": {
    message: "`{name}` stays global: it replaces the platform's own `{name}`, for all code",
    wayOut: "If that is not intended, import it where it is meant and delete the assignment",
  },
  "kept-global": {
    message: "`{name}` stays global, as --keep-global asks",
    wayOut: "Delete the assignment once nothing outside the project needs it",
  },
  "may-change": {
    message: "`{name}` stays global: {user} reads a copy, and the export itself may change",
    wayOut: "Import it by hand if the current value is what is meant",
  },
  "reads-this": {
    message: "`{name}` stays global: {user} calls a function that gets the global object as `this`, and reads it",
    wayOut: "Make the function name its siblings instead of reaching them through `this`",
  },
  "unclear-order": {
    message: "`{name}` stays global: what {user} reads depends on which injections have run by then",
    wayOut: "Import the one that is meant by hand",
  },
  "load-order": {
    message: "`{name}` stays global: importing it in {user} would load {specifier} at another time",
    wayOut: "Load that module first; if its effects do not matter, pass --assume-pure",
  },
  "cannot-import": {
    message: "`{name}` stays global: {user} uses it, and cannot import that same {specifier}",
    wayOut: "Give both files the same module format, declare the dependency, and give its mocks that name",
  },
  "platform-name": {
    message: "`{name}` still means the platform's global, as it did while the `eval` declared nothing",
    wayOut: "Import it by hand if the one from {specifier} was meant",
  },
  "no-longer-global": {
    message: "No longer global: {names}",
    wayOut: "If code outside the project reads one of them, run with --keep-global NAME instead",
  },
} satisfies Record<string, Reason>;

export type GlobalObstacle = Obstacle<keyof typeof reasons>;

export type GlobalItem = Change | Report<keyof typeof reasons>;
