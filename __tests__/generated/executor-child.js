// Loads programs under Node's own loaders. With --preserve-symlinks, a new link to a folder is a new set of modules.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";

const require = createRequire(import.meta.url);
const known = new Set(Reflect.ownKeys(globalThis));
const platform = { escape: Object.getOwnPropertyDescriptor(globalThis, "escape") };
let links = 0;

async function execute({ folder, name, probe }) {
  const link = `${folder}.${process.pid}.${links++}`;
  const file = path.join(link, name);
  const printed = [];
  console.log = (...values) => printed.push(values.join(" "));
  fs.symlinkSync(folder, link, "junction");
  try {
    const exported = name.endsWith(".cjs") ? require(file) : await import(pathToFileURL(file));
    if (exported[probe]) printed.push(`probe: ${exported[probe]()}`);
    return { printed, names: Object.keys(exported).sort() };
  } catch (error) {
    return { error: String(error).replaceAll(link, "") };
  } finally {
    fs.unlinkSync(link);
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
