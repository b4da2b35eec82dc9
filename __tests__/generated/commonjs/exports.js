// The ways in which a CommonJS file says what it exports. Shapes are decided for all files first, so that cycles can be written.
import { NAMES } from "../source-file.js";
import { show } from "./file.js";

const OBJECT_STYLES = [
  "assigned",
  "assigned",
  "literal",
  "literal",
  "aliased",
  "compiled",
  "mixed",
  "merged",
  "replaced",
];
const STYLES = [...OBJECT_STYLES, "function", "function", "class", "text", "nothing"];
const HOLDERS = ["exports", "module.exports"];
const MEMBER_NAMES = [...NAMES, "default", "delete", "version"];

/** Decides the file's value. `earlier` are the files whose value it may pass on. */
export function planExports(choose, file, earlier) {
  const source = choose.chance(8) ? choose.pick(earlier) : undefined;
  file.style = source ? "passed" : choose.pick(STYLES);
  if (source) return Object.assign(file, { passesOn: source, value: source.value });
  const kind = ["function", "class", "text"].includes(file.style) ? file.style : "object";
  const least = kind === "object" ? 1 : 0;
  const names = ["text", "nothing"].includes(file.style)
    ? []
    : choose.repeat(least, 3, () => choose.pick(MEMBER_NAMES));
  const members = [...new Set(names)].map((name, index) => [
    name,
    { kind: choose.pick(["function", "function", "text", "class"]), rank: file.rank + index },
  ]);
  file.value = { kind, rank: file.rank + 5, members: new Map(members) };
  // A barrel passes on other files, as members or spread.
  const passed = kind === "object" && file.style !== "nothing" && choose.chance(20) ? choose.pick(earlier) : undefined;
  if (passed) file.reexport = { source: passed, isSpread: passed.value.kind === "object" && choose.chance(50) };
  if (file.reexport?.isSpread) file.value.members = new Map([...passed.value.members, ...members]);
  else if (passed) file.value.members.set(passed.label, passed.value);
  file.members = members;
  return file;
}

/** What a function of this rank returns: its label, and something that the file can reach. */
function resultOf(choose, file, label, rank) {
  const used = choose.repeat(0, 2, () => choose.pick(file.reach));
  return [`"${label}"`, ...used.map(({ code, value }) => show(choose, code, value, { below: rank }))].join(' + " " + ');
}

/** The code of a value, and the same as a declaration of `local`. */
function definitionOf(choose, file, label, value, local) {
  const result = resultOf(choose, file, label, value.rank);
  if (value.kind === "text") return { inline: `"${label}"`, declared: `const ${local} = "${label}";` };
  if (value.kind === "class") {
    const body = `{ show() { return ${result}; } }`;
    return { inline: `class ${body}`, declared: `class ${local} ${body}` };
  }
  const inline = choose.pick([`() => ${result}`, `function () { return ${result}; }`]);
  const declared = choose.pick([`function ${local}() { return ${result}; }`, `var ${local} = ${inline};`]);
  return { inline, declared };
}

const localFor = (file, name) => file.declare(name === "delete" ? "remove" : name);

/** The code that gives a member its value. Some members are declared first, and some count their calls. */
function memberCode(choose, file, name, value, holder) {
  const label = `${file.label}.${name}`;
  const [sibling] = file.members.filter(([, each]) => each.rank < value.rank && each.kind === "text");
  if (value.kind === "function" && sibling && choose.chance(35)) {
    const [owner, operator] = [choose.pick([holder, holder, "this"]), choose.pick([" + ", " += "])];
    return `function () { return ${owner}.${sibling[0]}${operator}"${label}"; }`;
  }
  const variable = value.kind === "function" && choose.pick(file.own.filter((each) => each.isVariable));
  if (variable && choose.chance(50)) return `() => ${variable.local} += "+"`;
  const local = localFor(file, name);
  const { inline, declared } = definitionOf(choose, file, label, value, local);
  if (choose.chance(50)) return inline;
  const isVariable = value.kind === "text" && choose.chance(40);
  file.body.push(isVariable ? declared.replace("const", "let") : declared);
  file.own.push({ local, isVariable });
  return local;
}

