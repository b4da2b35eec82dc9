import path from "node:path";
import { initSync, parse } from "cjs-module-lexer";
import { show } from "./file.js";

const ENGINES = [undefined, undefined, ">=20.19", ">=20.19", "^20.19 || >=22.12", ">=18"];

/** The names that Node lets an ES module import from a CommonJS file. */
export function lexedNamesOf(file) {
  initSync();
  const { exports, reexports } = parse(file.text);
  const passed = reexports.length > 0 && file.passesOn ? lexedNamesOf(file.passesOn) : [];
  return [...exports, ...passed].filter((name) => name !== "default" && file.value.members.has(name));
}

/** A CommonJS package. Its manifest follows from what is asked of it. */
export class CommonJsPackage {
  files = [];
  dependencies = new Set();
  /** The files that others reach through the package's name. The first is its main entry. */
  entries = [];
  scripts = {};

  constructor(choose, name, folder, isPublished) {
    this.name = name;
    this.folder = folder;
    this.isPublished = isPublished;
    this.hasExports = choose.chance(50);
    this.engines = isPublished && choose.chance(70) ? ">=20.19" : choose.pick(ENGINES);
  }

  pathOf(file) {
    return `./${path.posix.relative(this.folder, file.name)}`;
  }

  /** Exposes a file, and gives the specifier by which other packages name it. */
  expose(file) {
    if (!this.entries.includes(file)) this.entries.push(file);
    if (file === this.entries[0]) return this.name;
    return `${this.name}/${this.hasExports ? file.label : this.pathOf(file).slice(2)}`;
  }

  specifierInto(target) {
    this.dependencies.add(target.owner.name);
    return target.owner.expose(target);
  }

  get manifest() {
    const [main] = this.entries;
    const subpaths = this.entries.map((file) => [this.expose(file).replace(this.name, "."), this.pathOf(file)]);
    return {
      name: this.name,
      version: "1.0.0",
      private: !this.isPublished,
      ...(main && (this.hasExports ? { exports: Object.fromEntries(subpaths) } : { main: this.pathOf(main) })),
      ...(this.engines && { engines: { node: this.engines } }),
      scripts: this.scripts,
      dependencies: Object.fromEntries([...this.dependencies].map((name) => [name, "*"])),
    };
  }
}

/** Programs outside the project that use a published file, by their paths. `--breaking` keeps only `import` working. */
export function usersOf(choose, file, isBreaking) {
  const specifier = JSON.stringify(file.owner.expose(file));
  const print = (code, value) => `console.log(${show(choose, code, value)});\n`;
  const whole = choose.repeat(2, 4, () => print("whole", file.value)).join("");
  const names = lexedNamesOf(file).map((name) => {
    // A name is a copy of the member, so it is called without its object.
    return `import { ${name} as ${name}_ } from ${specifier};\nconsole.log(typeof ${name}_);\n`;
  });
  const stem = `node_modules/user/${file.label}`;
  return {
    [`${stem}.mjs`]: `import whole from ${specifier};\n${names.join("")}${whole}`,
    ...(!isBreaking && { [`${stem}.cjs`]: `const whole = require(${specifier});\n${whole}` }),
  };
}
