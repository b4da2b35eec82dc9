import { join } from "node:path";
import fc from "fast-check";
import { gitPatterns } from "../../dist/src/project/files/ignore-rules.js";
import { ownersOf } from "../../dist/src/project/files/owners.js";
import { lay } from "../support/folders.ts";

const NAMES = ["src", "ui", "a.js", "b.ts", "x y"];

const pathOf = (segments: readonly string[]) =>
  fc.array(fc.constantFrom(...segments), { minLength: 1, maxLength: 3 }).map((parts) => parts.join("/"));

const pattern = fc
  .tuple(fc.constantFrom("", "/"), pathOf([...NAMES, "**", "*.js", "?i", "s*"]), fc.constantFrom("", "/"))
  .map((parts) => parts.join("").replaceAll(" ", "\\ "));

test("the index of CODEOWNERS finds the line that trying every line finds", () => {
  const lines = fc.array(pattern, { minLength: 1, maxLength: 12 });
  const property = fc.property(lines, fc.array(pathOf(NAMES), { minLength: 20 }), (patterns, paths) => {
    const root = lay({ CODEOWNERS: patterns.map((each, line) => `${each} @team${line}\n`).join("") });
    const owners = ownersOf(root);
    for (const path of paths) {
      const line = patterns.findLastIndex((each) => gitPatterns(each).ignores(path));
      expect(owners(join(root, path))).toEqual(line < 0 ? [] : [`@team${line}`]);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});
