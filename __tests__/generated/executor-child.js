// Loads programs under Node's own loaders. A folder is renamed while it runs, which makes it a new set of modules.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";

const require = createRequire(import.meta.url);
const known = new Set(Reflect.ownKeys(globalThis));
const platform = { escape: Object.getOwnPropertyDescriptor(globalThis, "escape") };
let runs = 0;

async function execute({ folder, name, probe, isCommonJs }) {
  const moved = `${folder}.${process.pid}.${runs++}`;
  const file = path.join(moved, name);
  const printed = [];
  console.log = (...values) => printed.push(values.join(" "));
  fs.renameSync(folder, moved);
  try {
    const exported = isCommonJs ? require(file) : await import(pathToFileURL(file));
    if (exported[probe]) printed.push(`probe: ${exported[probe]()}`);
    return { printed, names: Object.keys(exported).sort() };
  } catch (error) {
    return { error: String(error).replaceAll(moved, "") };
  } finally {
    fs.renameSync(moved, folder);
    delete Reflect.metadata;
    delete process.env.GENERATED_MODE;
    for (const key of Object.keys(require.cache)) if (key.startsWith(moved)) delete require.cache[key];
    for (const key of Reflect.ownKeys(globalThis)) if (!known.has(key)) delete globalThis[key];
    Object.defineProperties(globalThis, platform);
  }
}

// Node 20 rejects a second time, unhandled, when a CommonJS module throws under `import`.
process.on("unhandledRejection", () => {});

process.on("message", async (entries) => {
  const outcomes = [];
  for (const entry of entries) outcomes.push(await execute(entry));
  process.send(outcomes);
});
