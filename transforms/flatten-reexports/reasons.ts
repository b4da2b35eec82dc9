import { engineReasons, type Obstacle } from "../../src/sdk/index.js";

export const reasons = {
  "load-effects": {
    message: "Skipping {specifier} would drop or reorder the effects of {modules}",
    wayOut: "Move the effects into a function, mark them /*#__PURE__*/, or vouch for them with --assume-pure",
    flag: "--assume-pure {pure}",
  },
  "cycle-order": {
    message: "{specifier} orders an import cycle, in which {reader} may read a binding before it is initialized",
    wayOut: "Break the cycle, or read the binding inside a function",
  },
  mocked: {
    message: "A test mocks or spies on `{name}`, and would see something else if {barrel} were skipped",
    wayOut: "Mock the module that declares the name, before anything loads it",
    flagWayOut: "Mock the module that declares the name, or pass --move-mocks",
    flag: "{flag}",
  },
  "mock-stays": {
    message: "The mock of {barrel} cannot be moved faithfully: {why}",
    wayOut: "Mock the modules that declare the names by hand",
  },
  augmented: {
    message: "`{name}` may have another type in {barrel}, which a `declare module` augments",
    wayOut: "Augment the module that declares the name",
  },
  "brings-augmentation": {
    message: "{barrel} brings a `declare global` or `declare module` that the compiler would no longer see",
    wayOut: "Add that file to the tsconfig's `include`, or move the declaration to the module that needs it",
  },
  directive: {
    message: "{barrel} carries a directive, which applies only to what is imported through it",
    wayOut: "Move the directive to the modules that declare the names",
  },
  "one-sided": {
    message: "{barrel} is a `.client` or `.server` module, which keeps what it imports off the other side",
    wayOut: "Keep importing through it",
  },
  configured: {
    message: "A tool's config names or replaces {barrel} or what it imports, and a direct import would get past that",
    wayOut: "Keep importing through it, or make that entry of the config cover the modules behind it",
  },
  "conditional-source": {
    message: "{barrel} leads to different files by condition or platform",
    wayOut: "Keep importing through it",
  },
  "not-exposed": {
    message: "`{name}` is declared in {origin}, but {why}",
    wayOut: "{remedy}",
    flag: "{flag}",
    flagWayOut: "{remedy}, or pass --add-exports",
  },
  restricted: {
    message: "The lint rule {rule} forbids this file to import {specifier}",
    wayOut: "Keep importing through the barrel, or relax the rule",
  },
  untraceable: {
    message: "`{name}` cannot be traced to one declaration",
    wayOut: "Install the package behind the star, settle clashing stars, or pass --alias FROM=TO",
  },
  "copied-value": {
    message: "{barrel} holds a copy of `{name}`, which may differ from the original",
    wayOut: "Stop reassigning or replacing it, or break the `require` cycle",
  },
  "rival-star": {
    message: "Two stars bring `{name}`, and whether they clash depends on its coming from {barrel}",
    wayOut: "Run expand-reexports first, or export it by name beside those stars",
  },
  "other-view": {
    message: "This file would see `{name}` differently from {barrel}: their interop or their type declarations differ",
    wayOut: "Keep importing through it, or say which interop applies with --interop",
  },
  "names-type": {
    message: "The declaration file of this module may need a type that only {barrel} lets it name",
    wayOut: "Expose the type's module in the package's `exports`, or give this file's exports explicit types",
  },
  "type-error": {
    message: "A comment hides a type error in this import, which would not be the same after a rewrite",
    wayOut: "Fix the error and remove the comment",
  },
  "linked-component": {
    message: "vue-tsc would check a second copy of {specifier}, and report a `@ts-expect-error` in it as unused",
    wayOut: "Fix the error and remove the comment",
  },
  "namespace-needed": {
    message: "The namespace `{name}` cannot be split into names",
    wayOut: "Run namespace-to-named to see why",
  },
  "budget-exceeded": engineReasons["budget-exceeded"],
  unproven: {
    message: "--allow {reason} overruled what {file} does, so this change is not proved safe",
    wayOut: "Run the project's tests, as with --verify",
  },
  "unseen-users": {
    message: "Its re-exports may have users that cannot be seen: {why}",
    wayOut: "{remedy}",
  },
};

export type FlattenReason = keyof typeof reasons;
export type FlattenObstacle = Obstacle<FlattenReason>;
