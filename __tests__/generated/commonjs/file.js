import path from "node:path";
import { SourceFile } from "../source-file.js";

/**
 * A CommonJS file that is being made. Its `value` is what `require` gives: `{ kind, rank, members }`, where `kind` is
 * `object`, `function`, `class` or `text`. A function only uses values of a lower rank, so that calls end.
 */
export class CommonJsFile extends SourceFile {
  /** @type {{ kind: string, rank: number, members: Map<string, object> }} */
  value;
  /** The file whose value it exports as its own. */
  passesOn;

  constructor(owner, name, rank) {
    super(owner.folder + name, false);
    this.owner = owner;
    this.rank = rank;
    this.label = path.posix.parse(name.replace("/index.js", "")).name;
    owner.files.push(this);
  }

  /** A specifier for another file, in one of the spellings that `require` completes. */
  specifierFor(choose, target) {
    if (target.installedAs) return target.installedAs;
    if (target.owner !== this.owner) return this.owner.specifierInto(target);
    const full = JSON.parse(this.from(target));
    const bare = full.replace(/\.js(?:on)?$/, "");
    return choose.pick([full, bare, bare.replace(/\/index$/, ""), bare.replace(/\/index$/, "/")]);
  }

  require(choose, target) {
    return `require(${JSON.stringify(this.specifierFor(choose, target))})`;
  }
}

/** An expression that shows a value. With `isGuarded`, it also works while a cycle leaves the value unfinished. */
export function show(choose, code, value, { below = Number.POSITIVE_INFINITY, isGuarded = false } = {}) {
  const members = [...(value.members ?? [])].filter(([, member]) => member.rank < below);
  if (members.length > 0 && (value.kind === "object" || choose.chance(50))) {
    const [name, member] = choose.pick(members);
    return show(choose, `${code}${isGuarded ? "?." : "."}${name}`, member, { below, isGuarded });
  }
  if (value.kind === "text") return isGuarded ? `(typeof ${code} === "object" ? "unset" : ${code})` : code;
  if (value.kind === "object" || value.rank >= below) return `typeof ${code}`;
  const instance = /[(?]/.test(code) ? `new (${code})()` : `new ${code}()`;
  const call = value.kind === "class" ? `${instance}.show()` : `${code}()`;
  return isGuarded ? `(typeof ${code} === "function" ? ${call} : "unset")` : call;
}
