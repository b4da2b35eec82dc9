import { prepare } from "../../dist/src/index.js";
import { halve } from "../../dist/src/run/bisect/halving.js";
import { bisect, convertedIn, isConverted, read, UNCONVERTED, withImports } from "../support/bisect.ts";
import { lay, readFolder } from "../support/folders.ts";
import { commitAll, writeFiles } from "../support/work-tree.ts";

const filesOf = (findings: { file: string }[]) => findings.map(({ file }) => file);

describe("changes", () => {
  test("that all pass take two runs", async () => {
    const { cwd, runs, withheld } = await bisect(withImports("abc"), { verify: "true" });
    expect([convertedIn(cwd), runs, withheld]).toEqual(["abc", ["the untouched project", "all changes"], []]);
  });

  test("several culprits are left out and reported, and a second run changes nothing", async () => {
    const verify = `! ${isConverted("b")} && ! ${isConverted("g")}`;
    const { cwd, result, withheld } = await bisect(withImports("abcdefgh"), { verify });
    expect(convertedIn(cwd)).toBe("acdefh");
    expect(filesOf(withheld)).toEqual(["src/b.js", "src/g.js"]);
    expect(result).toMatchObject({ errors: [], summary: { written: true, filesChanged: 6, converted: 6, left: 2 } });

    const again = await bisect(cwd, { verify });
    expect([convertedIn(cwd), again.result.files, again.withheld]).toEqual(["acdefh", [], withheld]);
  });

  test("of a pair that fails only together, one is kept", async () => {
    const { cwd } = await bisect(withImports("abcdef"), { verify: `! (${isConverted("a")} && ${isConverted("e")})` });
    expect(convertedIn(cwd)).toBe("abcdf");
  });

  test("in one file are told apart", async () => {
    const main = `import * as os from "node:os";\n${UNCONVERTED}console.log(os.tmpdir());\n`;
    const { cwd, withheld } = await bisect({ "src/a.js": main }, { verify: `! ${isConverted("a")}` });
    expect(read(cwd, "src/a.js")).toMatch(/^import { tmpdir } from "node:os";\nimport \* as path/);
    expect(withheld).toMatchObject([{ file: "src/a.js", line: 2 }]);
  });

  const barrel = {
    "src/kit/index.js": 'export * from "./one.js";\nexport * from "./two.js";\n',
    "src/kit/one.js": "export const one = 1;\n",
    "src/kit/two.js": "export const two = 2;\n",
    "src/a.js": 'import { one } from "./kit/index.js";\nconsole.log(one);\n',
    "src/b.js": 'import { two } from "./kit/index.js";\nconsole.log(two);\n',
  };

  test("a barrel stays for the import that is withheld, and the other import still moves", async () => {
    const verify = "grep -q kit/index src/a.js";
    const { cwd, result } = await bisect(barrel, { transforms: "remove-barrels", verify });
    expect(readFolder(cwd)).toMatchObject({ ...barrel, "src/b.js": expect.stringContaining("kit/two.js") });
    expect(result.barrels).toMatchObject([{ file: "src/kit/index.js", reason: "failed-verification" }]);
  });

  test("a deletion can be the culprit", async () => {
    const verify = "test -f src/kit/index.js";
    const { result, withheld } = await bisect(barrel, { transforms: "remove-barrels", verify });
    expect([filesOf(result.files), filesOf(withheld)]).toEqual([["src/a.js", "src/b.js"], ["src/kit/index.js"]]);
  });

  test("of a custom transform are withheld by file", async () => {
    const files = { ...withImports("abc"), "mark.cjs": 'module.exports = ({ source }) => source + "// marked\\n";\n' };
    const { result, withheld } = await bisect(files, { transforms: "./mark.cjs", verify: "! grep -q marked src/b.js" });
    expect([filesOf(result.files), filesOf(withheld)]).toEqual([["src/a.js", "src/c.js"], ["src/b.js"]]);
  });

  test("stay within their shard", async () => {
    const verify = `! ${isConverted("a")}`;
    const { cwd, withheld } = await bisect(withImports("abcdef"), { shard: "1/2", verify });
    expect([convertedIn(cwd), filesOf(withheld)]).toEqual(["bc", ["src/a.js"]]);
  });
});

