import { type Colors, colorsFor } from "./colors.js";

export interface TerminalStyle {
  color: boolean;
  /** Show long lists whole. */
  verbose?: boolean;
  /** The terminal's columns. */
  width?: number;
}

const MAX_WIDTH = 120;

/** A list that is longer than this is cut, to fewer still: "and 1 more" would save nothing. */
const SHOWN_WHOLE = 5;

/** How text for the terminal is coloured, wrapped and cut. */
export class Layout {
  readonly colors: Colors;
  readonly width: number;
  readonly #verbose: boolean;

  constructor({ color, verbose = false, width }: TerminalStyle) {
    this.colors = colorsFor(color);
    this.width = Math.min(width || MAX_WIDTH, MAX_WIDTH);
    this.#verbose = verbose;
  }

  /** The items to show, and the line that stands for the others. */
  cut<Item>(items: readonly Item[], limit: number): { shown: readonly Item[]; more: string[] } {
    if (this.#verbose || items.length <= Math.max(limit, SHOWN_WHOLE)) return { shown: items, more: [] };
    const more = this.colors.dim(`  … and ${items.length - limit} more (--verbose shows all)`);
    return { shown: items.slice(0, limit), more: [more] };
  }

  /** Breaks between words, but not inside `--trust lodash` or `(see a.js:1:1)`, which get copied and searched for. */
  wrap(text: string, indent: string, hanging = indent): string[] {
    const [first = "", ...words] = text.split(/(?<!\(see|(?:^| )--[\w-]+) /);
    const lines = [indent + first];
    for (const word of words) {
      const longer = `${lines.at(-1)} ${word}`;
      if (longer.length > this.width) lines.push(hanging + word);
      else lines[lines.length - 1] = longer;
    }
    return lines;
  }
}

/** Sections are lists of lines, and get an empty line between them. */
export const joinSections = (sections: readonly (readonly string[])[]): string =>
  sections
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join("\n")}\n`)
    .join("\n");
