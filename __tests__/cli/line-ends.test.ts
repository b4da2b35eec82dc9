import { appWith, cli, TRANSFORM } from "./app.ts";

test.each(["\r", "\r\n", "\n"])("positions count a line at %j", (end) => {
  const lines = ["// head", 'import * as path from "node:path";', "// note", "  path[process.argv[2]];", ""];
  const app = appWith({ "src/main.js": lines.join(end), "src/broken.js": `1;${end}${end}let (;` });
  const { findings, errors } = JSON.parse(cli(app, TRANSFORM, "--reporter", "json").stdout);
  expect(findings).toMatchObject([{ line: 2, cause: { line: 4, column: 3 } }]);
  expect(errors).toMatchObject([{ line: 3 }]);
});
