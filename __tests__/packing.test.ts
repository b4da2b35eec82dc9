import { factsOf } from "../dist/src/facts/facts.js";
import { readBatch, readingsIn } from "../dist/src/run/workers/read-batch.js";
import { fixtureTexts } from "./support/fixtures.ts";

const texts = fixtureTexts();
const eager = ["loading", "innerScopes"];

function readingOf({ path, text }) {
  try {
    return factsOf(path, text, eager);
  } catch (error) {
    return { problem: error.message, offset: error.offset };
  }
}

test("the facts of every fixture's files arrive from another thread as they were read", () => {
  const { numbers, values } = readBatch({ texts, eager });
  const arrived = readingsIn({ numbers, values: JSON.parse(JSON.stringify(values)) }, texts.length);
  expect(texts.length).toBeGreaterThan(500);
  for (const [index, text] of texts.entries()) expect([text, arrived[index]]).toEqual([text, readingOf(text)]);
});
