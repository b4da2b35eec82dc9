import fs from "node:fs";
import path from "node:path";
import { parseSync } from "oxc-parser";
import { componentsOf } from "../dist/src/util/strong-components.js";
import { repository } from "./support/folders.ts";

const layerOf = (file) => (file.startsWith("transforms/") ? "transforms" : /^src\/(\w+)/.exec(file)[1]);

const table = fs
  .readFileSync(path.join(repository, "docs/architecture.md"), "utf8")
  .matchAll(/^\| `((?:src|transforms)\/.+?)` +\|.*\| (.+?) +\|$/gm);
const allowed = new Map([...table].map(([, folder, layers]) => [layerOf(folder), layers.split(", ")]));

const files = ["src", "transforms"].flatMap((folder) =>
  fs
    .readdirSync(path.join(repository, folder), { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => `${folder}/${name}`),
);
const texts = new Map(files.map((file) => [file, fs.readFileSync(path.join(repository, file), "utf8")]));
const parsed = new Map(files.map((file) => [file, parseSync(file, texts.get(file))]));

/** What a file imports: project files by their path, anything else by its specifier. */
function importsOf(file) {
  const { program, module } = parsed.get(file);
  const edge = (specifier, isType) => ({
    file,
    isType,
    target: specifier.startsWith(".")
      ? path.posix.join(path.dirname(file), specifier).replace(/\.js$/, ".ts")
      : specifier,
  });
  return [
    ...program.body
      .filter((node) => node.source)
      .map((node) => edge(node.source.value, (node.importKind ?? node.exportKind) === "type")),
    ...module.dynamicImports.map(({ moduleRequest: { start, end } }) =>
      edge(texts.get(file).slice(start + 1, end - 1), false),
    ),
  ];
}

const edges = files.flatMap(importsOf);
const inner = edges.filter(({ target }) => texts.has(target));

test("each folder imports only what the table in docs/architecture.md allows", () => {
  expect([...new Set(files.map(layerOf))].sort()).toEqual([...allowed.keys()].sort());
  const isAllowed = ({ file, target, isType }) =>
    isType || layerOf(file) === layerOf(target) || allowed.get(layerOf(file)).includes(layerOf(target));
  expect(inner.filter((edge) => !isAllowed(edge))).toEqual([]);
});

test("a transform imports only its own files and the sdk, and only its tree readers see syntax", () => {
  const folderOf = (file) => /^transforms\/[^/]+\//.exec(file)?.[0];
  const isAllowed = ({ file, target }) =>
    target.startsWith(folderOf(file)) ||
    ["src/sdk/index.ts", "node:path"].includes(target) ||
    (target === "src/sdk/syntax.ts" && file.startsWith(`${folderOf(file)}facts/`));
  expect(edges.filter((edge) => folderOf(edge.file) && !isAllowed(edge))).toEqual([]);
});

test("no import cycle crosses a folder, type imports included", () => {
  const targetsOf = (file) => inner.filter((edge) => edge.file === file).map(({ target }) => target);
  const crosses = (cycle) => new Set(cycle.map((file) => path.dirname(file))).size > 1;
  expect(componentsOf(files, targetsOf).filter(crosses)).toEqual([]);
});

test("no exported type name is declared twice", () => {
  const TYPES = ["TSInterfaceDeclaration", "TSTypeAliasDeclaration", "ClassDeclaration"];
  const names = [...parsed.values()].flatMap(({ program }) =>
    program.body.filter((node) => TYPES.includes(node.declaration?.type)).map((node) => node.declaration.id.name),
  );
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
});
