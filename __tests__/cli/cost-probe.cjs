// Preloaded: tells descriptor 3 how many threads the process started, and which packages it loaded code from.
const { writeSync } = require("node:fs");
const { Session } = require("node:inspector");

let threads = 0;
process.on("worker", () => threads++);
process.on("exit", () => {
  const packages = new Set();
  const session = new Session();
  session.connect();
  session.on("Debugger.scriptParsed", ({ params }) => {
    const name = /.*node_modules\/([^/]+)/.exec(params.url)?.[1];
    if (name) packages.add(name);
  });
  session.post("Debugger.enable");
  writeSync(3, JSON.stringify({ threads, packages: [...packages] }));
});
