// Projects whose shape tends to make a tool quadratic, or to overflow its stack.
import { range, starsOf } from "./workspace.js";

const manifest = ["package.json", '{"private":true,"type":"module"}'];

const barrelOf = (size) => ["index.js", starsOf(range(size).map((index) => `m${index}`))];

const manyUses = (size) => [
  manifest,
  ["m.js", "export const a = 1, b = 2;\n"],
  [
    "main.js",
    `import * as m from "./m.js";\nlet sum = 0;\n${range(size)
      .map((index) => `sum += m.${index % 2 ? "a" : "b"} * ${index};\n`)
      .join("")}`,
  ],
];

/** `size` is the larger of the two sizes that are measured. */
export const extremes = [
  {
    name: "one barrel of stars",
    size: 10_000,
    args: ["all"],
    files: (size) => [
      manifest,
      barrelOf(size),
      ...range(size).map((index) => [`m${index}.js`, `export const v${index} = ${index};\n`]),
      [
        "main.js",
        `import { ${range(size)
          .map((index) => `v${index}`)
          .join(", ")} } from "./index.js";\nconsole.log(v0);\n`,
      ],
    ],
  },
  {
    name: "a chain of re-exports",
    size: 5000,
    args: ["all"],
    files: (size) => [
      manifest,
      ...range(size).map((index) => [
        `m${index}.js`,
        `export ${index % 2 ? "*" : "{ v }"} from "./m${index + 1}.js";\n`,
      ]),
      [`m${size}.js`, "export const v = 1;\n"],
      ["main.js", 'import { v } from "./m0.js";\nconsole.log(v);\n'],
    ],
  },
  {
    name: "a cycle through a barrel",
    size: 5000,
    args: ["all"],
    files: (size) => [
      manifest,
      barrelOf(size),
      ...range(size).map((index) => [
        `m${index}.js`,
        `import { f${(index + 1) % size} } from "./index.js";\nexport const f${index} = (n) => (n > 0 ? f${(index + 1) % size}(n - 1) : ${index});\n`,
      ]),
      ["main.js", 'import { f0 } from "./index.js";\nconsole.log(f0(3));\n'],
    ],
  },
  { name: "uses in one file", size: 50_000, args: ["namespace-to-named"], files: manyUses },
  { name: "the diff of that file", size: 50_000, args: ["namespace-to-named", "--dry-run"], files: manyUses },
];
