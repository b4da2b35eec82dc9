import path from "node:path";
import { SourceFile } from "../source-file.js";

/** A package of a workspace. Its manifest follows from what other packages ask of it. */
export class Package {
  files = [];
  dependencies = new Set();
  /** The files that its `exports` map lists one by one. */
  listed = new Set();

  constructor(choose, name) {
    this.name = choose.chance(50) ? `@kit/${name}` : name;
    this.folder = `packages/${name}`;
    this.style = choose.pick(["list", "list", "conditions", "pattern", "main"]);
    this.isPrivate = choose.chance(50);
    this.namesItself = this.style !== "main" && choose.chance(15);
  }

  /** What the bare name leads to. */
  get entry() {
    return this.files.findLast(({ isBarrel }) => isBarrel) ?? this.files.at(-1);
  }

  #pathOf(file) {
    return `./${path.posix.relative(this.folder, file.name)}`;
  }

  #subpathOf(file) {
    if (file === this.entry) return ".";
    if (this.style === "main") return this.#pathOf(file);
    const inSource = this.#pathOf(file).replace("/src/", "/");
    return this.style === "pattern" ? inSource : inSource.replace(/(?:\/index)?\.c?js$/, "");
  }

  specifierFor(file) {
    this.listed.add(file);
    return this.name + this.#subpathOf(file).slice(1);
  }

  /** The files that users outside the workspace can import. */
  get published() {
    if (this.isPrivate) return [];
    return this.style === "main" || this.style === "pattern" ? this.files : [...new Set([this.entry, ...this.listed])];
  }

  get #targets() {
    const main = this.#pathOf(this.entry);
    if (this.style === "main") return { main };
    if (this.style === "pattern") return { exports: { ".": main, "./*": "./src/*" } };
    const targetOf = (file) =>
      this.style === "list" ? this.#pathOf(file) : { import: this.#pathOf(file), default: this.#pathOf(file) };
    const files = [this.entry, ...this.listed];
    return { exports: Object.fromEntries(files.map((file) => [this.#subpathOf(file), targetOf(file)])) };
  }

  get manifest() {
    return {
      name: this.name,
      version: "1.0.0",
      private: this.isPrivate,
      type: "module",
      ...(!this.entry.isMain && this.#targets),
      dependencies: Object.fromEntries([...this.dependencies].map(({ name }) => [name, "*"])),
    };
  }
}

/** A file that names the files of other packages through those packages. */
export class PackageFile extends SourceFile {
  constructor(owner, name, isBarrel) {
    super(`${owner.folder}/src/${name}`, isBarrel);
    this.owner = owner;
    owner.files.push(this);
  }

  from(target) {
    const relative = super.from(target);
    const { owner } = this;
    if (target.owner !== owner) owner.dependencies.add(target.owner);
    else if (!owner.namesItself || target !== owner.entry) return relative;
    return JSON.stringify(target.owner.specifierFor(target));
  }
}