describe("causes", () => {
  const options = { transforms: "remove-barrels", allow: ["load-effects"], verify: "node src/main.js" };
  /** A barrel that sets a global as it loads, and a file that takes another name from it. */
  const feature = (name: string) => ({
    [`src/${name}/index.js`]: 'export * from "./setup.js";\nexport * from "./value.js";\n',
    [`src/${name}/setup.js`]: `globalThis.${name} = true;\nexport const isSetUp = true;\n`,
    [`src/${name}/value.js`]: "export const value = 1;\n",
    [`src/use-${name}.js`]: `import { value } from "./${name}/index.js";\nconsole.log(value);\n`,
  });
  const appNeeding = (needed: string) => {
    const names = ["north", "east", "south", "west"];
    const imports = names.map((name) => `import "./use-${name}.js";\n`).join("");
    return Object.assign({ "src/main.js": `${imports}if (!(${needed})) process.exit(1);\n` }, ...names.map(feature));
  };
  const deletedBy = ({ files }) => filesOf(files.filter(({ status }) => status === "deleted"));

  test("that the program needs are named, and the other barrels go", async () => {
    const { cwd, result, withheld } = await bisect(appNeeding("globalThis.east && globalThis.west"), options);
    expect(deletedBy(result)).toEqual(["src/north/index.js", "src/south/index.js"]);
    expect(withheld).toMatchObject(
      ["east", "west"].map((name) => ({
        file: `src/use-${name}.js`,
        cause: { file: `src/${name}/setup.js` },
        message: expect.stringContaining(`src/${name}/setup.js`),
      })),
    );
    expect(filesOf(result.notes)).toEqual(["src/use-north.js", "src/use-south.js"]);
    expect((await bisect(cwd, options)).result.files).toEqual([]);
  });

  test("of a pair that is needed only together, one is overruled", async () => {
    const { withheld } = await bisect(appNeeding("globalThis.east || globalThis.west"), options);
    expect(filesOf(withheld)).toEqual(["src/use-west.js"]);
  });

  test("are still tried after a change was found at fault", async () => {
    const files = {
      ...appNeeding("globalThis.east"),
      "src/kit/index.js": 'export * from "./one.js";\n',
      "src/kit/one.js": "export const one = 1;\n",
      "src/plain.js": 'import { one } from "./kit/index.js";\nconsole.log(one);\n',
    };
    const verify = `grep -q kit/index src/plain.js && ${options.verify}`;
    const { result, withheld } = await bisect(files, { ...options, verify });
    expect(filesOf(withheld)).toEqual(["src/plain.js", "src/use-east.js"]);
    expect(deletedBy(result)).toHaveLength(3);
  });

  const twoEffects = {
    ...appNeeding("globalThis.east"),
    "src/east/index.js": 'export * from "./setup.js";\nexport * from "./timer.js";\nexport * from "./value.js";\n',
    "src/east/timer.js": 'performance.mark("east");\nexport const timer = 1;\n',
  };

  test("that hold one import together are named together", async () => {
    const { withheld } = await bisect(twoEffects, options);
    expect(withheld).toMatchObject([{ message: expect.stringMatching(/^(?=.*east\/setup)(?=.*east\/timer)/) }]);
  });

  test("a harmless one is not blamed for sharing an import with the culprit", async () => {
    const files = {
      ...twoEffects,
      "src/zone/index.js": 'export * from "../east/timer.js";\nexport * from "../east/value.js";\n',
      "src/use-zone.js": 'import { value } from "./zone/index.js";\nconsole.log(value);\n',
    };
    const { result, withheld } = await bisect(files, options);
    expect(deletedBy(result)).toContain("src/zone/index.js");
    expect(withheld).toMatchObject([{ cause: { file: "src/east/setup.js" } }]);
    expect(withheld[0].message).not.toContain("timer");
  });

  test("are named where the order of a cycle's effects would name another", async () => {
    const effect = (name: string) => `globalThis.${name} = true;\nexport const ${name} = 1;\n`;
    const files = {
      "src/kit/index.js": ["first", "second", "last", "member"]
        .map((name) => `export * from "./${name}.js";\n`)
        .join(""),
      "src/kit/first.js": effect("first"),
      "src/kit/second.js": effect("second"),
      "src/kit/last.js": "export const last = 1;\n",
      "src/kit/member.js": 'import { last } from "./index.js";\nexport const member = () => last;\n',
      "src/main.js":
        'import { member } from "./kit/member.js";\nif (!member() || !globalThis.second) process.exit(1);\n',
    };
    const { result, withheld } = await bisect(files, options);
    expect(result).toMatchObject({ errors: [], findings: withheld });
    expect(withheld[0].message).toContain("src/kit/second.js");
  });

  test("in a cycle are withheld too", async () => {
    const files = {
      "src/kit/index.js": 'export * from "./base.js";\nexport * from "./derived.js";\n',
      "src/kit/base.js":
        'import { Derived } from "./index.js";\nexport class Base {\n  make() {\n    return new Derived();\n  }\n}\n',
      "src/kit/derived.js": 'import { Base } from "./index.js";\nexport class Derived extends Base {}\n',
      "src/main.js": 'import { Base } from "./kit/index.js";\nconsole.log(new Base().make());\n',
    };
    const { result, withheld } = await bisect(files, { ...options, allow: ["cycle-order"] });
    expect(result).toMatchObject({ errors: [], findings: withheld });
    expect(withheld[0].message).toContain("src/kit/derived.js");
  });
});

