// Where the new imports of a file go. Those that replace its first statements stay in their places, with the comments
// and blank lines between them. All others follow those, in the order in which their calls ran.
import type { Edit, NewBinding, NewRequest, Request, Span } from "../../../../src/sdk/index.js";
import { isBuiltin, lineStartOf, nextLineAfter, replace, withNodePrefix } from "../../../../src/sdk/index.js";
import type { RequireDeclaration } from "../../facts/require-declarations.js";
import { type FileEdits, pointAt } from "./file.js";

/** What takes the place of one `require`. */
export interface CallReplacement {
  request: Request;
  add: NewRequest[];
  /** The statement that it makes needless, or the declarator. */
  statement?: Span;
  declaration?: RequireDeclaration;
}

const HEADER = /@flow|@ts-(?:no)?check|@licen[cs]e|@file|@module|copyright|licen[cs]e|eslint|global|^\/\*!/i;

/** These steer a tool from where they stand, or describe something else than the next statement. */
const RANGE_DIRECTIVE =
  /eslint-(?:dis|en)able(?!-next)|ignore (?:start|stop|file)|@typedef|@callback|@module|#(?:end)?region/;

export class ImportBlock {
  readonly #replacements: CallReplacement[] = [];
  readonly #helpers = new Map<string, NewRequest & { bindings: NewBinding[] }>();

  constructor(readonly file: FileEdits) {}

  add(replacement: CallReplacement): void {
    this.#replacements.push(replacement);
  }

  /** A function of one of Node's modules, which is spelled as the file spells those. */
  helper(builtin: string, imported: string): NewBinding {
    const builtins = this.file.module.facts.requests.filter(({ specifier }) => isBuiltin(specifier));
    const model = builtins.find(({ specifier }) => withNodePrefix(specifier) === `node:${builtin}`) ?? builtins[0];
    const specifier = model && !model.specifier.startsWith("node:") ? builtin : `node:${builtin}`;
    const request = this.#helpers.get(builtin) ?? { kind: "import", specifier, bindings: [], floats: true };
    this.#helpers.set(builtin, request);
    const known = request.bindings.find((binding) => binding.imported === imported);
    if (!known) request.bindings.push({ imported, candidates: [imported, `${builtin}-${imported}`] });
    return known ?? (request.bindings.at(-1) as NewBinding);
  }

