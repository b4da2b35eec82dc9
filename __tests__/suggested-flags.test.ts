import { migrate } from "../dist/src/index.js";
import { lay } from "./support/folders.ts";

test("the suggestion for --assume-pure does not vouch for the whole source folder", async () => {
  const noisy = ["setup/a.js", "setup/b.js", "setup/c.js", "setup/d.js", "log.js"];
  const cwd = lay({
    ...Object.fromEntries(noisy.map((path) => [`src/${path}`, `console.log("${path}");\nexport {};\n`])),
    "package.json": '{ "private": true, "type": "module" }',
    "src/one.js": "export const one = 1;\n",
    "src/index.js": [...noisy, "one.js"].map((path) => `export * from "./${path}";\n`).join(""),
    "src/main.js": 'import { one } from "./index.js";\nconsole.log(one);\n',
  });
  const { findings } = await migrate({ cwd, transforms: "flatten-reexports", paths: ["src"] });
  expect(findings).toMatchObject([{ flag: '--assume-pure "src/setup/**" --assume-pure src/log.js' }]);
});
