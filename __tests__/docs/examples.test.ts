import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { transforms } from "../../dist/transforms/index.js";
import { lay, readFolder, repository } from "../support/folders.ts";

const read = (file) => fs.readFileSync(path.join(repository, file), "utf8");

const blocksOf = (markdown) =>
  [...markdown.matchAll(/^```(.*)\n([\s\S]*?)^```$/gm)].map(([, info, text]) => ({ info, text }));

/** Runs a command as the docs spell it, with `npx import-codemods` meaning this build. */
function run(command, cwd) {
  const script = command.replace("npx import-codemods", '"$NODE" "$CLI"');
  const env = { ...process.env, NODE: process.execPath, CLI: path.join(repository, "bin/import-codemods.js") };
  return spawnSync("sh", ["-c", script], { cwd, env, encoding: "utf8" });
}

describe.each(transforms.map(({ name }) => name))("the page of %s", (name) => {
  const sections = read(`docs/transforms/${name}.md`).split(/^##+ /m);
  const examples = sections
    .filter((section) => section.includes(" title="))
    .map((section) => [section.split("\n")[0], blocksOf(section)]);

  test("has examples, and no block of code outside them", () => {
    expect(examples.length).toBeGreaterThan(0);
    expect(sections.flatMap(blocksOf).filter(({ info }) => info !== "sh" && !info.includes(" title="))).toEqual([]);
  });

  test.each(examples)("shows what happens in: %s", (_title, blocks) => {
    const filesOf = (ending) =>
      Object.fromEntries(
        blocks
          .filter(({ info }) => / title=\S+(.*)/.exec(info)?.[1] === ending)
          .map(({ info, text }) => [/title=(\S+)/.exec(info)[1], text]),
      );
    const cwd = lay(filesOf(""));
    const before = readFolder(cwd);
    expect(run(blocks.find(({ info }) => info === "sh").text, cwd).status).toBe(0);
    for (const name of Object.keys(filesOf(" deleted"))) delete before[name];
    // `was=OLD title=NEW after` is a file that has moved.
    for (const { info } of blocks) delete before[/ was=(\S+)/.exec(info)?.[1]];
    expect(readFolder(cwd)).toEqual({ ...before, ...filesOf(" after") });
  });
});

describe("the README", () => {
  const blocks = blocksOf(read("README.md"));
  const example = Object.fromEntries(
    Object.entries(readFolder(path.join(repository, "example"))).map(([name, text]) => [`example/${name}`, text]),
  );

  test("shows the diff that its first command prints", () => {
    const [command] = /(?<=&& )node bin.*/.exec(read("README.md"));
    const { status, stdout } = run(command, repository);
    expect(status).toBe(0);
    expect(stdout).toContain(blocks.find(({ info }) => info === "diff").text);
  });

  const commands = blocks.flatMap(({ text }) => text.match(/^npx import-codemods .*/gm) ?? []);
  test.each(commands)("has a command that works: %s", (command) => {
    const cwd = path.join(lay(example), "example");
    fs.writeFileSync(
      path.join(cwd, "package.json"),
      '{"private":true,"type":"module","scripts":{"test":"node src/main.js"}}',
    );
    expect(run(command, cwd).status).toBe(command.includes("--check") ? 1 : 0);
  });

  test("has a script that works", () => {
    const cwd = path.join(lay(example), "example");
    const script = blocks
      .find(({ info }) => info === "js")
      .text.replace('"import-codemods"', JSON.stringify(path.join(repository, "dist/src/index.js")));
    const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", script], {
      cwd,
      encoding: "utf8",
    });
    expect(stderr).toBe("");
    expect(stdout).toContain("src/main.js:1 reads-this");
  });
});
