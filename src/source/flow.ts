import type { Comment, Program } from "oxc-parser";
import { library } from "../util/library.js";
import type { Parsed } from "./parsed.js";
import { Unreadable } from "./unreadable.js";

type Babel = (options: object) => { parse(text: string): { program: Program; comments: Comment[] } };

const OPTIONS = {
  sourceType: "unambiguous",
  allowReturnOutsideFunction: true,
  allowUndeclaredExports: true,
  attachComment: false,
  // With `estree` the tree has the shape of oxc's, so one walk serves both.
  plugins: [["estree", { classFeatures: true }], ["flow", { enums: true }], "jsx", "decorators-legacy"],
};

const babylon = library<Babel>("jscodeshift/parser/babylon.js");

export function parseFlow(text: string): Parsed | Unreadable {
  const babel = babylon();
  try {
    const { program, comments } = babel(OPTIONS).parse(text);
    return { program, comments, language: "flow" };
  } catch (error) {
    const { message, pos } = error as { message: string; pos?: number };
    if (pos === undefined) throw error;
    return new Unreadable(`Syntax error: ${message.replace(/ \(\d+:\d+\)$/, "")}`, pos);
  }
}
