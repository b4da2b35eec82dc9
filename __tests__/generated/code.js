// What a file declares and does. Every expression gives a string that says where its parts came from.
import { NAMES, renamed } from "./source-file.js";

const KINDS = ["text", "text", "text", "function", "function", "arrow", "class", "class", "method", "object"];

/** Decides what a file declares. The code is written later, when it is known what the file can use. */
export function planDeclarations(choose, file, index, mix) {
  const add = (kind, partner) => {
    const wish = !file.isCommonJs && choose.chance(mix.defaults) ? "default" : choose.pick(NAMES);
    const name = file.spell(file.exports.has(file.spell(wish)) ? `${kind}${file.own.length}` : wish);
    // A hoisted function may serve modules that load before its own.
    const rank =
      kind === "function" && choose.chance(40) ? choose.between(0, index * 10) : index * 10 + file.own.length;
    const value = { kind, rank };
    if (kind === "object") value.members = new Map(["a", "size"].map((key) => [key, { kind: "text", rank }]));
    if (kind === "object" && choose.chance(50)) value.members.set("f", { kind: "method", rank });
    const local = file.declare(name === "default" || choose.chance(15) ? choose.pick(NAMES) : name);
    file.own.push({ name, local, value, partner });
    file.exports.set(name, value);
    return file.own.at(-1);
  };
  choose.repeat(1, 3, () => add(choose.pick(KINDS)));
  if (choose.chance(mix.state)) add("bump", add("counter"));
  if (choose.chance(mix.state)) add("register", add("list"));
}

function leavesOf({ code, value }, depth = 0) {
  if (value.kind !== "object") return [{ code, value }];
  const members = depth < 2 ? [...value.members] : [];
  return members.flatMap(([name, member]) => leavesOf({ code: `${code}.${name}`, value: member }, depth + 1));
}

function show(choose, file, { code, value: { kind } }) {
  const root = /^\w+/.exec(code)[0];
  const member = /\.(\w+)$/.exec(code)?.[1];
  const use = (what) =>
    ({ text: what, counter: what, class: `new ${what}().tag()`, list: `${what}.join("+")` })[kind] ??
    `${what}(${kind === "register" ? `"${file.name}"` : ""})`;
  if (!member || member === "default" || member === root || choose.chance(65)) return use(code);
  const holder = code.slice(0, -member.length - 1);
  return choose.pick([
    `((${member}) => ${use(code)} + ${member})("!")`,
    `(() => { try { throw "?"; } catch (${member}) { return ${use(code)} + ${member}; } })()`,
    `(() => { const { ${member} } = ${holder}; return ${use(member)}; })()`,
    use(`${holder}["${member}"]`),
    `((${root}) => ${root}.${member})({ ${member}: "inner" }) + ${use(code)}`,
  ]);
}

class Writer {
  constructor(choose, file, mix) {
    Object.assign(this, { choose, file, mix });
  }

  leaves(rank, reach = this.file.reach) {
    return reach.flatMap((each) => leavesOf(each)).filter(({ value }) => value.rank < rank);
  }

  show(leaf) {
    // `new require("m").A()` would construct `require`.
    if (leaf.value.kind === "class" && leaf.code.startsWith("require")) return `new (${leaf.code})().tag()`;
    return show(this.choose, this.file, leaf);
  }

  /** A label, and now and then what some value below `rank` gives. */
  text(label, rank, percent) {
    const { choose, file, mix } = this;
    const leaf = choose.chance(percent) && choose.pick(this.leaves(rank));
    const parts = [`"${file.name}:${label}"`, leaf && this.show(leaf)];
    if (choose.chance(mix.effects / 4)) parts.push("globalThis.mode");
    return parts.filter(Boolean).join(" + ");
  }

  /** A function that does not wait to be called. */
  atOnce(code) {
    return this.choose.pick([
      `(function () { return ${code}; })()`,
      `(() => { function inner() { return ${code}; } return inner(); })()`,
      `[0].map(() => ${code})[0]`,
      `({ get now() { return ${code}; } }).now`,
      `new (class { field = ${code}; })().field`,
    ]);
  }

