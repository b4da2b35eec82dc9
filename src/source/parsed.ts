import type { Comment, Program } from "oxc-parser";
import type { Span } from "./position.js";

export interface Parsed {
  program: Program;
  comments: readonly Comment[];
  language: "js" | "ts" | "flow";
  component?: Component;
}

export interface Component {
  framework: "vue" | "svelte";
  /** The contents of the script blocks. */
  scripts: Span[];
  /** Where a first import would go. */
  bodyStart: number;
  /** Its script is another file, so it has nothing to edit. */
  isElsewhere: boolean;
  /** The offsets of names that are more than a use. */
  shorthands: ReadonlySet<number>;
  reserved: string[];
}
