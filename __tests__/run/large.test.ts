// What only a very large migration does to bound its memory.
import fc from "fast-check";
import { migrate } from "../../dist/src/index.js";
import { EditedText } from "../../dist/src/run/edited-text.js";
import { splice } from "../../dist/src/source/splice.js";
import { lay, readFolder } from "../support/folders.ts";

const text = fc.string({ unit: fc.constantFrom("a", ";", ",", "1", "\n", "é", "\ud800"), maxLength: 30 });
const edit = fc.array(fc.tuple(fc.nat(), fc.nat(5), text), { maxLength: 5 });

test("an original that is not kept is worked out from the edits", () => {
  const property = fc.property(text, fc.array(edit), fc.boolean(), (original, edits, isDeleted) => {
    const edited = new EditedText(original, false);
    for (const spans of edits) {
      const { length } = edited.current;
      const splices = spans.map(([at, size, text]) => {
        const start = at % (length + 1);
        return { start, end: Math.min(start + size, length), text };
      });
      const next = splice(edited.current, splices);
      edited.replace(next.text, next.offsetMap);
    }
    if (isDeleted) edited.replace(null, undefined);
    expect(edited.original).toBe(original);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("a round that is cut short is followed by others until every module is done", async () => {
  // Each change weighs as much as its file, so one of these fills a round.
  const names = Array.from({ length: 4000 }, (_, index) => `m${index}`);
  const heavy = names.map((name) => `import * as ${name} from "./lib.js";\n${name}.f();\n`).join("");
  const light = 'import * as lib from "./lib.js";\nlib.f();\n';
  const cwd = lay({ "a.js": heavy, "b.js": light, "c.js": heavy, "d.js": light, "lib.js": "export function f() {}\n" });
  let rounds = 0;
  const onProgress = ({ phase, done, total }) => phase === "checking" && done < total && rounds++;
  const { summary } = await migrate({ cwd, transforms: "namespace-to-named", onProgress });
  expect(rounds).toBe(3);
  expect(summary).toMatchObject({ filesChanged: 4, converted: 8002, left: 0 });
  expect(Object.values(readFolder(cwd)).join("")).not.toContain("import *");
});
