// The text of the statements at one site.
import { type Binding, NAMESPACE, type Request, type Span } from "../facts/types.js";
import type { Module, NewBinding, NewRequest } from "../sdk/contract/change.js";
import { code } from "../sdk/edits/code.js";
import { statementOf } from "../sdk/edits/statements.js";
import { commentsIn } from "../source/comments.js";
import { lineEndOf, lineStartOf } from "../source/lines.js";
import { padded } from "../source/splice.js";
import { suppressionsOf } from "./lines.js";
import { type Item, type List, readList, reprintList } from "./list.js";
import { nameOrdering } from "./name-order.js";
import { type ItemNode, lineAt, printItem, printNode, printString } from "./print.js";
import {
  callNode,
  defaultOf,
  itemNode,
  type Named,
  namespaceOf,
  type Statement,
  statementNode,
  targetNode,
} from "./request-nodes.js";
import { isExisting, type Site, type Slot } from "./slots.js";
import type { Style } from "./style.js";

/** What stands before the specifier, or before the `=`. */
const headOf = (request: Request) => request.declarator?.target ?? { start: request.start, end: request.literal.start };

export class StatementPrinter {
  readonly #lists = new Map<Request, List | undefined>();
  readonly #items = new Map<Binding, Item>();
  readonly #orderOf: ReturnType<typeof nameOrdering>;

  constructor(
    readonly module: Module,
    sites: readonly Site[],
    readonly nameOf: (binding: NewBinding) => string,
  ) {
    this.#orderOf = nameOrdering(module);
    for (const { anchor } of sites) {
      if (!anchor) continue;
      const braced = anchor.bindings.filter((binding) => binding.braced);
      const list = readList(module.text, headOf(anchor), braced);
      this.#lists.set(anchor, list);
      for (const [index, binding] of braced.entries()) this.#items.set(binding, list?.items[index] as Item);
    }
  }

  /** The statements of a site, each with the suppressions of the one that they replace. */
  print({ anchor, span, slots }: Site, style: Style, margin: string): string[] {
    const { text } = this.module;
    const live = slots.filter(({ isGone }) => !isGone);
    const statements = live.map((slot) =>
      isExisting(slot.request)
        ? this.#existing(slot, slot.request, style)
        : this.#new(slot, slot.request, anchor, style, margin),
    );
    if (!anchor || !span) return statements;
    if (anchor.declarator && !anchor.declarator.statement) return [statements.join(", ")];

    const lost = this.#lostComments(anchor, span, slots, statements);
    const { above, beside } = suppressionsOf(text, span);
    if (lost.length + above.length + beside.length === 0) return statements;
    const suppressed = statements.map((statement, index) => {
      const copies = index === 0 ? [] : above;
      return [...copies, statement + (index < statements.length - 1 ? beside : "")].join(style.newline + margin);
    });
    if (lost.length === 0) return suppressed;
    return above.length > 0 || suppressed.length === 0 ? [...suppressed, ...lost, ""] : [...lost, ...suppressed];
  }

  /** Those that no statement took along. They go above the statements. */
  #lostComments(anchor: Request, span: Span, slots: readonly Slot[], statements: readonly string[]): string[] {
    const { text } = this.module;
    const { start, end } = headOf(anchor);
    const inside = commentsIn(
      text.slice(start, end) + (anchor.declarator ? "" : text.slice(anchor.literal.end, span.end)),
    );
    if (inside.length === 0) return inside;
    const printed = statements.join("");
    const carried = slots
      .flatMap(({ isGone, gained }) => (isGone ? gained : []))
      .map((binding) => this.#named(binding));
    return inside.filter(
      (comment) =>
        !printed.includes(comment) &&
        !carried.some(({ leading, trailing }) => leading?.includes(comment) || trailing?.includes(comment)),
    );
  }

