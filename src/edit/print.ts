import type { builders } from "ast-types";
import type { print } from "recast";
import { NAMESPACE } from "../facts/types.js";
import type { NewRequest } from "../sdk/contract/change.js";
import { isIdentifierName } from "../sdk/edits/identifiers.js";
import { library } from "../util/library.js";
import { type Item, printList } from "./list.js";
import type { Style } from "./style.js";

/** A binding with its name settled. */
export interface Named {
  imported: string;
  local: string;
  typeOnly: boolean;
  /** Comments that come with it. */
  leading?: readonly string[];
  trailing?: readonly string[];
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

/** A statement's own text, with a placeholder at each odd index. */
type Frame = readonly string[];

const frames = new Map<string, Frame>();

/** recast prints each outline once, with placeholders: it takes longer for a statement than reading a file does. */
function frameOf(outline: Outline): Frame {
  const { kind, keyword, typeOnly, hasDefault, hasNamespace, hasList } = outline;
  const key = kind + keyword + (+typeOnly + 2 * +hasDefault + 4 * +hasNamespace + 8 * +hasList);
  let frame = frames.get(key);
  if (frame === undefined) {
    const { code } = loadPrinter().print(build(astTypes().builders, outline), { quote: "double" });
    frame = code
      .replace(/\{\s*LIST\s*\}/, "LIST")
      .replace('"SPECIFIER"', "SPECIFIER")
      .replace(/;$/, "")
      .split(/([A-Z]{4,})/);
    frames.set(key, frame);
  }
  return frame;
}

function fill(frame: Frame, parts: Readonly<Record<string, string>>, style: Style): string {
  let text = frame[0] as string;
  for (let index = 1; index < frame.length; index += 2) text += `${parts[frame[index] as string]}${frame[index + 1]}`;
  return style.semicolon ? `${text};` : text;
}

function printString(value: string, { quote }: Pick<Style, "quote">): string {
  const double = JSON.stringify(value);
  return quote === "double" ? double : `'${double.slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

const isCall = (kind: string): boolean => kind === "require" || kind === "dynamic";

const spell = (name: string, style: Style): string => (isIdentifierName(name) ? name : printString(name, style));

/** `inTypeStatement`: the statement says `type`, so the item must not. */
export function printItem(binding: Named, kind: string, inTypeStatement: boolean, style: Style): Item {
  const { imported, local, typeOnly, leading, trailing } = binding;
  const names =
    (imported === local ? "" : spell(imported, style) + (isCall(kind) ? ": " : " as ")) + spell(local, style);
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
    NAMESPACE: namespace ? spell(namespace.local, style) : "",
    LIST: "",
  };
  if (hasList) {
    const items = listed.map((binding) => printItem(binding, kind, typeOnly, style));
    parts.LIST = printList(items, style, style.width - margin.length - fill(frame, parts, style).length, margin);
  }
  const printed = fill(frame, parts, style);
  if (!first && !namespace) return printed;
  const comments = [first, namespace].flatMap((binding) => [...(binding?.leading ?? []), ...(binding?.trailing ?? [])]);
  return [...comments, printed].join(style.newline + margin);
}
