import { ANY_NAME, scopesDeclaring, topLevelNamesOf } from "../facts/scope/names.js";
import { NAMESPACE, type Span } from "../facts/types.js";
import type { Module, NewBinding } from "../sdk/contract/change.js";
import { isBindable, isImplicit, suits, toIdentifier } from "../sdk/edits/identifiers.js";
import { firstAtLeast } from "../source/position.js";

/** Gives new bindings in one file names that capture nothing and are captured by nothing. */
export class Names {
  readonly #top = new Map<string, number>();
  readonly #taken: Set<string>;
  /** The inner scopes that declare each name, as far as that has been asked. */
  readonly #inner = new Map<string, Span[]>();

  constructor(readonly module: Module) {
    for (const name of topLevelNamesOf(module.facts)) this.#top.set(name, (this.#top.get(name) ?? 0) + 1);
    this.#taken = new Set([...module.facts.free, ...module.runtime.jsxFactories]);
  }

  /** A declaration of this name goes away. Only top-level names are given out again. */
  free(name: string, scope?: Span): void {
    if (!scope || this.#isTop(scope)) this.#top.set(name, (this.#top.get(name) ?? 0) - 1);
  }

  reserve(name: string): void {
    this.#taken.add(name);
  }

  /** Whether a top-level name would be hidden at one of these offsets, which ascend. */
  isShadowed(name: string, uses: readonly number[]): boolean {
    return this.#scopesWith(name).some(({ start, end }) => (uses[firstAtLeast(uses, start)] ?? end) < end);
  }

  /** `scope` is where the binding is declared, if that is not the top level. */
  claim(binding: NewBinding, uses: readonly number[], scope?: Span): string {
    const { imported, usedAs, candidates = [imported === NAMESPACE ? "namespace" : imported] } = binding;
    const spelled = candidates.map((candidate) => {
      const name = toIdentifier(candidate);
      return usedAs?.tag ? name.replace(/^[a-z]/, (letter) => letter.toUpperCase()) : name;
    });
    const isInner = scope && !this.#isTop(scope);
    const isFree = (name: string) =>
      isBindable(name) &&
      !isImplicit(name) &&
      suits(name, usedAs) &&
      !this.#taken.has(name) &&
      (this.#top.get(name) ?? 0) <= 0 &&
      !this.isShadowed(name, uses) &&
      // An inner binding must not hide a name of a scope around it either.
      !(isInner && this.#scopesWith(name).some(({ start, end }) => start <= scope.start && scope.end <= end)) &&
      // Inside `declare module "m"`, any export of m is in scope.
      !(name === imported && this.isShadowed(ANY_NAME, uses));

    let name = spelled.find(isFree);
    for (let number = 2; name === undefined; number++) {
      const numbered = `${spelled.at(-1)}${number}`;
      if (isFree(numbered)) name = numbered;
    }
    if (isInner) this.#scopesWith(name).push(scope);
    else this.#taken.add(name);
    return name;
  }

  #isTop({ start, end }: Span): boolean {
    return start === 0 && end === this.module.text.length;
  }

  #scopesWith(name: string): Span[] {
    const scopes = this.#inner.get(name) ?? scopesDeclaring(this.module.innerScopes, name);
    this.#inner.set(name, scopes);
    return scopes;
  }
}
