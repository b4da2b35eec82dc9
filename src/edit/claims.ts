import type { Span } from "../facts/types.js";
import type { Change, Edit, Module } from "../sdk/contract/change.js";
import { firstAtLeast } from "../source/position.js";

/** The text that an edit needs to itself. */
export function spansOf(edit: Edit): Span[] {
  switch (edit.kind) {
    case "relink":
      return [edit.request.declarator?.statement ?? edit.request.declarator ?? edit.request];
    case "unexport":
      return edit.exports.flatMap(({ list }) => list ?? []);
    case "delete-file":
      return [{ start: 0, end: edit.module.text.length + 1 }];
    default:
      return edit.span ? [edit.span] : [];
  }
}

/** The parts of one file that the changes of this round have taken. */
export class Claims {
  readonly edits: Edit[] = [];
  readonly #starts: number[] = [];
  readonly #ends: number[] = [];

  constructor(readonly module: Module) {}

  isFree({ start, end }: Span): boolean {
    const next = firstAtLeast(this.#ends, start + 1);
    return (this.#starts[next] ?? end) >= end;
  }

  allows(edit: Edit): boolean {
    const isDeleted = this.edits[0]?.kind === "delete-file";
    if (isDeleted || edit.kind === "delete-file") return this.edits.length === 0;
    return edit.kind === "replace" ? this.isFree(edit.span) : spansOf(edit).every((span) => this.isFree(span));
  }

  take(edit: Edit): void {
    this.edits.push(edit);
    if (edit.kind === "replace") this.#takeSpan(edit.span);
    else for (const span of spansOf(edit)) this.#takeSpan(span);
  }

  #takeSpan({ start, end }: Span): void {
    const index = firstAtLeast(this.#ends, end);
    if (index === this.#ends.length) {
      this.#starts.push(start);
      this.#ends.push(end);
    } else {
      this.#starts.splice(index, 0, start);
      this.#ends.splice(index, 0, end);
    }
  }
}

/** The changes that overlap no earlier one, and what they take of each file. */
export function fitTogether(changes: readonly Change[]): { fitting: Change[]; claims: Claims[] } {
  const claims = new Map<Module, Claims>();
  const fitting = changes.filter(({ edits }) => {
    if (!edits.every((edit) => claims.get(edit.module)?.allows(edit) ?? true)) return false;
    for (const edit of edits) {
      if (!claims.has(edit.module)) claims.set(edit.module, new Claims(edit.module));
      claims.get(edit.module)?.take(edit);
    }
    return true;
  });
  return { fitting, claims: [...claims.values()] };
}
