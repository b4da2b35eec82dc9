import fs from "node:fs";
import path from "node:path";
import { parseSync } from "oxc-parser";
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

/** What a file imports at run time: project files by their path, anything else by its specifier. */
function importsOf(file) {
  const text = fs.readFileSync(path.join(repository, file), "utf8");
  const { program, module } = parseSync(file, text);
  const statements = program.body.filter((node) => node.source && (node.importKind ?? node.exportKind) !== "type");
  const dynamic = module.dynamicImports.map(({ moduleRequest: { start, end } }) => text.slice(start + 1, end - 1));
  return [...statements.map(({ source }) => source.value), ...dynamic].map((specifier) =>
    specifier.startsWith(".") ? path.posix.join(path.dirname(file), specifier).replace(/\.js$/, ".ts") : specifier,
  );
}

const edges = files.flatMap((file) => importsOf(file).map((target) => ({ file, target })));
const inner = edges.filter(({ target }) => files.includes(target));

test("each folder imports only what the table in docs/architecture.md allows", () => {
  expect([...new Set(files.map(layerOf))].sort()).toEqual([...allowed.keys()].sort());
  const isAllowed = ({ file, target }) =>
    layerOf(file) === layerOf(target) || allowed.get(layerOf(file)).includes(layerOf(target));
  expect(inner.filter((edge) => !isAllowed(edge))).toEqual([]);
});

test("a transform imports no other transform, no parser and no file system", () => {
  const folderOf = (file) => /^transforms\/([^/]+)\//.exec(file)?.[1];
  const isForbidden = ({ file, target }) =>
    (folderOf(target) ?? folderOf(file)) !== folderOf(file) ||
    /^(?:node:(?:fs|child_process)|oxc-|src\/facts\/(?:tree|walk)|src\/source\/(?:parse|read))/.test(target);
  expect(edges.filter((edge) => folderOf(edge.file) && isForbidden(edge))).toEqual([]);
});
