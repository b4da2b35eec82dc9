import fs from "node:fs";
import path from "node:path";
import { isSource } from "../../dist/src/source/kinds.js";
import { fixturesIn } from "../../dist/src/testing/fixture.js";
import { repository } from "./folders.ts";

export const fixtureRoot = path.join(repository, "__testfixtures__");

export const fixturesOf = (folder) =>
  fixturesIn(path.join(fixtureRoot, folder)).map((fixture) => [fixture.name, fixture]);

/** Each source file of each fixture. */
export const fixtureTexts = () =>
  fs
    .readdirSync(fixtureRoot)
    .flatMap(fixturesOf)
    .flatMap(([, { files }]) => Object.entries(files))
    .filter(([path, text]) => isSource(path) && typeof text === "string")
    .map(([path, text]) => ({ path, text }));
