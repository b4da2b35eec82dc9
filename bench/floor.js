// The least that any codemod does: read each file, parse it, and walk its tree once, on one thread.
// The paths come on standard input, with a NUL between them.
import { readFileSync } from "node:fs";
import { parseSync, Visitor } from "oxc-parser";

let identifiers = 0;
const visitor = new Visitor({ Identifier: () => identifiers++ });

for (const path of readFileSync(0, "utf8").split("\0")) {
  // Many projects write JSX in `.js` files, and a parse that stops there would be too cheap.
  const lang = path.endsWith(".js") ? "jsx" : undefined;
  visitor.visit(parseSync(path, readFileSync(path, "utf8"), { lang, rawTransfer: true }).program);
}
console.log(identifiers);