function assignMembers(choose, file, holders, members = file.members) {
  for (const [name, value] of members) {
    const holder = choose.pick(holders);
    const code = memberCode(choose, file, name, value, holder);
    const line = `${holder}.${name} = ${code};`;
    const getter = `{ const got = ${code}; Object.defineProperty(${holder}, "${name}", { get: () => got }); }`;
    file.body.push(choose.chance(8) ? choose.pick([`if (!globalThis.unset) ${line}`, getter]) : line);
    if (choose.chance(30)) file.reach.push({ code: `${holder}.${name}`, value });
  }
}

function writeLiteral(choose, file, members) {
  const items = members.map(([name, value]) => {
    const code = memberCode(choose, file, name, value, "module.exports");
    if (code === name) return name;
    return code.startsWith("function") && choose.chance(50) ? code.replace("function ", name) : `${name}: ${code}`;
  });
  if (file.reexport) {
    const { source, isSpread } = file.reexport;
    items.unshift(`${isSpread ? "..." : `${source.label}: `}${file.require(choose, source)}`);
    file.reexport = undefined;
  }
  const literal = `{ ${items.join(", ")} }`;
  if (file.style === "merged") return file.body.push(`Object.assign(${choose.pick(HOLDERS)}, ${literal});`);
  if (choose.chance(85)) return file.body.push(`module.exports = ${literal};`);
  const local = file.declare("api");
  return file.body.push(`const ${local} = ${literal};`, `module.exports = ${local};`);
}

/** A function or class, with members of its own. A function may be exported before the file's requires. */
function writeCallable(choose, file) {
  const local = file.declare(file.value.kind === "class" ? "Main" : "create");
  const { inline, declared } = definitionOf(choose, file, file.label, file.value, local);
  const target = choose.pick(["module.exports", "exports = module.exports", "module.exports = exports"]);
  const holders = ["module.exports", ...(target === "module.exports" ? [] : ["exports"])];
  if (choose.chance(30)) file.body.push(`${target} = ${inline};`);
  else {
    file.body.push(declared);
    if (declared.startsWith("function") && choose.chance(50)) file.head.unshift(`${target} = ${local};`);
    else file.body.push(`${target} = ${local};`);
    holders.push(local);
  }
  assignMembers(choose, file, holders);
}

const WRITERS = {
  assigned: (choose, file) => assignMembers(choose, file, choose.pick([["exports"], HOLDERS])),
  literal: (choose, file) => writeLiteral(choose, file, file.members),
  merged: (choose, file) => writeLiteral(choose, file, file.members),
  replaced(choose, file) {
    file.head.unshift(choose.pick(['exports.lost = "lost";', 'module.exports = { lost: "lost" };']));
    writeLiteral(choose, file, file.members);
    if (choose.chance(30)) file.body.push('exports.stray = "stray";');
  },
  mixed(choose, file) {
    const [first, ...rest] = file.members;
    writeLiteral(choose, file, [first]);
    assignMembers(choose, file, ["module.exports"], rest);
  },
  aliased(choose, file) {
    const local = file.declare("self");
    const source = choose.pick(["exports", "module.exports", "module.exports = {}", "exports = module.exports = {}"]);
    file.head.unshift(`var ${local} = ${source};`);
    assignMembers(choose, file, [local]);
  },
  compiled(choose, file) {
    file.head.unshift('Object.defineProperty(exports, "__esModule", { value: true });');
    assignMembers(choose, file, ["exports"]);
  },
  function: writeCallable,
  class: writeCallable,
  text: (_choose, file) => file.body.push(`module.exports = "${file.label}";`),
  nothing: (_choose, file) => file.body.push(`console.log("${file.label} loads");`),
  passed: (choose, file) => file.body.push(`module.exports = ${file.require(choose, file.passesOn)};`),
};

export function writeExports(choose, file) {
  WRITERS[file.style](choose, file);
  if (!file.reexport) return;
  const { source, isSpread } = file.reexport;
  const call = file.require(choose, source);
  if (isSpread) file.body.unshift(`Object.assign(module.exports, ${call});`);
  else file.body.push(`module.exports.${source.label} = ${call};`);
}
