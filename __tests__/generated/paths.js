// Programs that name their files in every way that Node can follow: by specifiers, by paths and by patterns.
import path from "node:path";
import { Choices } from "./choices.js";

const { basename, dirname, join, relative } = path.posix;
const FOLDERS = ["src", "src/a", "src/a/b", "src/c", "lib"];

const quoted = (text) => JSON.stringify(text);
const dotted = (way) => (way.startsWith("../") ? way : `./${way}`);
const read = (expression) => `fs.readFileSync(${expression}, "utf8")`;

/** Each gives an expression for the text of a file, from the way there and its path from the root. */
const READS = [
  (way) => read(`path.join(__dirname, ${quoted(way)})`),
  (way) => read(`path.resolve(__dirname, ${way.split("/").map(quoted).join(", ")})`),
  (way) => read(`__dirname + ${quoted(`/${way}`)}`),
  (way) => read(`\`\${__dirname}/${way}\``),
  (way) => read(`beside(${quoted(way)})`),
  (_, file) => read(`path.join(root, ${quoted(file)})`),
  (way) => read(`path.join(__dirname, ${quoted(dirname(way))}, same(${quoted(basename(way))}))`),
];
const URL_READS = [
  (way) => read(`new URL(${quoted(way)}, import.meta.url)`),
  (way) =>
    read(`new URL(\`${dotted(way).replace(/\w+(?=\.txt)/, (name) => `\${same(${quoted(name)})}`)}\`, import.meta.url)`),
];

/** The same for what a module exports. */
const REQUIRES = [
  (way) => `require(${quoted(dotted(way))})`,
  (way) => `require(${quoted(dotted(way).replace(/(?:\/index)?\.js$/, ""))})`,
  (way) => `require(require.resolve(${quoted(dotted(way))}))`,
  (way) => `require(path.join(__dirname, ${quoted(way.replace(/\.js$/, ""))}))`,
  (way) => `require(${quoted(`${dirname(dotted(way))}/`)} + same(${quoted(basename(way, ".js"))}))`,
  (_, file) => `require(${quoted(`#${file}`)})`,
];
const IMPORTS = [
  (way) => `(await import(${quoted(dotted(way))})).default`,
  (way) => `(await import(${quoted(`${dotted(way)}?again`)})).default`,
  (way) => `(await import(\`${dirname(dotted(way))}/\${same(${quoted(basename(way))})}\`)).default`,
  (_, file) => `(await import(${quoted(`#${file}`)})).default`,
];

const COMMONJS_HEAD = ['const fs = require("node:fs");', 'const path = require("node:path");'];
const ESM_HEAD = [
  'import fs from "node:fs";',
  'import path from "node:path";',
  'import { fileURLToPath } from "node:url";',
  "const __dirname = path.dirname(fileURLToPath(import.meta.url));",
];

function textOf(choose, name, modules, assets) {
  const isModule = name.endsWith(".mjs");
  const mention = (forms, file) => choose.pick(forms)(relative(dirname(name), file), file);
  const loadable = modules.filter((file) => isModule || !file.endsWith(".mjs"));
  const values = [
    ...choose.repeat(0, 2, () => mention(isModule ? [...READS, ...URL_READS] : READS, choose.pick(assets))),
    ...loadable.filter(() => choose.chance(50)).map((file) => mention(isModule ? IMPORTS : REQUIRES, file)),
  ];
  return [
    ...(isModule ? ESM_HEAD : COMMONJS_HEAD),
    `const root = path.resolve(__dirname, ${quoted(relative(dirname(name), "."))});`,
    "const beside = (name) => path.join(__dirname, name);",
    "const same = (name) => name;",
    `const value = \`${modules.length}(\${[`,
    ...values.map((value) => `  ${value},`),
    "]})`;",
    "console.log(value);",
    isModule ? "export default value;\n" : "module.exports = value;\n",
  ].join("\n");
}

export function generatePaths(seed) {
  const choose = new Choices(seed);
  const assets = choose.repeat(1, 3, (_, index) => join(choose.pick(FOLDERS), `text${index}.txt`));
  const nameAt = (index) => choose.pick([`m${index}.js`, `m${index}/index.js`, `m${index}.cjs`, `m${index}.mjs`]);
  const modules = [...choose.repeat(2, 6, (_, index) => join(choose.pick(FOLDERS), nameAt(index))), "src/main.mjs"];
  const imports = { "#src/*": "./src/*", "#lib/*": "./lib/*" };
  return {
    files: {
      "package.json": `${JSON.stringify({ private: true, imports })}\n`,
      ...Object.fromEntries(assets.map((name, index) => [name, `text ${index}`])),
      ...Object.fromEntries(
        modules.map((name, index) => [name, textOf(choose, name, modules.slice(0, index), assets)]),
      ),
    },
    main: "src/main.mjs",
    entries: modules.map((name) => ({ name, closure: [...modules, ...assets], isImported: true })),
  };
}
