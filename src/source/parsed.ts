import type { Comment, Program } from "oxc-parser";
import type { Span } from "./position.js";

export interface Parsed {
  program: Program;
  comments: readonly Comment[];
  language: "js" | "ts" | "flow";
  component?: Component;
}

export type Framework = "vue" | "svelte" | "astro" | "mdx";

export interface Component {
  framework: Framework;
  /** The contents of the script blocks. */
  scripts: Span[];
  /** Where a first import would go. */
  bodyStart: number;
  /** Its script is another file, so it has nothing to edit. */
  isElsewhere: boolean;
  /** The offsets of names that are more than a use. */
  shorthands: ReadonlySet<number>;
  reserved: string[];
  /** The names of the tags that Astro loads apart from the page. */
  islands: string[];
}
