import type { builders } from "ast-types";
import type { print } from "recast";
import { NAMESPACE } from "../facts/types.js";
import type { NewRequest } from "../plan/change.js";
import { isIdentifierName } from "../plan/identifiers.js";
import { library } from "../source/library.js";
import { type Item, printList } from "./list.js";
import type { Style } from "./style.js";

/** A binding with its name settled. */
export interface Named {
  imported: string;
  local: string;
  typeOnly: boolean;
  /** Comments that come with it. */
  leading?: string[];
  trailing?: string[];
}

export interface Statement extends Pick<NewRequest, "kind" | "specifier" | "attributes"> {
  typeOnly: boolean;
  bindings: readonly Named[];
  /** `const`, `let` or `var`, for a `require`. */
  keyword?: string;
}

/** Which parts a statement has. */
interface Outline {
  kind: NewRequest["kind"];
  typeOnly: boolean;
  hasDefault: boolean;
  hasNamespace: boolean;
  hasList: boolean;
  keyword: string;
}

function build(b: typeof builders, { kind, typeOnly, hasDefault, hasNamespace, hasList, keyword }: Outline) {
  const source = b.stringLiteral("SPECIFIER");
  const [list, namespace] = [b.identifier("LIST"), b.identifier("NAMESPACE")];
  const marked = typeOnly ? "type" : "value";
  if (kind === "import") {
    const specifiers = [
      ...(hasDefault ? [b.importDefaultSpecifier(b.identifier("DEFAULT"))] : []),
      ...(hasNamespace ? [b.importNamespaceSpecifier(namespace)] : []),
      ...(hasList ? [b.importSpecifier(list)] : []),
    ];
    return b.importDeclaration(specifiers, source, marked);
  }
  if (kind === "star" || kind === "reexport") {
    const node =
      kind === "star" || hasNamespace
        ? b.exportAllDeclaration(source, hasNamespace ? namespace : null)
        : b.exportNamedDeclaration(null, [b.exportSpecifier.from({ local: list, exported: list })], source);
    return Object.assign(node, { exportKind: marked });
  }
  const call =
    kind === "require"
      ? b.callExpression(b.identifier("require"), [source])
      : b.awaitExpression(b.importExpression(source));
  if (!hasNamespace && !hasList) return b.expressionStatement(call);
  const pattern = b.objectPattern([b.property.from({ kind: "init", key: list, value: list, shorthand: true })]);
  return b.variableDeclaration(keyword as "const", [b.variableDeclarator(hasList ? pattern : namespace, call)]);
}

const astTypes = library<{ builders: typeof builders }>("ast-types");
export const loadPrinter = library<{ print: typeof print }>("recast");

const frames = new Map<string, string>();

/** recast prints each outline once, with placeholders: it takes longer for a statement than reading a file does. */
function frameOf(outline: Outline): string {
  const key = Object.values(outline).join();
  let frame = frames.get(key);
  if (frame === undefined) {
    const { code } = loadPrinter().print(build(astTypes().builders, outline), { quote: "double" });
    frame = code
      .replace(/\{\s*LIST\s*\}/, "LIST")
      .replace('"SPECIFIER"', "SPECIFIER")
      .replace(/;$/, "");
    frames.set(key, frame);
  }
  return frame;
}

export function printString(value: string, { quote }: Pick<Style, "quote">): string {
  const double = JSON.stringify(value);
  return quote === "double" ? double : `'${double.slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

const isCall = (kind: string): boolean => kind === "require" || kind === "dynamic";

/** `inTypeStatement`: the statement says `type`, so the item must not. */
export function printItem(binding: Named, kind: string, inTypeStatement: boolean, style: Style): Item {
  const { imported, local, typeOnly, leading, trailing } = binding;
  const spell = (name: string) => (isIdentifierName(name) ? name : printString(name, style));
  const names = imported === local ? spell(local) : `${spell(imported)}${isCall(kind) ? ": " : " as "}${spell(local)}`;
  return { text: typeOnly && !inTypeStatement ? `type ${names}` : names, leading, trailing };
}

/** The binding that stands before the braces, as `a` in `import a, { b }`. */
export function defaultOf({
  kind,
  typeOnly,
  bindings,
}: Pick<Statement, "kind" | "typeOnly" | "bindings">): Named | undefined {
  // `import type a, { b }` is an error.
  if (kind !== "import" || (typeOnly && bindings.length > 1)) return undefined;
  return bindings.find((binding) => binding.imported === "default" && (typeOnly || !binding.typeOnly));
}

/** One statement. It cannot have both a namespace and a list. `margin` is the indentation of its line. */
export function printStatement(statement: Statement, style: Style, margin = ""): string {
  const { kind, typeOnly, bindings, keyword = "const", attributes } = statement;
  const namespace = bindings.find(({ imported }) => imported === NAMESPACE);
  const first = defaultOf(statement);
  const listed = bindings.filter((binding) => binding !== namespace && binding !== first);
  const hasList =
    listed.length > 0 || (bindings.length === 0 && (kind === "reexport" || (kind === "import" && typeOnly)));
  const frame = frameOf({ kind, typeOnly, hasDefault: !!first, hasNamespace: !!namespace, hasList, keyword });
  const parts: Record<string, string> = {
    SPECIFIER: printString(statement.specifier, style) + (attributes ? ` ${attributes}` : ""),
    DEFAULT: first?.local ?? "",
    NAMESPACE:
      !namespace || isIdentifierName(namespace.local) ? (namespace?.local ?? "") : printString(namespace.local, style),
    LIST: "",
  };
  const fill = () =>
    frame.replace(/[A-Z]{4,}/g, (placeholder) => parts[placeholder] ?? "") + (style.semicolon ? ";" : "");
  if (hasList) {
    const items = listed.map((binding) => printItem(binding, kind, typeOnly, style));
    parts.LIST = printList(items, style, style.width - margin.length - fill().length, margin);
  }
  const comments = [first, namespace].flatMap((binding) => [...(binding?.leading ?? []), ...(binding?.trailing ?? [])]);
  return [...comments, fill()].join(style.newline + margin);
}
