// The default export of an MDX file is always its content. What the file itself exports as `default` is a layout, which
// the compiler turns into `const MDXLayout = …`. So no importer may be sent on to it.
import type { Program } from "oxc-parser";
import { Unreadable } from "../unreadable.js";

type Statement = Program["body"][number];

const LAYOUT = "MDXLayout";

/** Throws `Unreadable`, since MDX allows nothing but imports and exports. */
export function withLayoutAsVariable(statement: Statement): Statement {
  const { start, end } = statement;
  if (!/^(?:Import|Export)/.test(statement.type))
    throw new Unreadable("Syntax error: MDX allows only imports and exports", start);
  if (statement.type === "ExportNamedDeclaration") {
    for (const item of statement.specifiers) {
      const { exported } = item;
      if (exported.type === "Identifier" && exported.name === "default") item.exported = { ...exported, name: LAYOUT };
    }
  }
  if (statement.type !== "ExportDefaultDeclaration") return statement;
  const { declaration } = statement;
  const id = { type: "Identifier", name: LAYOUT, start, end: start + "export".length };
  const init = { ...declaration, type: declaration.type.replace(/Declaration$/, "Expression") };
  const declarations = [{ type: "VariableDeclarator", id, init, start, end }];
  return { type: "VariableDeclaration", kind: "const", declarations, start, end } as Statement;
}
