// The files that an Astro or MDX file names outside its requests: in a `<script>`, or in an expression of the markup.
import { withoutCodeBlockFences } from "../../source/components/mdx.js";
import { blank } from "../../source/components/outline.js";
import { isMdx } from "../../source/kinds.js";
import type { Facts } from "../types.js";
import { type PathMention, scan } from "./scan.js";

/** A code span that holds a space shows code. One without may be the template string in ``require(`./a.js`)``. */
const withoutShownCode = (text: string): string =>
  text.replace(/(?<!`)`[^`\n]+`(?!`)/g, (span) => (/\s/.test(span) ? " ".repeat(span.length) : span));

export function mentionsInPage(path: string, text: string, { requests }: Facts): PathMention[] {
  // A scan lists each specifier once, and a `<script>` may import what the frontmatter imports too.
  let rest = text;
  for (const { literal } of requests) rest = rest.slice(0, literal.start).padEnd(literal.end) + rest.slice(literal.end);
  if (!isMdx(path)) return scan(path, rest);
  const markup = withoutShownCode(withoutCodeBlockFences(rest));
  // Outside MDX's blocks, an import statement is text, unless a `<script>` holds it.
  return scan(path, markup.includes("<script") ? markup : blank(markup, /\b(?:from|import)\s*(?=["'])/g));
}
