import type { Obstacle } from "../../src/sdk/index.js";
import { copyReasons, engineReasons, memberReasons } from "../../src/sdk/index.js";

const TRUST = "--trust {package}";

// A cycle is refused before any member is looked at.
const { "require-cycle": _, ...otherCopyReasons } = copyReasons;

export const reasons = {
  restricted: engineReasons.restricted,
  ...memberReasons,
  ...otherCopyReasons,
  "missing-member": {
    message: "{specifier} does not export `{member}`",
    wayOut: "Add a rule that says where this name went, or replace its uses by hand",
  },
  "not-installed": {
    message: "{package} is not installed, so its names cannot be checked",
    wayOut: "Install it, or vouch for it with --trust {package}",
    flag: TRUST,
  },
  "missing-module": {
    message: "{specifier} does not exist",
    wayOut: "Add a rule that says where `{member}` went, or replace it by hand",
  },
  unreachable: {
    message: "{specifier} cannot be reached from this file by {tool}",
    wayOut: "Use tools that read `exports`, or give a rule with a specifier that they follow",
  },
  "esm-only": {
    message: "{specifier} is an ES module, which {tool} cannot load from this file",
    wayOut: "Raise `engines`, or let Jest transform the package; or vouch for it with --trust {package}",
    flag: TRUST,
  },
  untyped: {
    message: "The old module has type declarations, and {specifier} has none",
    wayOut: "Install its types, or go without them with --trust {package}",
    flag: TRUST,
  },
  "default-interop": {
    message: "A default import of the CommonJS module {specifier} would not give `{member}` in this file",
    wayOut:
      "Replace it with an ES module, or set `esModuleInterop`; if a bundler runs this file, pass --interop bundler",
  },
  cycle: {
    message: "{specifier} is this file or loads it, so importing it here would make a cycle",
    wayOut: "Leave this import as it is, or skip the file with --ignore",
  },
  chain: {
    message: "`{name}` needs the whole library, whose methods are missing or shaken out when it is imported in parts",
    wayOut: "Write the chain as plain calls, or with `flow`",
  },
  "whole-module": {
    message: "All of {specifier} is passed on or looked into here, and {why}",
    wayOut: "Name the members that are needed; for a star, run `expand-reexports` first",
  },
  unsplit: {
    message: "The names that are taken from {specifier} here go different ways, and this form has room for one",
    wayOut: "Take them with a plain `import`, or with a declaration that destructures the call",
  },
  computed: {
    message: "This specifier is put together at run time from {specifier}, so what it takes cannot be checked",
    wayOut: "Replace it by hand, and check that each module that it may mean exists",
  },
  mocked: {
    message: "A mock stands in the way of replacing {specifier}: {why}",
    wayOut: "Change the mock and these imports together by hand, or simplify the mock",
  },
  patched: {
    message: "A spy or an assignment replaces {member} on {specifier}, which an import from elsewhere would get past",
    wayOut: "Mock the module instead of its member",
  },
  augmented: {
    message: "This declaration for {specifier} cannot follow, since {why}",
    wayOut: "Copy to the new module what it still needs",
  },
  configured: {
    message: "A tool's config puts another module in the place of {specifier}",
    wayOut: "Give the new module the same rule, or remove the old one",
  },
  "needs-dependency": {
    message: "{package} is not among this package's `{field}`",
    wayOut: "Add it there with your package manager",
  },
  "other-mention": {
    message: "{specifier} is named in a stylesheet or in markup, where what is taken from it cannot be checked",
    wayOut: "Replace it by hand",
  },
  "in-config": {
    message: "This config names {specifier}",
    wayOut: "Check whether the new module belongs there too",
  },
};

export type ReplaceReason = keyof typeof reasons;

export type ReplaceObstacle = Obstacle<ReplaceReason>;
