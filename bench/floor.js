// The least that any codemod does: read each file, parse it, and walk its tree once, on one thread.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseSync, Visitor } from "oxc-parser";

let identifiers = 0;
const visitor = new Visitor({ Identifier: () => identifiers++ });

function visit(folder) {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory() && entry.name !== "node_modules") visit(path);
    else if (/\.[jt]s$/.test(path))
      visitor.visit(parseSync(path, readFileSync(path, "utf8"), { rawTransfer: true }).program);
  }
}

visit(process.argv[2]);
console.log(identifiers);
