import type { Node } from "jsonc-parser";
import { jsonc } from "../files/json.js";
import type { NewSubpath, SubpathModel } from "../types.js";

type Addition = SubpathModel & { subpath: string };

/**
 * A manifest's text with the subpaths that `Project.subpathFor` proposed. Each new entry is the text of an existing
 * one with other paths in it, so conditions and formatting carry over. Conditions that all lead to one path are left out.
 */
export function addExports(manifestText: string, subpaths: Iterable<NewSubpath>): string {
  const unique = new Map([...subpaths].map((each) => [each.subpath, each]));
  const sorted = [...unique.values()].sort((a, b) => (a.subpath < b.subpath ? -1 : 1));
  let text = manifestText;
  for (const field of ["exports", "publishConfig.exports"]) {
    const additions = sorted.flatMap(({ subpath, models }) =>
      models.filter((model) => model.field === field).map((model) => ({ ...model, subpath })),
    );
    if (additions.length > 0) text = extend(asMap(text, field), field, additions);
  }
  return text;
}

function nodeAt(text: string, field: string): Node | undefined {
  const root = jsonc().parseTree(text);
  return root && jsonc().findNodeAtLocation(root, field.split("."));
}

const endOf = (node: Node): number => node.offset + node.length;
const keyOf = (property: Node): string => property.children?.[0]?.value;

/** The white space before a property, and what stands between its key and its value. */
function layoutOf(text: string, property: Node): { before: string; colon: string } {
  const [key, value] = property.children as [Node, Node];
  const start = text.slice(0, property.offset).trimEnd().length;
  return { before: text.slice(start, property.offset), colon: text.slice(endOf(key), value.offset) };
}

/** Spells out `"exports": X` as `"exports": { ".": X }`. */
function asMap(text: string, field: string): string {
  const node = nodeAt(text, field);
  if (!node?.parent || (node.type === "object" && node.children?.every((each) => keyOf(each).startsWith("."))))
    return text;
  const { before, colon } = layoutOf(text, node.parent);
  const indent = before.includes("\n") ? (/\n([ \t]*)"/.exec(text)?.[1] ?? "") : "";
  const value = text.slice(node.offset, endOf(node)).replaceAll("\n", `\n${indent}`);
  const gap = before.replace(/^\s*?(\r?\n[ \t]*)$/, "$1");
  return `${text.slice(0, node.offset)}{${gap}${indent}"."${colon}${value}${gap}}${text.slice(endOf(node))}`;
}

/** Whether every resolver gets a path from this target. If they all get the same, its conditions say nothing. */
function isUnconditional(target: Node | undefined): boolean {
  if (target?.type !== "object") return target?.type === "string";
  const properties = target.children ?? [];
  return (
    properties.some((each) => keyOf(each) === "default") &&
    properties.every((each) => isUnconditional(each.children?.[1]))
  );
}

function extend(text: string, field: string, additions: readonly Addition[]): string {
  const properties = nodeAt(text, field)?.children ?? [];
  const last = properties.at(-1);
  if (!last) return text;
  const values = new Map(properties.map((property) => [keyOf(property), property.children?.[1]]));
  const { before, colon } = layoutOf(text, last);
  const entries = additions.map(({ subpath, key, paths }) => {
    const model = values.get(key);
    if (!model || values.has(subpath)) return "";
    const [only] = paths.size === 1 && isUnconditional(model) ? paths.values() : [];
    const copied = text.slice(model.offset, endOf(model)).replace(/"(?:[^"\\]|\\.)*"/g, (literal) => {
      const path = paths.get(JSON.parse(literal));
      return path === undefined ? literal : JSON.stringify(path);
    });
    return `,${before}${JSON.stringify(subpath)}${colon}${only === undefined ? copied : JSON.stringify(only)}`;
  });
  return text.slice(0, endOf(last)) + entries.join("") + text.slice(endOf(last));
}
