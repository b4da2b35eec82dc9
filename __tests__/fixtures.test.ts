import fs from "node:fs";
import { checkFixture } from "../dist/src/testing/index.js";
import { fixtureRoot, fixturesOf } from "./support/fixtures.ts";

describe.each(fs.readdirSync(fixtureRoot))("%s", (folder) => {
  const fixtures = fixturesOf(folder);
  if (fixtures.length > 0) test.each(fixtures)("%s", (_name, fixture) => checkFixture(folder, fixture));
});
