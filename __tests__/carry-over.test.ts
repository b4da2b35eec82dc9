import { factsOf } from "../dist/src/facts/facts.js";
import { carryOver, changedHeadOf } from "../dist/src/facts/transfer/carry-over.js";
import { isSource } from "../dist/src/source/kinds.js";
import { generateProgram } from "./generated/program.js";
import { fixtureTexts } from "./support/fixtures.ts";

const eager = ["loading", "innerScopes"];
const read = (path, text) => ({ text, facts: factsOf(path, text, eager) });

function carried(path, text, newText) {
  const old = read(path, text);
  const head = changedHeadOf(old, newText);
  return head === undefined ? undefined : carryOver(old, read(path, head));
}

/** Without the orders that mean nothing. */
function comparable({ topLevelNames, loading, ...rest }) {
  const changes = loading.changes.map((each) => JSON.stringify(each)).sort();
  return { ...rest, topLevelNames: topLevelNames.split(" ").sort(), loading: { ...loading, changes } };
}

const importsOf = (path, text) => factsOf(path, text).requests.filter(({ kind }) => kind === "import");

/** What flattening does to a file: an import comes from elsewhere, a bare one is added, two change places. */
function* editsOf(path, text) {
  const [first, second] = importsOf(path, text);
  if (!first) return;
  const { start, end, literal } = first;
  yield `${text.slice(0, literal.start + 1)}elsewhere/${text.slice(literal.start + 1)}`;
  yield `${text.slice(0, start)}import "./effect.js";\n${text.slice(start)}`;
  if (!second) return;
  const parts = [[0, start], [second.start, second.end], [end, second.start], [start, end], [second.end]];
  yield parts.map((span) => text.slice(...span)).join("");
}

function parses({ path, text }) {
  try {
    return factsOf(path, text).component === undefined;
  } catch {
    return false;
  }
}

const generatedTexts = () =>
  Array.from({ length: 150 }, (_, seed) => Object.entries(generateProgram(seed, {}).files))
    .flat()
    .map(([path, text]) => ({ path, text }))
    .filter(({ path }) => isSource(path));

test.each([
  ["fixtures", fixtureTexts],
  ["generated programs", generatedTexts],
])("facts that are carried over equal those of a whole reading: %s", (_, textsOf) => {
  let count = 0;
  for (const { path, text } of textsOf().filter(parses)) {
    for (const newText of editsOf(path, text)) {
      const facts = carried(path, text, newText);
      if (!facts) continue;
      count++;
      expect([newText, comparable(facts)]).toEqual([newText, comparable(read(path, newText).facts)]);
    }
  }
  expect(count).toBeGreaterThan(150);
});

test.each([
  ["the code after them", 'import { a } from "./b";\nexport const f = () => a + 1;\n'],
  ["a local name", 'import { b } from "./b";\nexport const f = () => a;\n'],
  ["a name into a namespace", 'import * as a from "./b";\nexport const f = () => a;\n'],
  ["a name into a type", 'import type { a } from "./b";\nexport const f = () => a;\n'],
  ["the names that are declared", 'import { a, b } from "./b";\nexport const f = () => a;\n'],
  ["the code between them", 'run();\nimport { a } from "./b";\nexport const f = () => a;\n'],
])("a file is read whole if an edit of its imports changes %s", (_, newText) => {
  const text = 'import { a } from "./a";\nexport const f = () => a;\n';
  expect(carried("a.ts", text, text.replace("./a", "./b"))).toBeDefined();
  expect(carried("a.ts", text, newText)).toBeUndefined();
});
