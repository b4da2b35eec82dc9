import { memberReasons } from "../../src/sdk/index.js";

export const reasons = {
  "reads-this": {
    message: "`{name}` may read `this`, and would get the namespace as its receiver",
    wayOut: "Make the function independent of `this`",
  },
  "direct-eval": memberReasons["direct-eval"],
  "jsx-factory": memberReasons["jsx-factory"],
  rewired: memberReasons.rewired,
  "needs-variable": {
    message: "`{name}` is assigned, declared again, or used where a member cannot stand",
    wayOut: "Give that place a variable of its own",
  },
  "broken-import": {
    message: "{specifier} does not give this file `{name}`, and a namespace would hide that",
    wayOut: "Run `fix-default-imports` first",
  },
  "may-change": {
    message: "`{name}` may change after {specifier} has loaded, and only one of the two forms would follow it",
    wayOut: "Stop replacing the member; for a package, vouch for it with --trust",
  },
  "lost-in-interop": {
    message: "The namespace that a compiler builds for the CommonJS module {specifier} may lack `{name}`",
    wayOut: "Use the default import",
  },
  hook: {
    message: "`{name}` is called like a hook, which React's tools recognise only on a capitalized namespace",
    wayOut: "Give --as a name that starts with a capital",
  },
  "type-only": {
    message: "`{name}` is imported as a type only, and the namespace would not be",
    wayOut: "Import it without `type`, if its value may be used",
  },
  "const-enum": {
    message: "`{name}` is inlined, so {specifier} is not loaded today, but it would be for a namespace",
    wayOut: "Keep the named import",
  },
  "complex-pattern": {
    message: "This pattern has a default, a rest or a nested part, or is no declaration of its own",
    wayOut: "Bind plain names in a declaration",
  },
};

export type GatherReason = keyof typeof reasons;
