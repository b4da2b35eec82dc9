import fs from "node:fs";
import { factsOf } from "../dist/src/facts/facts.js";
import { readBatch, readingsIn } from "../dist/src/run/read-batch.js";
import { isSource } from "../dist/src/source/kinds.js";
import { fixtureRoot, fixturesOf } from "./support/fixtures.ts";

const texts = fs
  .readdirSync(fixtureRoot)
  .flatMap(fixturesOf)
  .flatMap(([, { files }]) => Object.entries(files))
  .filter(([path, text]) => isSource(path) && typeof text === "string")
  .map(([path, text]) => ({ path, text }));

function readingOf({ path, text }) {
  try {
    return factsOf(path, text, { withLoading: true });
  } catch (error) {
    return { problem: error.message, offset: error.offset };
  }
}

test("the facts of every fixture's files arrive from another thread as they were read", () => {
  const { numbers, values } = readBatch({ texts, withLoading: true });
  const arrived = readingsIn({ numbers, values: JSON.parse(JSON.stringify(values)) }, texts.length);
  expect(texts.length).toBeGreaterThan(500);
  for (const [index, text] of texts.entries()) expect([text, arrived[index]]).toEqual([text, readingOf(text)]);
});
