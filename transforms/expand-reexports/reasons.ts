import type { Obstacle, Reason } from "../../src/sdk/index.js";

export const reasons = {
  "star-clash": {
    message: "Stars clash: `{name}` comes from both {first} and {second}",
    wayOut: "Drop one with --except {first}:{name}, or export the right one by name",
  },
  "open-exports": {
    message: "The exports of {specifier} are not fixed, or cannot be seen",
    wayOut: "List its exports plainly; if the specifier is a bundler's alias, pass --alias FROM=TO",
  },
  "open-package": {
    message: "The exports of {specifier} are not fixed, or cannot be seen",
    wayOut: "Install it, and ask it with --load {package}",
    flag: "--load {package}",
  },
  "after-open-star": {
    message: "An earlier star has unknown names, and once compiled it wins any clash with this one",
    wayOut: "Settle the earlier star first",
  },
  "variants-differ": {
    message: "{specifier} has other exports under another condition or on another platform",
    wayOut: "Give every variant the same exports",
  },
  "partial-mock": {
    message: "A mock lacks `{name}`, so a list that names it would fail to link in that test",
    wayOut: "Add the name to the mock, or spread the real module into it",
  },
  augmented: {
    message: "A `declare module` adds to `{name}` by way of this star",
    wayOut: "Augment the module that declares the name, or declare it there",
  },
  "ambient-types": {
    message: "The types of {specifier} are declared globally or cannot be read, so a list would lose them",
    wayOut: "List the values and types that are needed by hand",
  },
  "undeclared-name": {
    message: "The star brings the value `{name}`, which the declarations lack, so a list of it would not compile",
    wayOut: "Declare it, or drop it with --except {source}:{name}",
  },
  "declared-only": {
    message: "`{name}` is only declared: a list of it would fail to load, or could not be used as a value",
    wayOut: "Import it from its own module, and drop it with --except {source}:{name}",
  },
  "compiler-limit": {
    message: "TypeScript could not compile a list of `{name}` here: {why}",
    wayOut: "Keep the star",
  },
  "hidden-by-type": {
    message: "The star brings the value `{name}`, and this file exports a type of that name",
    wayOut: "Export the value and the type together by name",
  },
  "generic-type": {
    message: "The type `{name}` has constraints or defaults, which a `@typedef` here cannot repeat",
    wayOut: "Import the type from its own module, and drop it with --except {source}:{name}",
  },
  "inner-star": {
    message: "{specifier} has a star that must be spelled out first",
    wayOut: "Include that file in the paths, or settle what is reported there",
  },
  "star-cycle": {
    message: "A star that stays leads back here, and a list would make that a circular re-export",
    wayOut: "Include that file in the paths, or settle what is reported there",
  },
  "exception-in-use": {
    message: "--except would drop `{name}`, which is imported from here",
    wayOut: "Import it from its own module, or export it here by name",
  },
  "open-object": {
    message: "The object has members that are only known at run time",
    wayOut: "Give it fixed keys, and spread only modules into it",
  },
  "spread-in-cycle": {
    message: "{specifier} loads this file in turn, so what the spread copies depends on which loads first",
    wayOut: "Break the cycle",
  },
  "member-order": {
    message: "Spelling the object out would move or drop the code of `{name}`",
    wayOut: "Compute it in a variable before the object",
  },
  "new-names": {
    message: "Spelled out, the object would show Node the name `{name}`, and {effect}",
    wayOut: "Export that name by name beside the stars, or list the keys of the default import",
  },
  "object-kept": {
    message: "The object stays, with its members spelled out: {why}",
    wayOut: "Write the re-exports by hand once nothing needs the object",
  },
} satisfies Record<string, Reason>;

export type ExpandObstacle = Obstacle<keyof typeof reasons>;
