// The edits of one file that becomes an ES module, and the names that they add to it.
import type { Edit, Module, Parts, Span } from "../../../../src/sdk/index.js";
import {
  contains,
  isBindable,
  isImplicit,
  lineStartOf,
  nextLineAfter,
  replace,
  scopesDeclaring,
  skipAt,
  toIdentifier,
  topLevelNamesOf,
} from "../../../../src/sdk/index.js";
import type { AssignedValue } from "../../facts/exported-values.js";
import type { CommonJsSource } from "../../facts/source.js";
import { sourceOf } from "../source.js";

export const pointAt = (offset: number): Span => ({ start: offset, end: offset });

const COMMENTS_TO_LINE_END = /(?:[ \t]*\/\*(?:(?!\*\/)[\s\S])*\*\/)*(?:[ \t]*\/\/.*)?(?=[ \t]*(?:\r?\n|$))/y;

const startsLine = (text: string, offset: number): boolean =>
  text.slice(lineStartOf(text, offset), offset).trim() === "";

export class FileEdits {
  readonly edits: Edit[] = [];
  /** Statements that go between the imports and the code, and after the code. An empty one is a blank line. */
  readonly prelude: Parts[] = [];
  readonly trailer: Parts[] = [];
  readonly declared: string[] = [];
  readonly source: CommonJsSource;
  readonly #taken: Set<string>;
  /** The ends of the removed statements that a block starts with. */
  readonly #removedFirst = new Set<number>();

  constructor(readonly module: Module) {
    this.source = sourceOf(module);
    const required = [...this.source.requires.values()].flatMap(({ declaration }) => declaration?.names ?? []);
    this.#taken = new Set([
      ...topLevelNamesOf(module.facts),
      ...this.source.globals,
      ...required.map(({ local }) => local),
    ]);
  }

  replace(span: Span, ...parts: Parts): void {
    this.edits.push(replace(this.module, span, ...parts));
  }

  insert(offset: number, ...parts: Parts): void {
    this.replace(pointAt(offset), ...parts);
  }

  remove(span: Span): void {
    this.edits.push({ kind: "remove", module: this.module, span });
  }

  /** The same, with the blank line that the block would start with otherwise. */
  removeFromBlock(span: Span): void {
    const { text } = this.module;
    const isFirst =
      text.slice(0, span.start).trimEnd().endsWith("{") ||
      this.#removedFirst.has(text.slice(0, span.start).trimEnd().length);
    if (isFirst) this.#removedFirst.add(span.end);
    this.remove({ start: span.start, end: isFirst ? skipAt(/[ \t]*\r?\n[ \t]*(?=\r?\n)/y, text, span.end) : span.end });
  }

  /** Where the text goes on after the removed lines that start at an offset. */
  pastRemovals(offset: number): number {
    const removed = this.edits.find((edit) => edit.kind === "remove" && edit.span.start === offset);
    const next = removed?.kind === "remove" ? nextLineAfter(this.module.text, removed.span.end) : undefined;
    return next === undefined ? offset : this.pastRemovals(next);
  }

  isDeclared(name: string): boolean {
    return topLevelNamesOf(this.module.facts).includes(name);
  }

  /** Whether a top-level name is hidden at one of these places. Inside `named`, a function or class has that name itself. */
  isHidden(name: string, uses: readonly Span[], named?: Span): boolean {
    const scopes = uses.length > 0 ? scopesDeclaring(this.module.innerScopes, name) : [];
    return uses.some(
      (use) => scopes.filter((scope) => contains(scope, use)).length > (named && contains(named, use) ? 1 : 0),
    );
  }

  /** Takes a name for a new top-level variable, if that captures nothing and is captured by nothing. */
  claim(name: string, uses: readonly Span[], named?: Span): boolean {
    if (!isBindable(name) || isImplicit(name) || this.#taken.has(name) || this.isHidden(name, uses, named))
      return false;
    this.#taken.add(name);
    this.declared.push(name);
    return true;
  }

  /** The first of the candidates that is free, or else the last with a number. */
  declare(candidates: readonly string[], uses: readonly Span[] = []): string {
    const names = candidates.map(toIdentifier);
    let name = names.find((each) => this.claim(each, uses));
    for (let number = 2; name === undefined; number++)
      if (this.claim(`${names.at(-1)}${number}`, uses)) name = `${names.at(-1)}${number}`;
    return name;
  }

  commentsIn(span: Span): Span[] {
    return this.source.comments.filter((comment) => contains(span, comment));
  }

  /** The comments on the lines right above an offset. */
  commentsAbove(offset: number): Span[] {
    const { text } = this.module;
    const above: Span[] = [];
    for (const comment of this.source.comments.filter(({ end }) => end <= offset).reverse()) {
      const isAttached = /^[ \t]*\r?\n?[ \t]*$/.test(text.slice(comment.end, above[0]?.start ?? offset));
      if (!isAttached || !startsLine(text, comment.start)) break;
      above.unshift(comment);
    }
    return above;
  }

  /** Past the comments that end a statement's last line. */
  endWithComments({ end }: Span): number {
    return skipAt(COMMENTS_TO_LINE_END, this.module.text, end);
  }

  /** Whether a comment is about this statement, and would describe nothing without it. A heading may stand apart. */
  hasComments(span: Span): boolean {
    const { text } = this.module;
    const before = this.source.comments.findLast(({ end }) => end <= span.start);
    const isFileHeader = before === this.source.comments[0] && this.source.statements[0]?.start === span.start;
    const isHeading =
      before && !isFileHeader && text.slice(before.end, span.start).trim() === "" && startsLine(text, before.start);
    return isHeading || this.commentsIn({ start: span.start, end: this.endWithComments(span) }).length > 0;
  }

  /** Gives a function or class expression a name: `function (a)` becomes `function name(a)`. */
  name({ definition }: AssignedValue, name: string): void {
    const { text } = this.module;
    const start = definition?.nameAt ?? 0;
    // Files that write `function name (a)` show it in their other declarations.
    const keepsBlank = /function\*? [\w$]+ \(/.test(text) || !/^ \(/.test(text.slice(start, start + 2));
    this.replace({ start, end: keepsBlank ? start : start + 1 }, ` ${name}`);
  }

  /** A declaration of a function or a class has no semicolon after it. */
  dropSemicolon(value: Span, statement: Span): void {
    const rest = { start: value.end, end: statement.end };
    if (this.module.textOf(rest) === ";") this.replace(rest);
  }
}
