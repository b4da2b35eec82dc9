// What a TypeScript file declares.
import { NAMES, renamed } from "../source-file.js";
import { isClass, isEnum, isReadable, namesType, pathsFrom, useAsValue } from "./uses.js";

const VALUES = ["text", "text", "function", "factory", "class", "enum", "const enum", "namespace", "companion"];
const TYPES = ["interface", "interface", "alias", "type namespace"];
const AMBIENT = ["declare const", "declare class"];
const MERGES_WITH_NAMESPACE = new Set(["function", "class", "enum"]);

function membersOf(choose, { kind, rank, label }) {
  const holdsValues = kind === "namespace" || (MERGES_WITH_NAMESPACE.has(kind) && choose.chance(25));
  if (!holdsValues && kind !== "type namespace") return undefined;
  const members = new Map([["Shape", { kind: "interface", rank, label: `${label}.Shape`, isType: true }]]);
  if (holdsValues) members.set("size", { kind: "text", rank });
  return members;
}

/** Decides what a file declares. The code is written later, when it is known what the file can use. */
export function planDeclarations(choose, file, mix) {
  const decorated = file.settings.hasDecorators ? Array(6).fill("decorated") : [];
  choose.repeat(1, 3, () => {
    const kind = choose.pick([...VALUES, ...TYPES, ...decorated, choose.pick(AMBIENT)]);
    const wish = choose.chance(mix.defaults) ? "default" : file.spell(choose.pick(NAMES));
    const name = file.exports.has(wish) ? file.spell(`own${file.own.length}`) : wish;
    const local = file.declare(name === "default" || choose.chance(15) ? choose.pick(NAMES) : name);
    const label = `${file.name}:${local}`;
    const value = { kind, rank: file.rank + file.own.length, label, isType: TYPES.includes(kind) };
    value.members = membersOf(choose, value);
    file.own.push({ name, local, value });
    file.exports.set(name, value);
  });
}

export class Declarer {
  constructor(choose, file, mix) {
    Object.assign(this, { choose, file, mix });
  }

  /** One of the values below `rank` that passes the test. */
  value(rank, test = () => true) {
    const paths = this.file.reach.filter(({ use }) => use === "values").flatMap((each) => pathsFrom(each));
    return this.choose.pick(paths.filter(({ value }) => value.rank < rank && isReadable(value) && test(value)));
  }

  /** A type may have any rank: that is how decorator metadata comes to read a class in a cycle. */
  type() {
    const paths = this.file.reach.filter(({ use }) => use !== "none").flatMap((each) => pathsFrom(each));
    return this.choose.pick(paths.filter(({ value }) => namesType(value)))?.code ?? "string";
  }

  /** A label, and now and then what some value below `rank` gives. */
  text({ label, rank }, percent) {
    const used = this.choose.chance(percent) && this.value(rank);
    return used ? `"${label}" + ${useAsValue(used)}` : `"${label}"`;
  }

  #class(local, value) {
    const { choose, mix } = this;
    const base = choose.chance(40) && this.value(value.rank, isClass);
    const mark = value.kind === "decorated" ? "@mark " : "";
    const members = [
      // A subclass could not narrow the brand of its base to another label.
      `declare brand: ${base ? "any" : `"${value.label}"`};`,
      `${choose.chance(50) ? mark : ""}field${value.rank}?: ${this.type()};`,
      choose.chance(20) && `static kind: string = ${this.text(value, mix.reads)};`,
      `constructor(_first?: ${this.type()}) {${base ? " super(); " : ""}}`,
      `tag(): string { return ${this.text(value, 60)} + ("field${value.rank}" in this); }`,
    ];
    return `${mark}class ${local}${base ? ` extends ${base.code}` : ""} { ${members.filter(Boolean).join(" ")} }`;
  }

  #enum(local, value) {
    const other = this.choose.chance(this.mix.reads) && this.value(value.rank, isEnum);
    return `${value.kind} ${local} { One = 1, Two = ${value.rank + 2}${other ? ` + ${other.code}.Two` : ""} }`;
  }

  #main(local, value) {
    const brand = `brand: "${value.label}"`;
    switch (value.kind) {
      case "text":
        return [`const ${local}: string = ${this.text(value, this.mix.reads)};`];
      case "function":
        return [`function ${local}(): string { return ${this.text(value, 60)}; }`];
      case "factory":
        return [`function ${local}(): ${this.type()} { return 0 as any; }`];
      case "class":
      case "decorated":
        return [this.#class(local, value), ...(this.choose.chance(15) ? [`interface ${local} { more?: 1 }`] : [])];
      case "enum":
      case "const enum":
        return [this.#enum(local, value)];
      case "companion":
        return [`interface ${local} { ${brand} }`, `const ${local}: ${local} = { ${brand} };`];
      case "interface":
        return [`interface ${local} { ${brand}; other?: ${this.type()} }`];
      case "alias":
        return [`type ${local} = { ${brand}; other?: ${this.type()} };`];
      case "declare const":
        return [`declare const ${local}: string;`];
      case "declare class":
        return [`declare class ${local} { ${brand} }`];
      default:
        return [];
    }
  }

  /** The statements that declare one name. There are several if declarations merge. */
  statements({ local, value }) {
    if (!value.members) return this.#main(local, value);
    const shape = `export interface Shape { brand: "${value.label}.Shape" }`;
    // Within the namespace, `size` and `Shape` mean its own members.
    const outer = this.text(value, this.mix.reads);
    const text = /[ (](?:size|Shape)\b/.test(outer) ? `"${value.label}"` : outer;
    const size = value.members.has("size") ? ` export const size: string = ${text};` : "";
    return [...this.#main(local, value), `namespace ${local} { ${shape}${size} }`];
  }

  exported(own) {
    const { choose, file } = this;
    const { name, local, value } = own;
    const statements = this.statements(own);
    if (name === local && choose.chance(75)) return statements.map((statement) => `export ${statement}`);
    const mayBeInline = statements.length === 1 && /^(?:function|class|@mark|interface)/.test(statements[0]);
    if (name === "default" && mayBeInline && choose.chance(70)) return [`export default ${statements[0]}`];
    const isMarked = value.isType && (file.settings.isIsolated || choose.chance(40));
    if (name === "default" && !isMarked && !AMBIENT.includes(value.kind) && choose.chance(70))
      return [...statements, `export default ${local};`];
    return [...statements, `export ${isMarked ? "type " : ""}{ ${renamed(local, name)} };`];
  }
}
