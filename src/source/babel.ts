// Babel parses what oxc does not: Flow, and the proposed `export Tab from "./Tab"`.
import type { Comment, Program } from "oxc-parser";
import { library } from "../util/library.js";
import { hasFlowPragma } from "./kinds.js";
import type { Parsed } from "./parsed.js";
import { Unreadable } from "./unreadable.js";

type Babel = (options: object) => { parse(text: string): { program: Program; comments: Comment[] } };

const OPTIONS = {
  sourceType: "unambiguous",
  allowReturnOutsideFunction: true,
  allowUndeclaredExports: true,
  attachComment: false,
};

// With `estree` the tree has the shape of oxc's, so one walk serves both.
const PLUGINS = [["estree", { classFeatures: true }], "jsx", "decorators-legacy", "exportDefaultFrom"];

const babylon = library<Babel>("jscodeshift/parser/babylon.js");

function parseAs(language: "js" | "flow", text: string): Parsed | Unreadable {
  const babel = babylon();
  const plugins = language === "flow" ? [...PLUGINS, ["flow", { enums: true }]] : PLUGINS;
  try {
    const { program, comments } = babel({ ...OPTIONS, plugins }).parse(text);
    return { program, comments, language };
  } catch (error) {
    const { message, pos } = error as { message: string; pos?: number };
    if (pos === undefined) throw error;
    return new Unreadable(`Syntax error: ${message.replace(/ \(\d+:\d+\)$/, "")}`, pos);
  }
}

const hasExportDefaultFrom = ({ body }: Program): boolean =>
  body.some(
    (node) => node.type === "ExportNamedDeclaration" && `${node.specifiers[0]?.type}` === "ExportDefaultSpecifier",
  );

export function parseWithBabel(text: string): Parsed | Unreadable {
  const flow = parseAs("flow", text);
  if (flow instanceof Unreadable || hasFlowPragma(text) || !hasExportDefaultFrom(flow.program)) return flow;
  // If the proposal is all that it needs Babel for, it is no Flow file, and must not be given Flow's `import type`.
  const plain = parseAs("js", text);
  return plain instanceof Unreadable ? flow : plain;
}