  /** By the start of each statement that goes altogether, what takes its place. */
  #consumedStatements(): Map<number, CallReplacement[]> {
    const consumed = new Map<number, CallReplacement[]>();
    for (const each of this.#replacements) {
      const start = (each.statement ?? each.declaration?.statement)?.start;
      if (start !== undefined) consumed.set(start, [...(consumed.get(start) ?? []), each]);
    }
    for (const [start, group] of consumed) {
      const declarators = group[0]?.declaration?.declarators ?? [];
      if (group.length >= declarators.length) continue;
      consumed.delete(start);
      this.#removeDeclarators(declarators, group);
    }
    return consumed;
  }

  /** Each goes with the comma after it, or at the end of the list with the comma before it. Comments go to its import. */
  #removeDeclarators(declarators: readonly Span[], gone: readonly CallReplacement[]): void {
    const lastKept = declarators.findLastIndex((_, index) => !gone.some((each) => each.declaration?.index === index));
    for (const each of gone) {
      const index = each.declaration?.index ?? 0;
      const [previous, own, next] = [-1, 0, 1].map((step) => declarators[index + step]) as [Span, Span, Span];
      const span = index < lastKept ? { start: own.start, end: next.start } : { start: previous.end, end: own.end };
      this.file.replace(span);
      this.#carry(each, this.file.commentsIn(span));
    }
  }

  #carry({ add }: CallReplacement, above: readonly Span[], beside?: Span): void {
    const { module } = this.file;
    const [first] = add;
    if (!first || (above.length === 0 && !beside)) return;
    first.comments = { above: above.map((each) => module.textOf(each)), beside: beside && module.textOf(beside) };
  }

  /** In a list of declarators, a comment belongs to the one on its line, or else to the next. */
  #carryInner(statement: Span, group: readonly CallReplacement[]): void {
    const { text } = this.file.module;
    let comments = this.file.commentsIn(statement);
    for (const each of group) {
      const end = each.declaration?.declarators[each.declaration.index]?.end ?? statement.end;
      const isOwn = (comment: Span) => each === group.at(-1) || !text.slice(end, comment.start).includes("\n");
      const own = comments.filter(isOwn);
      const beside = own.find(({ start }) => start >= end);
      this.#carry(
        each,
        own.filter((comment) => comment !== beside),
        beside,
      );
      comments = comments.filter((comment) => !own.includes(comment));
    }
  }

  #inPlace(statement: Span, group: readonly CallReplacement[], add: NewRequest[]): Edit {
    const { module } = this.file;
    const { request } = group[0] as CallReplacement;
    if (request.declarator?.statement) return { kind: "relink", module, request, drop: request.bindings, add };
    this.#carryInner(statement, group);
    return { kind: "insert", module, span: statement, add };
  }

  /** A statement that moves to the top takes its comments along. */
  #moveAway(statement: Span, group: readonly CallReplacement[], consumed: ReadonlyMap<number, unknown>): void {
    const { file } = this;
    const { text } = file.module;
    const [first] = group[0]?.add ?? [];
    if (!first) return file.removeFromBlock(statement);
    const above = file.commentsAbove(statement.start);
    const isDirective = (comment: Span) => RANGE_DIRECTIVE.test(file.module.textOf(comment));
    const span = {
      start: above[above.findLastIndex(isDirective) + 1]?.start ?? statement.start,
      end: file.endWithComments(statement),
    };
    this.#carryInner(span, group);
    file.removeFromBlock(span);
    // A blank line between two groups of calls is one between their imports too.
    const previous = file.source.statements.findLast(({ end }) => end <= span.start);
    const startsGroup =
      previous && consumed.has(previous.start) && /\n\s*\n/.test(text.slice(previous.end, span.start));
    if (startsGroup && !group[0]?.declaration?.scope)
      first.comments = { ...first.comments, above: ["", ...(first.comments?.above ?? [])] };
  }

  /** Where imports go in a file that starts with other code: under its header, and above that code's own comments. */
  #startOfCode(): number {
    const { module, source } = this.file;
    const first = source.statements[0]?.start ?? module.text.length;
    const comments = this.file.commentsAbove(first);
    const hasHeader =
      comments[0] === source.comments[0] && comments.some((comment) => HEADER.test(module.textOf(comment)));
    const isOwn = (comment: Span) =>
      !hasHeader || (module.text.startsWith("/**", comment.start) && !HEADER.test(module.textOf(comment)));
    const start = comments.find(isOwn)?.start ?? first;
    const lineStart = lineStartOf(module.text, start);
    return module.text.slice(lineStart, start).trim() === "" ? lineStart : start;
  }

  /** Node's own modules come first, as linters want them. */
  #addHelpers(): NewRequest[] {
    const helpers = [...this.#helpers.values()].sort((a, b) => a.specifier.localeCompare(b.specifier));
    const others = this.#replacements.findIndex(({ request }) => !isBuiltin(request.specifier));
    const [first] = this.#replacements;
    const lastBuiltin = others < 0 ? this.#replacements.at(-1) : this.#replacements[others - 1];
    if (lastBuiltin) lastBuiltin.add.push(...helpers);
    else if (first) first.add.unshift(...helpers);
    return first ? [] : helpers;
  }

  /** The edits for the imports and for the prelude. They go before the file's other edits. */
  finish(): Edit[] {
    const { module, source } = this.file;
    const moved = this.#addHelpers();
    const consumed = this.#consumedStatements();
    const firstCode = source.statements.findIndex(({ start, isImport }) => !isImport && !consumed.has(start));
    const leading = source.statements.slice(0, firstCode < 0 ? undefined : firstCode);
    const lastImport = this.#replacements.findLastIndex(({ add }) => add.some(({ kind }) => kind === "import"));

    const edits: Edit[] = [];
    const staying = new Set<CallReplacement>();
    for (const [start, group] of consumed) {
      const first = group[0] as CallReplacement;
      const statement = (first.statement ?? first.declaration?.statement) as Span;
      // A re-export below the last import keeps its place in the order where it stands.
      const isExport = first.add.length > 0 && this.#replacements.indexOf(first) > lastImport;
      if (isExport || leading.some((each) => each.start === start)) {
        edits.push(
          this.#inPlace(
            statement,
            group,
            group.flatMap(({ add }) => add),
          ),
        );
        for (const each of group) staying.add(each);
      } else this.#moveAway(statement, group, consumed);
    }
    moved.push(...this.#replacements.flatMap((each) => (staying.has(each) ? [] : each.add)));

    const last = leading.at(-1);
    const offset = last
      ? (nextLineAfter(module.text, this.file.endWithComments(last)) ?? last.end)
      : this.#startOfCode();
    return [...edits, ...this.#below(offset, last !== undefined, moved)];
  }

  /** Imports that have no place of their own, then the prelude, each set off by a blank line. */
  #below(offset: number, hasImportsAbove: boolean, add: NewRequest[]): Edit[] {
    const { module, prelude } = this.file;
    if (add.length + prelude.length === 0) return [];
    const span = pointAt(offset);
    // The editor takes the blank line along with statements that are removed from the start of a file.
    const rest = module.text.slice(this.file.pastRemovals(offset));
    const isBlankNext = rest.trim() === "" || /^[ \t]*\r?\n/.test(hasImportsAbove ? rest : module.text.slice(offset));
    const before = prelude.length > 0 && (hasImportsAbove || add.length > 0) ? ["\n"] : [];
    const parts = [...before, ...prelude.flatMap((statement) => [...statement, "\n"]), ...(isBlankNext ? [] : ["\n"])];
    const imports: Edit[] = add.length > 0 ? [{ kind: "insert", module, span, add }] : [];
    return [...imports, replace(module, span, ...parts)];
  }
}
