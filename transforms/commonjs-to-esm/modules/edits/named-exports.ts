// Writes each member of `module.exports` as an export of its own.
import { type CodeName, code, type Parts, type Span } from "../../../../src/sdk/index.js";
import type { ExportedLiteral, ExportedMember, PlainExports } from "../../facts/plain-exports.js";
import type { ExportForm } from "../forms.js";
import { membersOf } from "../named-form.js";
import type { RequireCall } from "../source.js";
import { declareObject, exportDefault, REQUIRE_EXPORT } from "./default-export.js";
import type { FileEdits } from "./file.js";
import type { RequireEdits } from "./requires.js";
import { type UnfoldedMember, unfoldLiteral } from "./unfold.js";

type ListItem = readonly [local: CodeName, exported: string];

export class NamedExportEdits {
  /** The variable behind each name. */
  readonly #locals = new Map<string, CodeName>();
  /** What is exported by a list at the end of the file. */
  readonly #listed: ListItem[] = [];

  readonly #runs: { first: Span; end: number; items: ListItem[]; hasComments: boolean }[] = [];

  constructor(
    readonly file: FileEdits,
    readonly requires: RequireEdits,
    readonly plain: PlainExports,
    readonly form: ExportForm,
  ) {}

  #readsOf({ names }: ExportedMember): Span[] {
    return this.plain.reads.filter(({ name }) => names.includes(name));
  }

  #note({ names }: ExportedMember, local: CodeName): ListItem[] {
    for (const name of names) this.#locals.set(name, local);
    return names.map((name) => [local, name]);
  }

  /** The variable that already holds the member's value, or the import that will. */
  #existingVariableOf(member: ExportedMember): CodeName | undefined {
    const { constant } = member.value;
    if (constant) return this.file.isHidden(constant.name, this.#readsOf(member)) ? undefined : constant.name;
    const imported = this.requires.importedValueOf(member.value);
    return imported && this.requires.bind(imported, member.names[0]);
  }

  #canExportInPlace({ names, value: { constant } }: ExportedMember, local: CodeName): boolean {
    return constant?.declaration !== undefined && constant.name === local && names.includes(constant.name);
  }

  /** Puts `export` before the variable's own declaration if it can, and returns what is left for a list. */
  #exportInPlace(member: ExportedMember, local: CodeName): ListItem[] {
    const items = this.#note(member, local);
    if (!this.#canExportInPlace(member, local)) return items;
    this.file.insert(member.value.constant?.declaration?.start as number, "export ");
    return items.filter(([, name]) => name !== local);
  }

  /** Makes a declaration of the member's head. Returns whether it is one of a function or class, which has no semicolon. */
  #declare(member: ExportedMember): boolean {
    const { file } = this;
    const { names, head, value, method } = member;
    const reads = this.#readsOf(member);
    const name = names[0] as string;
    const named = value.definition?.name === name ? value : undefined;
    const isOwnName = file.claim(name, reads, named);
    const local = isOwnName ? name : file.declare([`_${name}`], reads);
    this.#listed.push(...this.#note(member, local).slice(isOwnName ? 1 : 0));
    const keyword = isOwnName ? "export " : "";
    const isDefinition = value.definition !== undefined && (value.definition.name ?? local) === local;
    if (method) file.replace(head, `${keyword}${method} ${local}`);
    else if (isDefinition) file.replace(head, keyword);
    else file.replace(head, `${keyword}const ${local} = `);
    if (isDefinition && value.definition?.name === undefined) file.name(value, local);
    return isDefinition || method !== undefined;
  }

  #writeStatement(member: ExportedMember): void {
    const { file, requires } = this;
    const { names, span, head, value, declared } = member;
    if (declared !== undefined) {
      if (names.includes(declared)) file.insert(span.start, "export ");
      file.replace(head);
      this.#listed.push(...this.#note(member, declared).filter(([, name]) => name !== declared));
      return;
    }
    const isUnread = !this.form.hasDefault && this.#readsOf(member).length === 0;
    const passed = isUnread ? requires.importedValueOf(value) : undefined;
    if (passed)
      return requires.reexport(
        passed.call,
        span,
        names.map((name) => [passed.imported, name]),
      );
    if (
      isUnread &&
      names.join() === "default" &&
      value.definition?.name === undefined &&
      (value.isAnonymous || value.constant)
    ) {
      file.replace(head, "export default ");
      return value.definition ? file.dropSemicolon(value, span) : undefined;
    }
    const local = this.#existingVariableOf(member);
    if (local === undefined) {
      if (this.#declare(member)) file.dropSemicolon(value, span);
    } else this.#list(member, local);
  }

  /** Statements that only pass variables on, and that follow each other, become one list. A comment starts a new one. */
  #list(member: ExportedMember, local: CodeName): void {
    const { file } = this;
    const { span } = member;
    const last = this.#runs.at(-1);
    const hasComments = file.hasComments(span);
    const continues = last && !hasComments && /^[ \t]*\r?\n?[ \t]*$/.test(file.module.text.slice(last.end, span.start));
    const run = continues ? last : { first: span, end: span.end, items: [], hasComments };
    if (continues) file.remove(span);
    else this.#runs.push(run);
    run.end = span.end;
    run.items.push(...(run.hasComments ? this.#note(member, local) : this.#exportInPlace(member, local)));
  }

  /** `module.exports = { a, b: c }` has the layout of `export { a, c as b }`. */
  #writeList(literal: ExportedLiteral, locals: readonly CodeName[]): void {
    const { file } = this;
    const { members, statement } = literal;
    const isInPlace = members.every((member, index) => this.#canExportInPlace(member, locals[index] as CodeName));
    if (isInPlace && !file.hasComments(statement)) {
      for (const [index, member] of members.entries()) this.#exportInPlace(member, locals[index] as CodeName);
      return file.remove(statement);
    }
    file.replace({ start: statement.start, end: literal.start }, "export ");
    for (const [index, member] of members.entries()) {
      const [[local, name]] = this.#note(member, locals[index] as CodeName) as [ListItem];
      if (member.head.start < member.head.end) file.replace(member.span, code.exportSpecifier(local, name));
    }
  }

  #writeLiteral(literal: ExportedLiteral): void {
    const { file } = this;
    const { assignment } = file.source.exports;
    if (assignment && assignment.statement.start !== literal.statement.start) file.remove(assignment.statement);
    const locals = literal.members.map((member) => this.#existingVariableOf(member));
    if (literal.spreads.length === 0 && locals.every((local) => local !== undefined))
      return this.#writeList(literal, locals);
    const unfolded = literal.members.map((member, index): UnfoldedMember => {
      const local = locals[index];
      if (local === undefined) return { span: member.span, becomes: this.#declare(member) ? "definition" : "variable" };
      if (file.hasComments({ ...member.span, end: member.span.end + 1 })) {
        file.replace(member.span, code.exportList(this.#note(member, local)));
        return { span: member.span, becomes: "definition" };
      }
      this.#listed.push(...this.#exportInPlace(member, local));
      return { span: member.span, becomes: "nothing" };
    });
    const stars = literal.spreads.map((span, index): UnfoldedMember => {
      this.requires.reexport(this.form.stars?.[index] as RequireCall, undefined, [], true);
      return { span, becomes: "nothing" };
    });
    const all = [...unfolded, ...stars].sort((a, b) => a.span.start - b.span.start);
    const isEmptied = all.every(({ becomes }) => becomes === "nothing") && file.commentsIn(literal).length === 0;
    if (isEmptied) file.remove(literal.statement);
    else unfoldLiteral(file, literal, all);
  }

  /** For users outside the project: an object like the one that they got. */
  #objectStatements(): Parts[] {
    // In `exports.a = exports.b = …`, `b` is set first.
    const names = membersOf(this.plain).flatMap((member) => member.names.toReversed());
    const members = names.map((name) => code.patternProperty(name, this.#locals.get(name) as CodeName));
    if (!this.form.servesRequire) return [[exportDefault(code.object(members))]];
    const name = declareObject(this.file);
    return [
      [code.constant(name, code.object(members))],
      [exportDefault(name)],
      [code.exportList([[name, REQUIRE_EXPORT]])],
    ];
  }

  write(): void {
    const { file, plain, form } = this;
    for (const marker of plain.markers) file.remove(marker);
    if (plain.literal) this.#writeLiteral(plain.literal);
    for (const member of plain.statements) this.#writeStatement(member);
    for (const { first, items } of this.#runs) {
      if (items.length > 0) file.replace(first, code.exportList(items));
      else file.remove(first);
    }
    for (const read of plain.reads) file.replace(read, this.#locals.get(read.name) as CodeName);
    if (this.#listed.length > 0) file.trailer.push([code.exportList(this.#listed)]);
    if (form.hasDefault) file.trailer.push(...(this.#listed.length > 0 ? [[]] : []), ...this.#objectStatements());
  }
}
