import { SourceFile } from "../source-file.js";

/**
 * A TypeScript file that is being made. Its values are `{ kind, rank, label }`, with `members` if code can go on with
 * a dot. `isType` marks what has no value, and `isTypeOnly` a value that has passed through the `type` keyword.
 */
export class TypeScriptFile extends SourceFile {
  constructor(name, isBarrel, settings) {
    super(name, isBarrel);
    this.settings = settings;
  }

  get namespace() {
    return { kind: "module", rank: -1, members: this.exports };
  }

  from(target) {
    return super.from(target).replace(/(\/index)?\.ts"$/, this.settings.omitsExtensions ? '"' : '$1.js"');
  }
}

export const asTypeOnly = (value) => ({ ...value, isTypeOnly: true, origin: originOf(value) });

export const originOf = (value) => value.origin ?? value;

export const hasNoValue = (value) => Boolean(value.isType || value.isTypeOnly);
