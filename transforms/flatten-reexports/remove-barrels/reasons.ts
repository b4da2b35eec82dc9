import type { Reason } from "../../../src/sdk/index.js";
import { reasons as flattening } from "../reasons.js";

/** The way out for a person. A flag is offered in its place only where a trial shows that it works. */
const STEPS: Partial<Record<keyof typeof flattening, string>> = {
  "load-effects": "Move the effect into a function or to an entry, or mark it /*#__PURE__*/",
  mocked: "Mock the modules that declare the names",
};

const own = {
  facade: {
    message: "It has code of its own, so its importers are taken to want it",
    wayOut: "Move that code to a module of its own, and export it from here",
  },
  public: { message: "It is public: {detail}", wayOut: "" },
  reexported: {
    message: "{barrel} passes it on whole, and stays",
    wayOut: "Free that barrel; if it is public, list its names with `expand-reexports`",
  },
  "used-whole": {
    message: "{file} needs the barrel as a whole, or several of its modules at once",
    wayOut: "Import the names from their own modules there",
  },
  "own-declarations": {
    message: "It also holds types, bare imports or references of its own",
    wayOut: "Move them to the modules that need them",
  },
};

const withoutFlags = Object.entries(flattening).map(([id, { message, wayOut }]): [string, Reason] => [
  id,
  { message, wayOut: STEPS[id as keyof typeof STEPS] ?? wayOut, flag: "{tried}", flagWayOut: "Pass {tried}{advice}" },
]);

export const reasons = { ...(Object.fromEntries(withoutFlags) as Record<keyof typeof flattening, Reason>), ...own };

export type RemovalReason = keyof typeof reasons | "outside-paths";