  #named(binding: NewBinding): Named {
    const item = binding.replaces && this.#items.get(binding.replaces);
    return {
      imported: binding.imported,
      local: this.nameOf(binding),
      typeOnly: binding.typeOnly ?? false,
      leading: item?.leading,
      trailing: item?.trailing,
    };
  }

  #new({ gained }: Slot, request: NewRequest, anchor: Request | undefined, style: Style, margin: string): string {
    const bindings = gained.map((binding) => this.#named(binding));
    const order = style.formatter && request.kind === "import" ? this.#orderOf(anchor) : undefined;
    if (order) bindings.sort(order);
    const [only] = bindings;
    // A namespace has no `type` of its own.
    const typeOnly = request.typeOnly || (only?.imported === NAMESPACE && only.typeOnly) || false;
    const list = anchor && this.#lists.get(anchor);
    const spaced = style.settings.spaced ?? (list?.items[0] ? list.items[0].gap !== "" : style.spaced);
    const { kind, specifier, attributes } = request;
    const statement = { kind, specifier, attributes, typeOnly, bindings };
    // Outside braces, a binding has no place for its comments.
    const comments = [defaultOf(statement), namespaceOf(statement)].flatMap((binding) =>
      binding ? [...(binding.leading ?? []), ...(binding.trailing ?? [])] : [],
    );

    const { above = [], beside } = request.comments ?? {};
    const line = this.#code(statement, anchor, { ...style, spaced }, margin) + (beside ? ` ${beside}` : "");
    return [...above, ...comments, line].join(style.newline + margin);
  }

  #code(statement: Statement, anchor: Request | undefined, style: Style, margin: string): string {
    const { text } = this.module;
    const print = (node: ItemNode, taken = 0) => printNode(node, { style, line: lineAt(margin, taken) });
    const isAssigned = (statement.kind === "require" || statement.kind === "dynamic") && statement.bindings.length > 0;
    if (!anchor?.declarator || !isAssigned) return print(statementNode(statement));
    const { keyword, target } = anchor.declarator;
    if (statement.specifier === anchor.specifier) {
      // Only the pattern changes: the call may hold comments for a bundler, or options.
      const { start, end } = statementOf(text, anchor);
      const [before, after] = [text.slice(start, target.start), text.slice(target.end, end)];
      return before + print(targetNode(statement), before.length + after.length) + after;
    }
    if (anchor.declarator.statement) return print(statementNode(statement, keyword));
    return print(code.declarator(targetNode(statement), callNode(statement)), `${keyword} ,`.length);
  }

  #existing({ kept, gained }: Slot, request: Request, style: Style): string {
    const { text } = this.module;
    const { start, end } = statementOf(text, request);
    if (kept.length === request.bindings.length && gained.length === 0) return text.slice(start, end);

    const { kind, typeOnly } = request;
    const list = this.#lists.get(request);
    const bindings = gained.map((binding) => this.#named(binding));
    const hasDefault = kept.some(({ braced }) => !braced);
    const first = hasDefault || typeOnly || kind !== "import" ? undefined : defaultOf({ kind, typeOnly, bindings });
    const listed = [
      ...kept.filter(({ braced }) => braced).map((binding) => ({ binding, item: this.#items.get(binding) as Item })),
      ...bindings
        .filter((binding) => binding !== first)
        .map((binding) => ({
          binding,
          item: printItem(itemNode(binding, kind, typeOnly), { style, line: lineAt("") }),
        })),
    ];
    // A binding that succeeds one of this list takes its place.
    const placeOf = (binding: Binding | Named): number => {
      const old = "start" in binding ? binding : gained[bindings.indexOf(binding)]?.replaces;
      return old?.braced && request.bindings.includes(old) ? old.start : end;
    };
    listed.sort((a, b) => placeOf(a.binding) - placeOf(b.binding));
    const order = style.formatter && bindings.length > 0 && !request.declarator ? this.#orderOf(request) : undefined;
    if (order) listed.sort((a, b) => order(a.binding, b.binding));
    const items = listed.map(({ item }) => item);
    const plain = [
      ...(first ? [first.local] : []),
      ...kept.filter(({ braced }) => !braced).map((binding) => this.module.textOf(binding)),
    ];

    const unbraced = request.bindings.filter(({ braced }) => !braced);
    const from = unbraced[0]?.start ?? list?.start ?? start;
    const to = list?.end ?? unbraced.at(-1)?.end ?? from;
    const tail = style.formatter && !request.declarator ? this.#formattedTail(request, to, style) : text.slice(to, end);
    const around = from - lineStartOf(text, from) + [...plain, ""].join(", ").length + lineEndOf(tail, 0);
    const place = { room: style.width - around, isWholeClause: plain.length === 0 && !request.declarator };
    const blank: List = { start: from, end: to, items: [], dangling: [], close: "" };
    const braces = items.length > 0 ? [reprintList(text, list ?? blank, items, style, place)] : [];
    const clause = [...plain, ...braces].join(", ");
    return text.slice(start, from) + padded(text, { start: from, end: to }, clause) + tail;
  }

  /** What follows the names of an `import` or `export`, with the formatter's quotes and semicolon. */
  #formattedTail(request: Request, from: number, style: Style): string {
    const { text } = this.module;
    const { literal, specifier } = request;
    const rest = text.slice(literal.end, statementOf(text, request).end).replace(/;$/, "");
    return text.slice(from, literal.start) + printString(specifier, style.quote) + rest + (style.semicolon ? ";" : "");
  }
}
