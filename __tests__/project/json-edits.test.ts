import fc from "fast-check";
import { withJsonValue } from "../../dist/src/project/files/json-edits.js";

test.each([
  ["replaces a value", '{ "a": 1, /* why */ "b": 2 }', ["b"], "x", '{ "a": 1, /* why */ "b": "x" }'],
  ["replaces the last of equal keys", '{"a":1,"a":2}', ["a"], 3, '{"a":1,"a":3}'],
  [
    "adds a key with the file's indent and line ends",
    '{\r\n\t"a": 1\r\n}\r\n',
    ["b", "c"],
    2,
    '{\r\n\t"a": 1,\r\n\t"b": {\r\n\t\t"c": 2\r\n\t}\r\n}\r\n',
  ],
  ["adds a key before a trailing comma", '{\n  "a": 1,\n}', ["b"], 2, '{\n  "a": 1,\n  "b": 2,\n}'],
  ["leaves a comment on its line", '{\n  "a": 1 // why\n}', ["b"], 2, '{\n  "a": 1, // why\n  "b": 2\n}'],
  [
    "puts `type` before the entries",
    '{ "name": "a", "main": "a.js" }',
    ["type"],
    "module",
    '{ "name": "a", "type": "module", "main": "a.js" }',
  ],
  ["appends to a list", '{"files": ["a", "b"]}', ["files", 2], "c", '{"files": ["a", "b", "c"]}'],
  ["appends to a list of one", '{"files": ["a"]}', ["files", 1], "b", '{"files": ["a", "b"]}'],
  ["fills an empty object", "{}\n", ["type"], "module", '{"type":"module"}\n'],
  [
    "removes a key, and not the comment of the next",
    '{\n  "a": 1,\n  // why\n  "b": 2\n}',
    ["a"],
    undefined,
    '{\n  // why\n  "b": 2\n}',
  ],
  ["removes the last key", '{ "a": 1, "b": 2 }', ["b"], undefined, '{ "a": 1 }'],
  ["removes nothing that is missing", '{"a":1}', ["a", "b"], undefined, '{"a":1}'],
])("%s", (_, text, keys, value, expected) => {
  expect(withJsonValue(text, keys, value)).toBe(expected);
});

test("the text means what the same edit makes of the value", () => {
  const key = fc.constantFrom("a", "b", "type", "main");
  const object = fc.dictionary(key, fc.oneof(fc.nat(9), fc.dictionary(key, fc.nat(9))), { noNullPrototype: true });
  const value = fc.option(fc.oneof(fc.nat(9), fc.array(fc.nat(9))), { nil: undefined });
  const property = fc.property(object, fc.constantFrom(0, 2), key, key, value, (old, indent, outer, inner, set) => {
    const holder = typeof old[outer] === "object" ? old[outer] : set === undefined ? undefined : {};
    const expected = holder ? { ...old, [outer]: { ...holder, [inner]: set } } : old;
    const edited = withJsonValue(JSON.stringify(old, undefined, indent), [outer, inner], set);
    expect(JSON.parse(edited)).toEqual(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
