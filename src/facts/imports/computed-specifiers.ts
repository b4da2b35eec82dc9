// Specifiers that are put together at run time.
import { dottedName, keyOf, type Node, stringOf, unwrap } from "../scope/nodes.js";
import type { Tree } from "../scope/tree.js";
import { constantOf, HOLE } from "./partial-strings.js";

/** More alternatives than this count as unknown. */
const MAX_ALTERNATIVES = 16;

export function joined(parts: readonly string[][], separator = ""): string[] {
  return parts.reduce((heads, tails) =>
    heads.flatMap((head) =>
      (heads.length * tails.length > MAX_ALTERNATIVES ? [HOLE] : tails).map((tail) => head + separator + tail),
    ),
  );
}

/** As much of each possible specifier as can be told without running anything. */
export function partialSpecifiersOf(expression: Node | undefined, tree: Tree, depth = 0): string[] {
  const node = expression && unwrap(expression);
  if (!node || depth > 12) return [HOLE];
  const part = (inner: Node | undefined) => partialSpecifiersOf(inner, tree, depth + 1);
  switch (node.type) {
    case "TemplateLiteral":
      return joined(
        node.quasis.flatMap(({ value, tail }, i) => [[value.cooked ?? HOLE], tail ? [""] : part(node.expressions[i])]),
      );
    case "BinaryExpression":
      return node.operator === "+" ? joined([part(node.left), part(node.right)]) : [HOLE];
    case "ConditionalExpression":
      return [...part(node.consequent), ...part(node.alternate)];
    case "NewExpression":
    case "CallExpression": {
      const name = dottedName(node.callee);
      const [first, base] = node.arguments;
      if (name === "URL") return base && dottedName(base) === "import.meta.url" ? part(first).map(asRelative) : [HOLE];
      if (
        /(?:^|\.)dirname$/.test(name) &&
        first &&
        /^(?:__filename|[\w.]+\(import\.meta\.url\))$/.test(tree.textOf(first))
      )
        return ["."];
      if (/(?:^|\.)(?:pathToFileURL|fileURLToPath)$/.test(name)) return part(first);
      return first && /^(?:(?:path|posix|path\.posix|require|import\.meta)\.)?(?:join|resolve)$/.test(name)
        ? joined(node.arguments.map(part), "/")
        : [HOLE];
    }
    case "MemberExpression":
      if (keyOf(node) === "href") return part(node.object);
      return [dottedName(node) === "import.meta.dirname" ? "." : HOLE];
    case "Identifier":
      return node.name === "__dirname" ? ["."] : part(constantOf(node, tree));
    default:
      return [stringOf(node) ?? HOLE];
  }
}

const asRelative = (url: string): string => (/^[\w@]/.test(url) ? `./${url}` : url);

/** `*.{png,svg}` as one glob for each ending. */
function alternativesIn(glob: string): string[] {
  const [, head, endings] = /^(.*\.)\{([\w,]+)\}$/.exec(glob) ?? [];
  return endings?.split(",").map((ending) => head + ending) ?? [glob];
}

/** What a glob of `import.meta.glob` may load. A relative one starts in the `base` of the call's options. */
export function globSpecifiersOf(glob: string, options: Node | undefined, tree: Tree): string[] {
  const specifiers = alternativesIn(glob).map((each) => each.replace(/[@+!]?[*?[{(].*[*?\]})]|[*?]/, HOLE));
  const properties = options?.type === "ObjectExpression" ? options.properties : [];
  const base = properties.find((property) => keyOf(property) === "base");
  if (base?.type !== "Property" || !glob.startsWith(".")) return specifiers;
  return joined([partialSpecifiersOf(base.value, tree), specifiers], "/").map((path) =>
    path.replace(/\/+(?:\.\/)*/g, "/"),
  );
}