describe("a run ends safely", () => {
  /** Fails in the runs that a shell pattern matches, counting from 1. */
  const failingIn = (pattern: string) =>
    `echo >> runs.log; case $(( $(wc -l < runs.log) )) in ${pattern}) exit 1;; esac`;

  test("if the untouched project fails", async () => {
    const { cwd, result, runs } = await bisect(withImports("ab"), { verify: "exit 3" });
    expect([convertedIn(cwd), runs.length, result.summary.written]).toEqual(["", 1, false]);
    expect(result.errors).toEqual([{ message: expect.stringMatching(/exit code 3.*untouched project/) }]);
  });

  test("if verification never passes again", async () => {
    const { cwd, result } = await bisect(withImports("abc"), { verify: failingIn("[2-9]|??") });
    expect([convertedIn(cwd), result.summary.written]).toEqual(["", false]);
    expect(result.errors).toEqual([{ message: expect.stringContaining("had passed before") }]);
  });

  test("if what passed fails the last time", async () => {
    const verify = `${failingIn("5")}; ! ${isConverted("b")}`;
    const { cwd, result, runs } = await bisect(withImports("ab"), { verify });
    expect([convertedIn(cwd), runs.length, result.errors.length]).toEqual(["", 5, 1]);
  });

  test("and blames nothing after one chance failure", async () => {
    const { cwd, withheld } = await bisect(withImports("abcd"), { verify: failingIn("2") });
    expect([convertedIn(cwd), withheld]).toEqual(["abcd", []]);
  });

  test.each([
    [3, ""],
    [4, "abcd"],
    [5, "abcdef"],
  ])("after %d runs, with what has passed", async (bisectRuns, kept) => {
    const verify = `echo >> runs.log; ! ${isConverted("h")}`;
    const { cwd, withheld } = await bisect(withImports("abcdefgh"), { verify, bisectRuns });
    expect([convertedIn(cwd), read(cwd, "runs.log").length]).toEqual([kept, bisectRuns]);
    expect(withheld.map(({ wayOut }) => wayOut.includes("--bisect-runs"))).toEqual(Array(8 - kept.length).fill(true));
  });

  test("if the formatter fails", async () => {
    const { cwd, result } = await bisect(withImports("ab"), { format: "false", verify: "true" });
    expect([convertedIn(cwd), result.errors]).toEqual(["", [{ message: expect.stringContaining("--format") }]]);
  });

  test("before any run if a file has uncommitted edits", async () => {
    const cwd = lay(withImports("ab"));
    commitAll(cwd);
    writeFiles(cwd, { "src/a.js": `${UNCONVERTED}// mine\n` });
    const { result, runs } = await bisect(cwd, { verify: "true" });
    expect([runs, filesOf(result.errors)]).toEqual([[], ["src/a.js"]]);
  });
});

test("the formatter runs before each verification", async () => {
  const format = `sh -c 'for file; do echo // formatted >> "$file"; done' sh`;
  const verify = `(! ${isConverted("a")} || grep -q formatted src/a.js) && ! ${isConverted("b")}`;
  const { cwd } = await bisect(withImports("ab"), { format, verify });
  expect([read(cwd, "src/a.js").match(/formatted/g), read(cwd, "src/b.js")]).toEqual([["formatted"], UNCONVERTED]);
});

test("what verification builds is not taken for a source", async () => {
  const verify = `cp src/b.js src/x.js; ! ${isConverted("b")}`;
  const { result } = await bisect(withImports("ab"), { verify });
  expect([filesOf(result.files), result.errors]).toEqual([["src/a.js"], []]);
});

test("a prepared migration has the revisions that were kept", async () => {
  const cwd = lay(withImports("ab"));
  const migration = await prepare({ cwd, transforms: "all", bisect: true, verify: `! ${isConverted("b")}` });
  expect(migration.revisions).toHaveLength(2);
  await migration.write();
  expect(migration.revisions).toMatchObject([{ after: read(cwd, "src/a.js") }]);
});

test("halving finds two culprits among a thousand suspects within the default number of runs", async () => {
  const suspects = Array.from({ length: 1000 }, (_, index) => String(index));
  const blamed: string[] = [];
  let attempts = 0;
  await halve({
    suspects: () => suspects,
    async attempt(allowed) {
      attempts++;
      return { passes: !allowed.has("123") && !allowed.has("777"), used: allowed };
    },
    blame: (culprit) => blamed.push(culprit),
  });
  expect(blamed.sort()).toEqual(["123", "777"]);
  // The untouched project and the final state take a run each.
  expect(attempts + 2).toBeLessThanOrEqual(40);
});
