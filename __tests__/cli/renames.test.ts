// Commands that rename files, with each of the modes, reports and safeguards of a run.
import fs from "node:fs";
import path from "node:path";
import Ajv from "ajv";
import { analyze, migrate, patchOf, prepare } from "../../dist/src/index.js";
import { lay, readFolder, repository, snapshotOf } from "../support/folders.ts";
import { runProgram } from "../support/programs.ts";
import { commitAll, git, writeFiles } from "../support/work-tree.ts";
import { appWith, cli } from "./app.ts";

const SHOP = {
  "src/main.js": 'import { price } from "./cart/price.js";\nconsole.log(price);\n',
  "src/cart/price.js": 'import { rate } from "../rate.js";\nexport const price = rate;\n',
  "src/cart/logo.png": Buffer.from([0x89, 0, 0xff]),
  "src/rate.js": "export const rate = 2;\n",
};
const MOVE = ["move", "src/cart", "src/shop/cart"];
const moving = { transforms: "move", move: ["src/cart=src/shop/cart"] };

function committed(files: Record<string, unknown> = SHOP): string {
  const cwd = lay(files);
  commitAll(cwd);
  return cwd;
}

describe("operands", () => {
  test("start at the working folder, and the whole project is edited whatever the config's paths are", () => {
    const cwd = lay({ ...SHOP, "import-codemods.config.json": '{"paths":["docs"]}' });
    expect(cli(path.join(cwd, "src/cart"), "move", "price.js", "cost.js").status).toBe(0);
    expect(readFolder(cwd)["src/main.js"]).toContain("./cart/cost.js");
  });

  test("may come from the config, whose paths start at its folder", () => {
    const cwd = lay({ ...SHOP, "import-codemods.config.json": JSON.stringify({ move: moving.move }) });
    expect(cli(path.join(cwd, "src"), "move").status).toBe(0);
    expect(readFolder(cwd)["src/main.js"]).toContain("./shop/cart/price.js");
  });

  test.each([
    [["move"], /move needs FROM… TO/],
    [["move", "src/rate.js"], /move needs FROM… TO/],
    [["move", "a", "b", "--move", "c=d"], /not both/],
    [["move", "src/rate.js", "src/main.js"], /src\/main\.js: .*never overwrites/],
  ])("%j is refused", (args, message) => {
    expect(cli(lay(SHOP), ...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });

  test("in a list of transforms, the paths limit only the others", async () => {
    const unconverted = 'import * as rates from "./rate.js";\nrates.rate;\n';
    const cwd = lay({ ...SHOP, "src/a.js": unconverted, "src/b.js": unconverted });
    const { files } = await migrate({
      cwd,
      ...moving,
      transforms: ["move", "namespace-to-named"],
      paths: ["src/a.js"],
    });
    expect(files.map(({ file }) => file)).toEqual([
      "src/a.js",
      "src/cart/logo.png",
      "src/cart/price.js",
      "src/main.js",
    ]);
  });
});

describe("reports", () => {
  test("--check names both paths", () => {
    const { status, stdout } = cli(lay(SHOP), ...MOVE, "--check");
    expect(status).toBe(1);
    expect(stdout).toContain("src/cart/logo.png → src/shop/cart/logo.png");
    expect(stdout).toContain("3 files would change (2 renamed, 3 read)");
  });

  test("JSON fits its schema, and has only the statuses that version 1 began with", async () => {
    const cwd = lay({ "a.js": "mode = 0644;\n", "b.js": "exports.b = 1;\n" });
    fs.rmSync(path.join(cwd, "package.json"));
    commitAll(cwd);
    const report = await migrate({ cwd, transforms: "commonjs-to-esm", dryRun: true });
    const schema = JSON.parse(fs.readFileSync(path.join(repository, "schemas/report.schema.json"), "utf8"));
    expect(new Ajv().validate(schema, report)).toBe(true);
    expect(report.files).toMatchObject([
      { file: "a.js", status: "modified", renamedTo: "a.cjs" },
      { file: "b.js", status: "modified" },
      { file: "package.json", status: "modified", created: true },
    ]);
  });

  test("SARIF points at files that exist, since nothing is written", () => {
    const [{ results }] = JSON.parse(cli(lay(SHOP), ...MOVE, "--check", "--reporter", "sarif").stdout).runs;
    const files = results.map(({ locations }) => locations[0].physicalLocation.artifactLocation.uri);
    expect(files).toEqual(["src/cart/logo.png", "src/cart/price.js", "src/main.js"]);
  });

  test("no revision stands for a file that only moves, so whoever writes revisions loses nothing", async () => {
    const cwd = lay(SHOP);
    const { revisions, renames } = await prepare({ cwd, ...moving });
    expect(revisions.map((each) => path.basename(each.path))).toEqual(["price.js", "main.js"]);
    expect(renames[0]).toEqual({ from: `${cwd}/src/cart/logo.png`, to: `${cwd}/src/shop/cart/logo.png` });
  });

  test("analyze compares an entry that moves with itself", async () => {
    const { entries } = await analyze({ cwd: lay(SHOP), transforms: "move", move: ["src/main.js=src/app/main.js"] });
    expect(entries).toMatchObject([{ file: "src/main.js", before: { modules: 3 }, after: { modules: 3 } }]);
  });
});

describe("safeguards", () => {
  test.each(["src/cart/logo.png", "src/cart/untracked.txt"])(
    "an uncommitted %s does not move without --force",
    async (name) => {
      const cwd = committed();
      writeFiles(cwd, { [name]: "mine" });
      expect((await migrate({ cwd, ...moving })).errors).toMatchObject([{ file: name }]);
      await migrate({ cwd, ...moving, force: true });
      expect(readFolder(cwd)[name.replace("src/", "src/shop/")]).toBe("mine");
    },
  );

  test("what git ignores, and empty folders, go along with a folder but stay out of the patch", async () => {
    const cwd = committed({ ...SHOP, ".gitignore": "cache\n", "src/cart/cache/a.txt": "a" });
    fs.mkdirSync(path.join(cwd, "src/cart/empty"));
    const migration = await prepare({ cwd, ...moving });
    expect(String(await patchOf(migration))).not.toMatch(/cache|empty/);
    await migration.write();
    expect(Object.keys(snapshotOf(cwd)).filter((name) => /cart\/(?:cache\/a|empty)|src\/cart/.test(name))).toEqual([
      "src/shop/cart/cache/a.txt",
      "src/shop/cart/empty/",
    ]);
  });

  test("--format gets the new paths of the files whose text changes, and a failed --verify undoes it all", async () => {
    const cwd = committed();
    const before = snapshotOf(cwd);
    let output = "";
    const format = `sh -c 'for file; do echo "$file"; echo // >> "$file"; done' sh`;
    const onOutput = (text: string) => {
      output += text;
    };
    const { errors } = await migrate({ cwd, ...moving, format, verify: "test -d src/cart", onOutput });
    expect(output).toBe("src/shop/cart/price.js\nsrc/main.js\n");
    expect(errors).toMatchObject([{ message: expect.stringMatching(/--verify/) }]);
    expect(snapshotOf(cwd)).toEqual(before);
  });

  test("after kill -9, the next run moves the files back before it reads them", () => {
    const cwd = committed();
    expect(cli(cwd, ...MOVE, "--verify", "kill -9 $PPID").signal).toBe("SIGKILL");
    expect(cli(cwd, "remove-globals")).toMatchObject({ status: 0, stdout: expect.stringContaining("has been undone") });
    expect(git(cwd, ["status", "--porcelain", "--ignored"])).toBe("");
  });
});

describe("in a workspace", () => {
  const packageOf = (name: string, uses?: string) => ({
    [`packages/${name}/package.json`]: JSON.stringify({
      name,
      private: true,
      main: "index.js",
      dependencies: uses && { [uses]: "*" },
    }),
    [`packages/${name}/index.js`]: `exports.value = require("./old").old + ${uses ? `require("${uses}").value` : "1"};\n`,
    [`packages/${name}/old.js`]: "exports.old = 010;\n",
    [`node_modules/${name}`]: { link: `packages/${name}` },
  });
  const WORKSPACE = {
    "package.json": '{"private":true,"type":"module","workspaces":["packages/*"]}',
    "src/main.js": 'import { value as a } from "app";\nimport { value as b } from "alone";\nconsole.log(a, b);\n',
    ...packageOf("app", "base"),
    ...packageOf("base"),
    ...packageOf("alone"),
  };
  const converting = { transforms: "commonjs-to-esm" };

  test.each([[["1/2", "2/2"]], [["2/2", "1/2"]]])(
    "the shards %j each keep it running, and together they are the whole run",
    async (order) => {
      const [cwd, whole] = [lay(WORKSPACE), lay(WORKSPACE)];
      const output = runProgram(cwd);
      await migrate({ cwd: whole, ...converting });
      const parts = [];
      for (const shard of order) parts.push(await prepare({ cwd, ...converting, shard }));
      for (const part of parts) {
        expect(part.renames).not.toEqual([]);
        git(cwd, ["apply"], await patchOf(part));
        expect(runProgram(cwd)).toBe(output);
      }
      expect(readFolder(cwd)).toEqual(readFolder(whole));
    },
  );

  test("--bisect leaves out the package whose rename fails the verification, and keeps the others", async () => {
    const cwd = lay(WORKSPACE);
    const output = runProgram(cwd);
    const { findings } = await migrate({ cwd, ...converting, bisect: true, verify: "test -f packages/alone/old.js" });
    const olds = Object.keys(readFolder(cwd)).filter((name) => name.includes("/old."));
    expect(olds.sort()).toEqual(["packages/alone/old.js", "packages/app/old.cjs", "packages/base/old.cjs"]);
    expect(findings).toContainEqual(
      expect.objectContaining({ reason: "failed-verification", file: expect.stringMatching(/alone/) }),
    );
    expect(runProgram(cwd)).toBe(output);
  });
});

test("a file that does not parse is no error for a move that it has nothing to do with", () => {
  const app = appWith({ "src/a.js": "export {};\n", "config.tpl.js": "module.exports = %CONFIG%;\n" });
  expect(cli(app, "move", "src/a.js", "src/b.js").status).toBe(0);
  expect(readFolder(app)["src/b.js"]).toBe("export {};\n");
});
