import { factsOf } from "../dist/src/facts/facts.js";

test.each([
  ["js", 'export A from "m";'],
  ["flow", 'export A from "m";\nexport type B = string;'],
  ["flow", '// @flow\nexport A from "m";'],
])("the language is %s in %j", (language, text) => {
  const facts = factsOf("/a.js", text);
  expect(facts.language).toBe(language);
  expect(facts.requests).toMatchObject([{ kind: "reexport", bindings: [{ imported: "default", local: "A" }] }]);
});
