import type { Obstacle, UnseenUser } from "../../src/sdk/index.js";

export const reasons = {
  public: {
    message: "This module is exposed: {detail}",
    wayOut: "Pass --breaking if its users outside the project may break",
    flag: "--breaking",
  },
  "needed-outside": {
    message: "Something outside the project's code takes this default: the file is {detail}",
    wayOut: "Keep it",
  },
  "not-imported": {
    message: "Nothing imports this default, so a framework or tool may load it",
    wayOut: "Keep it; if nothing loads it, remove or convert it by hand",
  },
  "not-checked-out": {
    message: "Not every user of this default can be seen: {what}",
    wayOut: "Check out the whole project, and run this again",
  },
  "dynamic-user": {
    message: "A computed specifier or a glob may load this module",
    wayOut: "Spell the specifiers out, or start them with a folder that this module is not in",
  },
  "unresolved-user": {
    message: "{specifier} does not resolve, and may mean this module",
    wayOut: "If it is a bundler's alias, pass --alias FROM=TO",
    flag: "--alias FROM=TO",
  },
  "unparsed-user": {
    message: "Markup, configuration, a path in the code or code that is not parsed names this module",
    wayOut: "Convert the export and that use by hand",
  },
  "lazy-import": {
    message: "The promise of an `import()` is handed on, and the code that gets it may need `default`",
    wayOut: "Pick the export there: `import(…).then((m) => ({ default: m.default }))`",
  },
  escapes: {
    message: "The module's object is used as a whole, so the names of its exports show",
    wayOut: "Use its members by name there",
  },
  "loaded-otherwise": {
    message: "{specifier} is taken as a path, or loaded with a query, attributes or CommonJS interop",
    wayOut: "Convert the export and that use by hand",
  },
  mocked: {
    message: "A mock or a spy replaces this module's exports in a way that cannot be renamed",
    wayOut: "Let the factory return an object literal that has a `default` key and no key of the new name",
  },
  augmented: {
    message: "A `declare module` block gives this module a default that cannot be renamed",
    wayOut: "Convert the export and the block by hand",
  },
  "counterpart-differs": {
    message: "{file} stands in for this module, and has no default export to convert with it",
    wayOut: "Give both files an `export default`, or convert them by hand",
  },
  "star-exposes": {
    message: "`export *` would add `{name}` to {file}, whose exports are public or are seen as a whole",
    wayOut: "List that star's names with `expand-reexports`, and run this again",
  },
  "star-unknown": {
    message: "`{name}` could clash in {file} with a star whose names are unknown",
    wayOut: "Install that package, or name its exports",
  },
  "no-name": {
    message: "Neither the file, its importers nor its folder give this export a name",
    wayOut: "Name the function, class or value",
  },
  "reads-name": {
    message: 'The `name` of this function or class may be read, and is "default" today',
    wayOut: "Name it yourself",
  },
  "also-a-type": {
    message: "This default may be used as a type too, which a constant cannot pass on",
    wayOut: "Export the original by name, as in `export { Name } from`",
  },
};

export type DefaultObstacle = Obstacle<keyof typeof reasons>;

export function obstacleBy(user: UnseenUser): DefaultObstacle {
  switch (user.kind) {
    case "public": {
      const { kind, detail } = user.exposure;
      return { reason: kind === "manifest" || kind === "published" ? "public" : "needed-outside", details: { detail } };
    }
    case "unresolved":
      return { reason: "unresolved-user", cause: user.place, details: { specifier: JSON.stringify(user.specifier) } };
    case "loader":
      return { reason: "not-imported" };
    case "absent":
      return { reason: "not-checked-out", cause: user.place, details: { what: user.what } };
    default:
      return { reason: user.kind === "dynamic" ? "dynamic-user" : "unparsed-user", cause: user.place };
  }
}
