import { relative, resolve } from "node:path";
import fc from "fast-check";
import { pathAlong, pathFrom, toPosix } from "../../dist/src/util/paths.js";

const names = fc.array(fc.constantFrom("a", "ab", "b", ".a", "..a", "a.b"), { maxLength: 4 });
const absolute = names.map((segments) => resolve("/", ...segments));
const way = fc
  .array(fc.constantFrom("a", "b", ".a", "..", ".", "", "a b"), { maxLength: 5 })
  .chain((segments) => fc.constantFrom("./", "../").map((start) => start + segments.join("/")));

test("the way from a folder to a path is the one that Node gives", () => {
  const agrees = (folder, path) => expect(pathFrom(folder, path)).toBe(toPosix(relative(folder, path)));
  fc.assert(fc.property(absolute, absolute, agrees), { seed: 1, numRuns: 500 });
});

test("a way leads where Node says", () => {
  const agrees = (folder, specifier) => expect(pathAlong(folder, specifier)).toBe(resolve(folder, specifier));
  fc.assert(fc.property(absolute, way, agrees), { seed: 1, numRuns: 500 });
});
