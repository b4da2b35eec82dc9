import { execFileSync } from "node:child_process";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { migrate } from "../../dist/src/index.js";
import { lay, repository } from "../support/folders.ts";

test("planning says how far it is", async () => {
  const names = Array.from({ length: 60 }, (_, index) => `m${index}.js`);
  const cwd = lay(Object.fromEntries(names.map((name) => [name, "export const a = 1;\n"])));
  const details = [];
  const onProgress = ({ phase, detail }) => phase === "planning" && detail && details.push(detail);
  await migrate({ cwd, transforms: "flatten-reexports", onProgress });
  expect(details).toEqual(["flatten-reexports, 25/60 modules", "flatten-reexports, 50/60 modules"]);
});

/** Whether an object that nothing refers to is gone after one sign of progress. */
function isCollected(budget) {
  const module = pathToFileURL(path.join(repository, "dist/src/cli/v8.js")).href;
  const script = `
    const { tuningV8 } = await import(process.argv[1]);
    const garbage = new WeakRef(new Array(500_000).fill(0));
    const tune = tuningV8(() => {}, Number(process.argv[2]));
    await new Promise(setImmediate);
    tune({ phase: "planning", done: 0, total: 1 });
    console.log(garbage.deref() === undefined);`;
  const args = ["--input-type=module", "-e", script, module, `${budget}`];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" }));
}

test("garbage is collected once the heap passes its budget, and not before", () => {
  expect([isCollected(2 ** 20), isCollected(2 ** 30)]).toEqual([true, false]);
});
