// The positions in which a `require` can stand, and the statements that make its place matter.
import { NAMES, renamed } from "../source-file.js";
import { show } from "./file.js";

const keywordOf = (choose) => choose.pick(["const", "const", "var", "let"]);
const memberOf = (choose, { value }) => choose.pick([...value.members]);
const localFor = (file, name) => file.declare(["default", "delete"].includes(name) ? `${name}Member` : name);

function bindWhole(choose, file, target, call) {
  const local = file.declare(choose.chance(80) ? target.label : choose.pick(NAMES));
  file.reach.push({ code: local, value: target.value });
  return `${local} = ${call}`;
}

/** Each gives a statement, if the target allows it, and adds what the statement binds to the file's reach. */
const POSITIONS = {
  whole: (choose, file, target, call) => `${keywordOf(choose)} ${bindWhole(choose, file, target, call)};`,
  listed: (choose, file, target, call) =>
    `var ${file.declare("first")} = 1, ${bindWhole(choose, file, target, call)}, ${file.declare("last")};`,
  destructured(choose, file, target, call) {
    const members = new Map(choose.repeat(1, 2, () => memberOf(choose, target)));
    const items = [...members].map(([name, value]) => {
      const local = localFor(file, name);
      file.reach.push({ code: local, value });
      return renamed(name, local, ": ") + (choose.chance(5) ? ' = "missing"' : "");
    });
    return items.length > 0 ? `${keywordOf(choose)} { ${items.join(", ")} } = ${call};` : undefined;
  },
  member(choose, file, target, call) {
    const [name, value] = memberOf(choose, target) ?? [];
    if (!name) return undefined;
    const local = localFor(file, name);
    file.reach.push({ code: local, value });
    return `${keywordOf(choose)} ${local} = ${call}.${name};`;
  },
  used(choose, file, target, call) {
    const local = file.declare("result");
    file.reach.push({ code: local, value: { kind: "text", rank: 0 } });
    return `const ${local} = ${show(choose, call, target.value)};`;
  },
  inLiteral(choose, file, target, call) {
    const local = file.declare("table");
    const [literal, path] = choose.pick([
      [`[${call}]`, "[0]"],
      [`{ item: ${call} }`, ".item"],
      [`Array.of("first", ${call})`, "[1]"],
    ]);
    file.reach.push({ code: local + path, value: target.value });
    return `const ${local} = ${literal};`;
  },
  spread(_choose, file, target, call) {
    const local = file.declare("copy");
    file.reach.push({ code: local, value: { ...target.value, kind: "object" } });
    return `const ${local} = { ...${call} };`;
  },
  bare: (_choose, _file, _target, call) => `${call};`,
  lazy(choose, file, target, call) {
    const local = file.declare("load");
    file.reach.push({ code: `${local}()`, value: target.value });
    return choose.pick([
      `const ${local} = () => ${call};`,
      `function ${local}() { const loaded = ${call}; return loaded; }`,
    ]);
  },
  conditional(choose, file, target, call) {
    const shown = `console.log(${show(choose, call, target.value, { isGuarded: true })});`;
    return choose.pick([
      `if (globalThis.mode) ${shown}`,
      `if (!globalThis.mode) ${call};`,
      `try { ${shown} } catch { console.log("${file.label} caught"); }`,
    ]);
  },
  cached(choose, file, target, call) {
    const [variable, local] = [file.declare("cached"), file.declare("get")];
    file.reach.push({ code: `${local}()`, value: target.value });
    const fill = choose.pick([`${variable} ??= ${call};`, `if (!${variable}) ${variable} = ${call};`]);
    return `let ${variable}; function ${local}() { ${fill} return ${variable}; }`;
  },
  lazyMember(choose, file, target, call) {
    const [name, value] = memberOf(choose, target) ?? [];
    const local = file.declare("take");
    if (name) file.reach.push({ code: `${local}()`, value });
    return name && `function ${local}() { const { ${name}: taken } = ${call}; return taken; }`;
  },
  chosen(_choose, file, target, call) {
    const local = file.declare("chosen");
    file.reach.push({ code: local, value: target.value });
    return `const ${local} = globalThis.unset ? null : ${call};`;
  },
  reassigned(choose, file, target, call) {
    const binding = bindWhole(choose, file, target, call);
    const [local] = binding.split(" ");
    return `let ${local}; ${binding};`;
  },
};

const COMMON = ["whole", "whole", "whole", "destructured", "destructured", "member"];

/** Writes a `require` of the target at the top of the file, or now and then at its bottom. */
export function writeRequire(choose, file, target, mix) {
  const position = choose.pick(choose.chance(mix.oddRequires) ? Object.keys(POSITIONS) : COMMON);
  const statement = POSITIONS[position](choose, file, target, file.require(choose, target));
  // A cycle is usually made to work by requiring the other file last.
  const isLast = choose.chance(target.rank > file.rank ? 60 : mix.oddRequires / 4) && !file.isEntry;
  if (statement) (isLast ? file.tail : file.head).push(statement);
}

/** A statement that other modules can notice, or that notices them. */
export function effectOf(choose, file) {
  const { code, value } = choose.pick(file.reach) ?? {};
  const [name] = (value?.members && choose.pick([...value.members].filter(([, { kind }]) => kind !== "class"))) ?? [];
  const replacement = name && (value.members.get(name).kind === "text" ? `"replaced"` : `() => "replaced"`);
  return choose.pick(
    [
      `console.log("${file.label} loads");`,
      `globalThis.mode = "${file.label}";`,
      `process.env.GENERATED_MODE = "${file.label}";`,
      `console.log("${file.label} sees", globalThis.mode, process.env.GENERATED_MODE);`,
      code && `console.log("${file.label} reads", ${show(choose, code, value, { isGuarded: true })});`,
      name && !value.isBuiltin && `${code}.${name} = ${replacement};`,
      value?.members && `console.log(Object.keys(${code} ?? {}).join());`,
    ].filter(Boolean),
  );
}

/** Statements that mean something else, or nothing, in an ES module. */
export const SLOPPY = [
  "console.log(010);",
  'with ({ inner: "with" }) console.log(inner);',
  'undeclared = "sloppy"; console.log(undeclared);',
  "console.log((function () { return typeof this; })());",
  "console.log((function (first) { first = 2; return arguments[0]; })(1));",
  'var package = "reserved"; console.log(package);',
  '{ function inBlock() { return "hoisted"; } } console.log(inBlock());',
];

export const COMMONJS_ONLY = [
  'console.log(require("node:path").basename(__dirname).startsWith("lib"));',
  'console.log(require("fs").existsSync(__filename));',
  'if (require.main === module) console.log("run directly");',
  "console.log(typeof this);",
  "console.log(typeof require.cache);",
  'try { require("not-installed"); } catch (error) { console.log(error.code); }',
  "if (globalThis.unset) return;",
];
