// Which imports we take to be erased, against the compiler's output. `RUNS=2000 npm test -- erasure` tries more files.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { parseSync } from "oxc-parser";
import { loads } from "../../dist/src/graph/interop/erasure.js";
import { openProject } from "../../dist/src/project/project.js";
import { Draft } from "../../dist/src/run/draft.js";
import { Reader } from "../../dist/src/run/workers/reader.js";
import { lay, repository } from "../support/folders.ts";

const LIBRARY = `export class Klass {}
export interface Shape { sides: number }
export enum Color { Red }
export const enum Kind { Round }
export const key = Symbol();
export namespace Types { export interface T { a: 1 } }
export namespace Mixed { export interface T { a: 1 } export const x = 1; }
export interface Both { a: 1 }
export const Both = 1;
export declare class Ambient {}
export type { Klass as Marked };
`;

const TYPES = ["Klass", "Shape", "Color", "Kind", "Both", "Ambient", "Marked"];
const VALUES = ["Klass", "Color", "key", "Mixed", "Both", "Ambient"];
const ANY = [...new Set([...TYPES, ...VALUES, "Types"])];

const ANNOTATIONS = [
  "%",
  "%[]",
  "Promise<%>",
  "% | string",
  "% | null",
  "% | undefined | never",
  "(%)",
  "% | %",
  "% & {}",
  "() => %",
  "1 extends 2 ? % : %",
];
const ANNOTATED = [
  "let v: #;",
  "class A { @D p!: #; }",
  "class A { p!: #; @D q = 1; }",
  "@D class A { constructor(p: #) {} }",
  "@D class A { constructor(private p?: #) {} }",
  "@D class A { m(p: #) {} }",
  "class A { constructor(@D q: number, p: #) {} }",
  "class A { @D m(p: # = null!) {} }",
  "class A { @D m(): # { throw 0; } }",
  "class A { m(@D q: number): # { throw 0; } }",
  "class A { @D m(...p: (#)[]) {} }",
  "class A { @D m(...p: Array<#>) {} }",
  "class A { @D m() { let v: #; } }",
  "class A { @D get p() { return null!; } set p(v: #) {} }",
];

/** Code that uses `%`, with the names that may stand there. */
const USES = [
  ["", ANY],
  ["console.log(%);", VALUES],
  ["let v: typeof %;", VALUES],
  ["console.log(%.Round);", ["Kind"]],
  ["console.log(%.Red, %[0]);", ["Color"]],
  ["let v: %.T;", ["Types", "Mixed"]],
  ["import T = %.T; let v: T;", ["Types", "Mixed"]],
  ["import x = %.x; console.log(x);", ["Mixed"]],
  ["import x = %.x; import y = x; let v: typeof y;", ["Mixed"]],
  ["import Y = %; let v: Y;", ["Color", "Kind"]],
  ["export import Y = %;", ["Color", "Mixed", "Types"]],
  ["class A extends % {}", ["Klass", "Ambient"]],
  ["class A implements % {}", ["Klass"]],
  ["declare class A extends % {}", ["Klass"]],
  ["interface I { [%]: 1 }", ["key"]],
  ["export default %;", ANY],
  ["export { % as passed };", ANY],
  ["export type { % as passed };", ANY],
];

const annotated = fc
  .tuple(fc.constantFrom(...ANNOTATED), fc.constantFrom(...ANNOTATIONS))
  .map(([code, type]) => [code.replace("#", type), TYPES]);

const sourceFile = fc.oneof(annotated, fc.constantFrom(...USES)).chain(([code, names]) =>
  fc
    .tuple(fc.constantFrom(...names), fc.constantFrom("./lib.js", "./barrel.js"), fc.nat(5))
    .map(([name, from, form]) => {
      if (form === 0) return `export { ${name} } from "${from}";\n`;
      const isNamespace = form === 1 && !/^export (?:type )?\{/.test(code);
      const head = `import ${isNamespace ? "* as ns" : `{ ${name} }`} from "${from}";\ndeclare const D: any;`;
      return `${head}\n${code.replaceAll("%", isNamespace ? `ns.${name}` : name)}\n`;
    }),
);

const METADATA = { experimentalDecorators: true, emitDecoratorMetadata: true };

test.each([
  { experimentalDecorators: true },
  { ...METADATA, preserveConstEnums: true },
  { ...METADATA, strict: false },
  { ...METADATA, isolatedModules: true },
  { ...METADATA, verbatimModuleSyntax: true },
])("an import loads its module exactly if the compiler keeps it, under %j", async (options) => {
  const texts = fc.sample(sourceFile, {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? 300),
  });
  const compilerOptions = {
    module: "nodenext",
    target: "es2022",
    strict: true,
    lib: ["es2022"],
    types: [],
    ...options,
  };
  const cwd = lay({
    "tsconfig.json": JSON.stringify({ compilerOptions: { ...compilerOptions, rootDir: "src", outDir: "out" } }),
    "src/console.d.ts": "declare const console: { log(...values: unknown[]): void };\n",
    "src/lib.ts": LIBRARY,
    "src/barrel.ts": 'export * from "./lib.js";\n',
    ...Object.fromEntries(texts.map((text, index) => [`src/f${index}.ts`, text])),
  });
  const draft = new Draft(openProject({ cwd }), { cwd });
  await draft.read(new Reader(1, []), new Set(), () => {});
  const tsc = path.join(repository, "node_modules/typescript/bin/tsc");
  const { stdout: errors } = spawnSync(process.execPath, [tsc, "-p", "."], { cwd, encoding: "utf8" });

  const verdicts = texts.flatMap((text, index) => {
    if (errors.includes(`src/f${index}.ts`)) return [];
    const { program } = parseSync("out.js", fs.readFileSync(path.join(cwd, `out/f${index}.js`), "utf8"));
    const module = draft.graph.modules.get(path.join(cwd, `src/f${index}.ts`));
    return {
      text,
      ours: loads(draft.graph, module, module.facts.requests[0]),
      theirs: program.body.some(({ source }) => source),
    };
  });
  expect(verdicts.length).toBeGreaterThan(texts.length / 3);
  expect(verdicts.filter(({ ours, theirs }) => ours !== theirs)).toEqual([]);
});
