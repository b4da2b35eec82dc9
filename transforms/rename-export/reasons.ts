import type { Obstacle } from "../../src/sdk/index.js";

export const reasons = {
  public: {
    message: "`{from}` stays as an alias, because users outside the project may ask for it: {detail}",
    wayOut: "Pass --breaking to drop it; a file that --public names always keeps it",
  },
  "computed-member": {
    message: "`{from}` stays as an alias, because a member of this module is picked at run time",
    wayOut: "Make that code ask for `{to}`, and remove the alias",
  },
  "dynamic-user": {
    message: "`{from}` stays, because a computed specifier or a glob may load this module",
    wayOut: "Spell the specifiers out, or start them with a folder that this module is not in",
  },
  "unresolved-user": {
    message: "`{from}` stays as an alias, because {specifier} does not resolve and may mean this module",
    wayOut: "If it is a bundler's alias, pass --alias FROM=TO",
    flag: "--alias FROM=TO",
  },
  "unseen-user": {
    message: "`{from}` stays as an alias, because {what}",
    wayOut: "Remove the alias once nothing there asks for it",
  },
  "hides-export": {
    message: "`{from}` stays as an alias, because it hides another `{from}` that this module would take over instead",
    wayOut: "List the names that the module passes on with `expand-reexports`, and run this again",
  },
  "needed-outside": {
    message: "`{from}` is not renamed here, because a framework or tool may know it by that name: the file is {detail}",
    wayOut: "Keep it, or rename it by hand",
  },
  escapes: {
    message: "`{from}` is not renamed here, because the module's object is used as a whole, so its keys may show",
    wayOut: "Use its members by name there, and run this again",
  },
  mocked: {
    message: "`{from}` is not renamed here, because a mock or a config replaces the module in a way that cannot follow",
    wayOut: "Give the mock an object literal with plain keys, or rename both by hand",
  },
  augmented: {
    message: "`{from}` is not renamed here, because a `declare module` block could not take the name `{to}`",
    wayOut: "Rename the export and the block by hand",
  },
  "other-default": {
    message: "`{from}` is not renamed here, because {specifier} gives something else than the default export",
    wayOut: "Rename the export and that use by hand",
  },
  "name-clash": {
    message: "`{from}` is not renamed here, because `{to}` already means something else in {file}",
    wayOut: "Choose another name, or rename that one first",
  },
  "unknown-exports": {
    message: "`{from}` is not renamed here, because not all the exports of {file} are known, and `{to}` may be one",
    wayOut: "Install the packages that it re-exports, or list its exports plainly",
  },
  "no-alias": {
    message: "`{from}` is not renamed here: it has to stay, and this kind of export cannot have two names",
    wayOut: "If only the package's users need it, pass --breaking; otherwise rename it by hand",
  },
  "also-a-type": {
    message: "This default may be used as a type too, which a constant cannot pass on",
    wayOut: "Export the original by name, as in `export { Name } from`",
  },
  "reads-name": {
    message: "The function or class keeps the name of its declaration, because its `name` is read",
    wayOut: "Rename the declaration by hand if that text may change",
  },
  "name-taken": {
    message:
      "The export is renamed, but its variable stays `{variable}`: `{name}` is taken here, or cannot be its name",
    wayOut: "Rename the variable by hand",
  },
  "name-needed": {
    message: "The export is renamed, but its variable stays `{variable}`, because other code knows it by that name",
    wayOut: "Rename the variable and that code by hand",
  },
};

export type RenameObstacle = Obstacle<keyof typeof reasons | "outside-paths" | "ignore-comment">;
