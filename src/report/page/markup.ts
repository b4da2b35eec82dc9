import { visible } from "../text.js";

/** Text that is HTML already. */
export class Markup {
  constructor(readonly source: string) {}
}

type Part = string | number | Markup | readonly Markup[];

function sourceOf(part: Part): string {
  if (part instanceof Markup) return part.source;
  if (typeof part === "object") return part.map(sourceOf).join("");
  return visible(String(part)).replace(/[&<>"']/g, (character) => ENTITIES[character] as string);
}

const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

/** Escapes every value that is not `Markup`, so that a name from the project cannot be anything but text. */
export const html = (literals: TemplateStringsArray, ...parts: Part[]): Markup =>
  new Markup(String.raw({ raw: literals }, ...parts.map(sourceOf)));
