// A published name has to keep working, so none is added or lost by accident.
import fs from "node:fs";
import path from "node:path";
import { parseSync } from "oxc-parser";
import { Graph } from "../../dist/src/graph/graph.js";
import { explore } from "../../dist/src/sdk/questions/explorer.js";
import { repository } from "../support/folders.ts";

const read = (file) => fs.readFileSync(path.join(repository, file), "utf8");

const filesIn = (folder) =>
  fs
    .readdirSync(path.join(repository, folder), { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => `${folder}/${name}`);

const modulesOf = (files) => files.map((file) => parseSync(file, read(file)).module);

/** Types included, which leave no trace in the build. */
function exportsOf(file) {
  return modulesOf([file])[0].staticExports.flatMap(({ entries }) =>
    entries.flatMap(
      ({ exportName, moduleRequest }) =>
        exportName.name ?? exportsOf(path.posix.join(file, "..", moduleRequest.value.replace(/\.js$/, ".ts"))),
    ),
  );
}

function listedUnder(heading) {
  const section = read("docs/sdk-reference.md")
    .split(/^## /m)
    .find((each) => each.startsWith(`${heading}\n`));
  return [...section.matchAll(/\| (`.*`) \|$/gm)].flatMap(([, names]) => names.match(/\w+/g));
}

/** What only one of two lists has. */
const differenceOf = (published, listed) => ({
  notInTheReference: published.filter((name) => !listed.includes(name)),
  notPublished: listed.filter((name) => !published.includes(name)),
});

const SAME = { notInTheReference: [], notPublished: [] };

const sourceOf = (subpath) =>
  JSON.parse(read("package.json")).exports[subpath].default.replace(/^\.\/dist\/(.*)js$/, "$1ts");

const bare = Object.keys(new Graph());
const questions = Object.keys(explore(new Graph())).filter((name) => !bare.includes(name));

test.each(["sdk", "sdk/syntax", "sdk/testing"])("the reference lists exactly the names of %s", (entry) => {
  expect(differenceOf(exportsOf(sourceOf(`./${entry}`)), listedUnder(`\`import-codemods/${entry}\``))).toEqual(SAME);
});

test("the reference lists exactly the graph's questions", () => {
  expect(differenceOf(questions, listedUnder("The questions of `graph`"))).toEqual(SAME);
});

test("nothing is published that our own transforms do not need", () => {
  const transforms = filesIn("transforms");
  // What a published builder returns or takes is needed too.
  const imported = modulesOf([...transforms, ...filesIn("src/sdk/edits"), ...filesIn("src/sdk/contract")]).flatMap(
    ({ staticImports }) => staticImports.flatMap(({ entries }) => entries.map(({ importName }) => importName.name)),
  );
  const names = ["./sdk", "./sdk/syntax"].flatMap((entry) => exportsOf(sourceOf(entry)));
  // A compiler that writes the declarations of a transform has to name `Option`.
  expect(names.filter((name) => !imported.includes(name))).toEqual(["Option"]);
  const code = transforms.map(read).join("\n");
  expect(questions.filter((name) => !new RegExp(`\\.${name}\\b`).test(code))).toEqual([]);
});
