// What counts as a load effect, and as a read at load time. Each harmless form stands beside those that only look like it.
import path from "node:path";
import { cycleOf } from "../../dist/src/graph/execution/cycles.js";
import { effectsOf } from "../../dist/src/graph/execution/effects.js";
import { loadTimeReadsIn } from "../../dist/src/graph/execution/load-time-reads.js";
import { lay } from "../support/folders.ts";
import { graphOf } from "../support/graphs.ts";

const LIBRARY = `
const registry = [];
const shared = {};
const settings = { level: 1 };
let count = 0;
class Plain { constructor(name) { this.name = name; } }
class Counted { constructor() { this.id = ++count; } }
class Listed { constructor() { registry.push(this); } }
class Prepared { constructor() { this.prepare(); } prepare() { this.ready = true; } }
class Watched { constructor() { this.level = 1; } set level(value) { console.log(value); } }
class Leveled { constructor() { this.level = settings.level; } }
function Old(name) { this.name = name; }
function setLevel(level) { settings.level = level; }
function check(value) { if (!value) throw new Error("missing"); return value; }
function mark(target) { target.marked = true; return target; }
function box(value) { return { value }; }
function cached() { return shared; }
function counter() { let next = 0; return () => next++; }
function Tag(name) { return (target) => { Reflect.defineMetadata("tag", name, target); }; }
function Register() { return (target) => { registry.push(target); }; }
function defer(view) { return (...args) => view(...args); }
function invoke(view) { return view(); }
function invokeSetup(options) { return options.setup(); }
function attach(target, view) { target.view = view; }
function configure() { return (view) => box(view); }
function Lazy(thunk) { return (target) => { Reflect.defineMetadata("type", thunk, target); }; }
function Eager(thunk) { return (target) => { Reflect.defineMetadata("type", thunk(), target); }; }
class Holder { constructor(view) { this.view = view; } }
class Runner { constructor(view) { this.view = view; this.view(); } }
`;
const NAMES = [...LIBRARY.matchAll(/^(?:class|function) (\w+)/gm)].map(([, name]) => name).join(", ");

/** The same library as the project's own module, and as two packages. */
const HOMES = ["../library.js", "modern", "classic"];

const HARMLESS = [
  `export const a = new Plain("a");`,
  `export const a = new Old("a");`,
  "export const a = new Prepared();",
  "export const a = check(1);",
  "export const a = {}; mark(a);",
  "export const a = box(1); a.label = 2;",
  "export const a = mark({}); a.label = 2;",
  `@Tag("a") export class A {}`,
  `export const a = Object.keys({}).map((key) => key.split("_").join(""));`,
  `export const a = ["x"].reduce((all, key) => { all[key] = 1; return all; }, {});`,
  "export const a = Array.from({ length: 4 }, (_, n) => n.toString(2));",
  "if (import.meta.hot) import.meta.hot.accept(() => console.log(1));",
];

const EFFECTS = [
  "export const a = new Counted();",
  "export const a = new Listed();",
  "export const a = new Watched();",
  "class B extends Prepared { prepare() { console.log(1); } } export const a = new B();",
  "check(globalThis.ready);",
  "export const a = check(process.env.KEY);",
  "mark(globalThis);",
  "export const a = cached(); a.label = 2;",
  "export const a = mark(cached());",
  "export const a = counter()();",
  "@Register() export class A {}",
  `Tag("a")(Plain);`,
  `export const a = ["x"].reduce((all, key) => { all[key] = 1; return all; }, globalThis);`,
  "export const a = Array.from({ length: 4 }, (_, n) => console.log(n));",
  "const set = (to) => { to = globalThis; to.a = 1; }; set({});",
  `import.meta.hot.send("loaded");`,
];

const KEPT = [
  "export const a = box(() => b);",
  "const view = () => b; export const a = defer(box(view));",
  "export const a = configure()(() => b);",
  "export const a = new Holder(() => b);",
  "const wrap = (view) => defer(view); export const a = wrap(() => b);",
  "@Lazy(() => b) export class a {}",
];

const CALLED = [
  "export const a = invoke(() => b);",
  "export const a = defer(() => b)();",
  "export const a = invoke(defer(() => b));",
  "export const a = box(() => b).value();",
  "const boxed = box(() => b); export const a = boxed.value();",
  "export const a = invokeSetup({ setup: () => b });",
  "export const a = {}; attach(a, () => b); a.view();",
  "export const a = new Runner(() => b);",
  "@Eager(() => b) export class a {}",
];

const rows = (expected, codes) => codes.flatMap((code) => HOMES.map((home) => ({ code, home, expected })));
const numbered = (prefix, list) => list.map((row, index) => ({ ...row, file: `cases/${prefix}${index}.ts` }));
const fromRegistry = (code, expected) => ({
  code: `import { add, runAll } from "../registry.js"; ${code}`,
  home: HOMES[0],
  expected,
});

const effectRows = numbered("effect", [
  ...rows(false, HARMLESS),
  ...rows(true, EFFECTS),
  // Nothing is known of when a package's setting changes.
  ...HOMES.slice(1).map((home) => ({ code: "export const a = new Leveled();", home, expected: true })),
]);
const readRows = numbered("read", [
  ...rows(false, KEPT),
  ...rows(true, CALLED),
  fromRegistry("export const a = add(() => b);", false),
  fromRegistry("export const a = add(() => b); runAll();", true),
]);

const files = {
  "package.json": `{"private":true,"type":"module"}`,
  "library.js": `${LIBRARY} export { ${NAMES} };`,
  "registry.js": `const views = [];
    export const add = (view) => { views.push(view); };
    export const runAll = () => views.map((view) => view());`,
  "node_modules/modern/package.json": `{"name":"modern","type":"module","exports":"./index.js"}`,
  "node_modules/modern/index.js": `export * from "./library.js";`,
  "node_modules/modern/library.js": `${LIBRARY} export { ${NAMES} };`,
  "node_modules/classic/package.json": `{"name":"classic"}`,
  "node_modules/classic/index.js": `${LIBRARY} module.exports = { ${NAMES} };`,
};
for (const { file, home, code } of effectRows) files[file] = `import { ${NAMES} } from "${home}"; ${code}`;
for (const { file, home, code } of readRows) {
  const name = path.basename(file);
  files[file] = `import { ${NAMES} } from "${home}"; import { b } from "./other-${name}"; ${code}`;
  files[`cases/other-${name}`] = `import { a } from "./${name}"; export const b = () => a;`;
}

const project = {};
beforeAll(async () => {
  project.cwd = lay(files);
  project.graph = await graphOf(project.cwd);
});

const moduleAt = (file) => project.graph.modules.get(path.join(project.cwd, file));

test.each(effectRows)("$code from $home has an effect: $expected", ({ file, expected }) => {
  expect(effectsOf(project.graph, moduleAt(file)).length > 0).toBe(expected);
});

test.each(readRows)("$code from $home reads b at load: $expected", ({ file, expected }) => {
  const cycle = cycleOf(project.graph, moduleAt(file));
  expect(loadTimeReadsIn(project.graph, cycle).some(({ provider }) => provider?.path.includes("other-"))).toBe(
    expected,
  );
});
