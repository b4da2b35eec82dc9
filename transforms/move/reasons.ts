import { mentionReasons, type Obstacle, type Place, type Reason } from "../../src/sdk/index.js";

const own = {
  "public-module": {
    message: "Others may import {file} as `{subpath}`, which would no longer lead to it",
    wayOut: "Give it an entry of its own in `exports`, or pass `--breaking`",
    flag: "--breaking",
  },
  "loaded-by-place": {
    message: "{file} is {detail}, and would not be found in its new place",
    wayOut: "Tell the tool that loads it where it goes",
  },
  "module-format": {
    message: "{file} would be loaded as {format} in its new place",
    wayOut: "Give it an extension that keeps its format, such as `{extension}`",
  },
  "other-dependency": {
    message: "In the new place of {file}, `{specifier}` is missing or is another copy",
    wayOut: "Add the dependency to {manifest} and install it first",
  },
  "symbolic-link": {
    message: "This symbolic link may no longer lead to {file}",
    wayOut: "Move the link together with what it leads to, or make it again afterwards",
  },
  "changed-role": {
    message: "{file} is {detail}, so its place means something to a tool",
    wayOut: "Check what depends on that, such as the address of a page",
  },
  "undeclared-dependency": {
    message: "{file} imports `{specifier}`, which its new package does not ask for",
    wayOut: "Add it to {manifest}",
  },
  reinstall: {
    message: "The package {name} has moved, so the links in `node_modules` and the lock file are out of date",
    wayOut: "Run your package manager's install",
  },
} satisfies Record<string, Reason>;

/** These hold a move back unless `--despite` names them. */
export const OVERRULABLE = [
  "computed-mention",
  "unwritable-mention",
  "unresolved-mention",
  "unparsed-mention",
  "own-folder",
  "unknown-output",
  "configured-specifier",
  "loaded-by-place",
  "module-format",
  "other-dependency",
  "symbolic-link",
] as const;

const listed: Record<keyof typeof own | keyof typeof mentionReasons, Reason> = { ...mentionReasons, ...own };

const withOverruling = (id: keyof typeof listed): [string, Reason] => [
  id,
  { ...listed[id], wayOut: `${listed[id].wayOut}. \`--despite ${id}\` moves it all the same` },
];

export const reasons: typeof listed = { ...listed, ...Object.fromEntries(OVERRULABLE.map(withOverruling)) };

/** Something that a move would break, or that the user should check once it is made. */
export interface Concern extends Obstacle<keyof typeof reasons> {
  at: Place;
  /** The moved files that cause it, by their old paths. */
  files: readonly string[];
}

export interface Concerns {
  obstacles: Concern[];
  doubts: Concern[];
}
