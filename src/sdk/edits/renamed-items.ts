// The edits that write words and items under their new names. See `renaming.ts`.
import type { NameToken, Pair } from "../../facts/scope/occurrences.js";
import type { Binding, Request } from "../../facts/types.js";
import type { Graph } from "../../graph/graph.js";
import { loads } from "../../graph/interop/erasure.js";
import { indentAt, lineStartOf, matchAt } from "../../source/lines.js";
import type { Span } from "../../source/position.js";
import { contains } from "../../source/position.js";
import { groupBy } from "../../util/collections.js";
import type { NewRequest } from "../contract/change.js";
import { type Edit, type Module, type Parts, replace } from "../contract/change.js";
import { code } from "./code.js";
import { respelled } from "./variables.js";

/** What becomes of one `a as b` or `a: b`. */
export interface RenamedItem {
  pair: Pair;
  first: string;
  second: string;
  /** Further names to export it under. */
  aliases: string[];
  isDropped: boolean;
}

export function wordEdit(module: Module, word: NameToken, name: string): Edit {
  const { start, end } = word;
  const isString = /["'`]/.test(module.text[start] as string);
  // In `m["a"]` the key has to stay a string, and in `{ "a": 1 }` its neighbours may be strings too.
  if (isString && (word.pair?.kind ?? "property") === "property")
    return replace(module, { start: start + 1, end: end - 1 }, name);
  const inMarkup = respelled(module, word, name);
  return inMarkup ? { ...replace(module, word, inMarkup), respells: true } : replace(module, word, name);
}

function itemCode({ pair: { kind }, first, second }: RenamedItem): Parts[number] {
  if (first === second) return first;
  if (kind === "property") return code.property(first, second);
  return kind === "import" ? code.importSpecifier(first, second) : code.exportSpecifier(first, second);
}

function editsInPlace(module: Module, item: RenamedItem): Edit[] {
  const { first, second, whole } = item.pair;
  const becomesShorthand = item.first === item.second && first.name !== second.name;
  if (whole && (first.start === second.start || becomesShorthand)) return [replace(module, whole, itemCode(item))];
  const edits = item.first === first.name ? [] : [wordEdit(module, first, item.first)];
  return item.second === second.name ? edits : [...edits, wordEdit(module, second, item.second)];
}

/** An item that is no binding: a property, or one of an export list without `from`. */
function plainEdits(module: Module, item: RenamedItem): Edit[] {
  const { pair, first, aliases, isDropped } = item;
  const entry = module.facts.exports.find((each) => each.list && contains(each, pair.second));
  if (!entry) return editsInPlace(module, item);
  if (isDropped) return [{ kind: "unexport", module, exports: [entry] }];
  const { start, end } = entry;
  const isMarkedType = start < pair.first.start;
  const added = aliases.map((alias) =>
    replace(
      module,
      { start: end, end },
      separatorAfter(module, entry),
      code.exportSpecifier(first, alias, isMarkedType),
    ),
  );
  return [...editsInPlace(module, item), ...added];
}

/** What goes between an item of a list and a new one, which gets a line of its own if that item has one. */
export function separatorAfter({ text }: Module, { start }: Span): string {
  const indent = indentAt(text, start);
  return lineStartOf(text, start) + indent.length === start ? `,\n${indent}` : ", ";
}

/** In JSDoc's `@import A, { B } from`, the default joins the list. */
function docImportEdits(module: Module, binding: Binding, item: RenamedItem): Edit[] {
  if (binding.braced) return editsInPlace(module, item);
  const list = matchAt(/\s*,\s*\{\s*/y, module.text, binding.end)?.[0];
  const span = { start: binding.start, end: binding.end + (list?.length ?? 0) };
  return [replace(module, span, "{ ", itemCode(item), list ? ", " : " }")];
}

/** Where a statement changes its form, or a formatter would wrap and sort it, the editor has to print it. */
function needsReprint({ project, path }: Module, binding: Binding, item: RenamedItem): boolean {
  if (!binding.braced || item.isDropped || item.aliases.length > 0) return true;
  const losesBraces = item.pair.kind === "import" && item.first === "default";
  return !binding.isTypeof && (losesBraces || project.houseStyleOf(path).formatter !== undefined);
}

function requestEdits(graph: Graph, module: Module, request: Request, items: readonly RenamedItem[]): Edit[] {
  const bindingOf = ({ pair }: RenamedItem) => request.bindings[pair.link?.binding as number] as Binding;
  if (request.kind === "type") return items.flatMap((item) => docImportEdits(module, bindingOf(item), item));
  if (!items.some((item) => needsReprint(module, bindingOf(item), item)))
    return items.flatMap((item) => editsInPlace(module, item));

  const bindings = items.flatMap((item) => {
    const replaces = bindingOf(item);
    const binding = { imported: item.first, typeOnly: replaces.typeOnly };
    const aliases = item.aliases.map((local) => ({ ...binding, local }));
    return item.isDropped ? [] : [{ ...binding, local: item.second, replaces }, ...aliases];
  });
  const { specifier, typeOnly, attributes } = request;
  const kind = request.kind === "import" ? "import" : "reexport";
  const elided = module.runtime.elidesImports && !loads(graph, module, request);
  const add: NewRequest[] = bindings.length > 0 ? [{ kind, specifier, bindings, typeOnly, attributes, elided }] : [];
  return [{ kind: "relink", module, request, drop: items.map(bindingOf), add }];
}

export function itemEdits(graph: Graph, module: Module, items: readonly RenamedItem[]): Edit[] {
  const byRequest = groupBy(items, ({ pair: { link } }) => link && module.facts.requests[link.request]);
  return [...byRequest].flatMap(([request, group]) =>
    request ? requestEdits(graph, module, request, group) : group.flatMap((item) => plainEdits(module, item)),
  );
}
