import { analyze } from "../../dist/src/index.js";
import { lay } from "../support/folders.ts";

test("the shared passes give what a traversal from each file gives", async () => {
  const size = 150;
  // Mostly forwards, and now and then back: chains, diamonds and cycles.
  const importsOf = (n: number) =>
    [n + 1 + (n % 7), n + 9 + (n % 5), n % 11 === 0 ? n - 10 : -1].filter((to) => to >= 0 && to < size);
  const textOf = (n: number) =>
    `${importsOf(n)
      .map((to) => `import "./${to}.js";\n`)
      .join("")}// ${"é".repeat(n)}\n`;
  const cwd = lay(Object.fromEntries(Array.from({ length: size }, (_, n) => [`${n}.js`, textOf(n)])));

  const { entries, cycles } = await analyze({ cwd, transforms: "namespace-to-named", public: ["*.js"] });
  expect(entries).toHaveLength(size);
  expect(cycles.before.length).toBeGreaterThan(0);
  for (const { file, before } of entries) {
    const reached = new Set([Number.parseInt(file, 10)]);
    for (const n of reached) for (const to of importsOf(n)) reached.add(to);
    expect(before).toEqual({ modules: reached.size, bytes: Buffer.byteLength([...reached].map(textOf).join("")) });
  }
});
