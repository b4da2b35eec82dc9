// An installed bundle is read only if its declarations leave a doubt.
import { spawnSync } from "node:child_process";
import { cli } from "./cli/app.ts";
import { lay, readFolder } from "./support/folders.ts";

const PADDING = `// ${"x".repeat(600_000)}\n`;

function repair({ type, code, declarations, main }) {
  const cwd = lay({
    "node_modules/big/package.json": JSON.stringify({ name: "big", version: "1.0.0", type, main: "index.js" }),
    "node_modules/big/index.js": PADDING + code,
    "node_modules/big/index.d.ts": declarations,
    "src/main.js": main,
  });
  cli(cwd, "fix-default-imports");
  const { stdout } = spawnSync(process.execPath, ["src/main.js"], { cwd, encoding: "utf8" });
  return { text: readFolder(cwd)["src/main.js"], stdout };
}

test("a name that the declarations lack is repaired", () => {
  const { stdout } = repair({
    type: "module",
    code: "export const shout = () => 'HI';",
    declarations: "export declare const shout: () => string;",
    main: 'import shout from "big";\nconsole.log(shout());\n',
  });
  expect(stdout).toBe("HI\n");
});

test("a declared name that Node's lexer does not see is repaired", () => {
  const { stdout } = repair({
    type: "commonjs",
    code: "module.exports = { version: 1, shout: () => 'HI' };",
    declarations: "export declare const shout: () => string;",
    main: 'import { shout } from "big";\nconsole.log(shout());\n',
  });
  expect(stdout).toBe("HI\n");
});

test("the default of a bundle that is declared with `export =` stays", () => {
  const main = 'import big from "big";\nconsole.log(big.shout());\n';
  const code = "module.exports = { shout: () => 'HI' };";
  const declarations = "declare const big: { shout(): string };\nexport = big;";
  expect(repair({ type: "commonjs", code, declarations, main })).toEqual({ text: main, stdout: "HI\n" });
});