  declaration({ local, value: { kind, rank, members }, partner }, counterCode) {
    const { choose, file, mix } = this;
    const now = () => this.text(local, rank, mix.reads);
    const later = () => this.text(local, rank, 60);
    switch (kind) {
      case "text":
        return `${choose.chance(15) ? "var" : "const"} ${local} = ${choose.chance(20) ? this.atOnce(now()) : now()};`;
      case "function":
        return `function ${local}() { return ${later()}; }`;
      case "arrow":
        return `const ${local} = () => ${later()};`;
      case "method":
        return `function ${local}() { return "${local}:" + typeof this?.${choose.pick(file.own).name}; }`;
      case "class": {
        const base = choose.pick(this.leaves(rank).filter(({ value }) => value.kind === "class"));
        if (!base && choose.chance(25)) {
          const method = `Old.prototype.tag = function () { return ${later()}; };`;
          return `var ${local} = (function () { function Old() {} ${method} Old.kind = ${now()}; return Old; })();`;
        }
        const head = base ? `class ${local} extends ${base.code}` : `class ${local}`;
        const field = choose.chance(20) ? `static kind = ${now()}; ` : "";
        return `${head} { ${field}tag() { return ${later()}${field && " + this.constructor.kind"}${base ? " + super.tag()" : ""}; } }`;
      }
      case "object":
        return `const ${local} = { a: ${now()}, size: "${local}"${members.has("f") ? ", f() { return this?.size; }" : ""} };`;
      case "counter":
        return `let ${local} = 0;`;
      case "bump":
        return `function ${local}() { return ++${counterCode(partner)}; }`;
      case "list":
        return `const ${local} = [];`;
      default:
        return `function ${local}(name) { ${partner.local}.push(name); return name; }`;
    }
  }

  effect() {
    const { choose, file } = this;
    const leaves = this.leaves(Number.POSITIVE_INFINITY);
    const changing = choose.pick(leaves.filter(({ value }) => /bump|register/.test(value.kind)));
    const patched = choose.pick(leaves.filter(({ code, value }) => value.kind === "text" && code.includes(".")));
    return choose.pick(
      [
        `console.log("${file.name}");`,
        `console.log(${this.text("log", file.rank + 10, 80)});`,
        `globalThis.mode = "${file.name}";`,
        !file.isCommonJs && choose.chance(15) && `await 0; console.log("${file.name} goes on");`,
        changing && `${this.show(changing)};`,
        changing && `const ${file.declare("id")} = ${this.show(changing)};`,
        patched && file.isCommonJs && `${patched.code} = "patched by ${file.name}";`,
      ].filter(Boolean),
    );
  }

  /** Something of each import. */
  everything() {
    const { choose, file } = this;
    const parts = file.reach.flatMap((each) => {
      const leaves = choose.shuffle(this.leaves(Number.POSITIVE_INFINITY, [each])).slice(0, 3);
      const keys = each.value.members && choose.chance(6) ? `Object.keys(${each.code}).sort().join()` : [];
      return leaves.map((leaf) => this.show(leaf)).concat(keys);
    });
    return choose.chance(10) && !file.declares("escape") ? [...parts, "typeof escape"] : parts;
  }
}

function exported(choose, { name, local, value }, declaration) {
  const isDeclaration = /^(?:function|class)/.test(declaration);
  if (name === local && choose.chance(75)) return [`export ${declaration}`];
  if (name !== "default" || choose.chance(20)) return [declaration, `export { ${renamed(local, name)} };`];
  if (isDeclaration && choose.chance(60)) return [`export default ${declaration}`];
  if (value.kind === "object") return [declaration.replace(/^const \w+ =/, "export default")];
  return [declaration, `export default ${local};`];
}

/** Writes the declarations, the load effects and `probe`, which uses every import once the program has loaded. */
export function writeCode(choose, file, mix) {
  const writer = new Writer(choose, file, mix);
  const assignsMembers = file.isCommonJs && !file.exportsObject;
  const counterCode = ({ name, local }) => (file.isCommonJs ? `module.exports.${name}` : local);
  const imported = [...file.reach];
  for (const own of file.own) {
    const declaration = writer.declaration(own, counterCode);
    const lines = file.isCommonJs ? [declaration] : exported(choose, own, declaration);
    if (assignsMembers) lines.push(`exports.${own.name} = ${own.local};`);
    file.body.push(...lines);
    if (!lines[0].startsWith("export default {")) file.reach.push({ code: own.local, value: own.value });
  }
  if (choose.chance(file.isBarrel ? mix.effects / 3 : mix.effects)) {
    // A `require` may come after an effect.
    if (file.isCommonJs && choose.chance(25)) file.head.splice(choose.between(0, 2), 0, `console.log("${file.name}");`);
    else file.body.push(writer.effect());
  }
  file.reach = imported;
  const parts = writer.everything();
  if (file.isMain) file.body.push(...[...parts, "globalThis.mode"].map((part) => `console.log(${part});`));
  else if (parts.length > 0 && !(file.isCommonJs && file.own.length === 0)) {
    const probe = `() => [${parts.join(", ")}].join(" ");`;
    file.tail.push(
      file.isCommonJs ? `module.exports.${file.probe} = ${probe}` : `export const ${file.probe} = ${probe}`,
    );
  }
}
