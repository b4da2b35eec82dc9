// What a component's framework adds to the language's own rules for names.

import { isPage } from "../../source/kinds.js";
import type { Component } from "../../source/parsed.js";
import { contains } from "../../source/position.js";
import type { ComponentFacts, Span } from "../types.js";
import { chainOf, identifiersOf, keyOf, type Node, parentOf, spanOf, wrapped } from "./nodes.js";
import { type Reference, VALUE, type Variable } from "./scope.js";
import type { Tree } from "./tree.js";

export interface ComponentMarkup {
  facts: ComponentFacts;
  /** Names that nothing declares and that are no globals either: a new variable would capture them. */
  reserved: string[];
}

export const isInMarkup = (span: Span, { component }: Tree): boolean =>
  component !== undefined && !component.scripts.some((script) => contains(script, span));

const RUNE = /^\$(?:state|derived|effect|props|bindable|inspect|host)$/;

/**
 * In a Vue template, an undeclared name is a prop or another member of the instance. In Astro and MDX, it may be any word.
 */
function takeInstanceMembers(tree: Tree, reserved: Set<string>): void {
  for (const [name, references] of tree.free) {
    const inScript = references.filter(({ node }) => !isInMarkup(node, tree));
    if (inScript.length < references.length) reserved.add(name);
    if (inScript.length > 0) tree.free.set(name, inScript);
    else tree.free.delete(name);
  }
}

/** `$count` hands `count` to Svelte. Where nothing has that name, `$state` is a rune until something does. */
function takeSubscriptions(tree: Tree, reserved: Set<string>): void {
  for (const [prefixed, references] of tree.free) {
    if (!/^\$[^$]/.test(prefixed)) continue;
    const name = prefixed.slice(1);
    tree.free.delete(prefixed);
    for (const reference of references) {
      const { node: callee, scope } = reference;
      const node = { ...callee, name };
      node.parent = {
        ...spanOf(callee),
        type: "CallExpression",
        callee,
        arguments: [node],
        parent: callee.parent,
      } as Node;
      const store = scope.lookUp(name, VALUE);
      if (store) store.references.push({ ...reference, node });
      else reserved.add(name);
    }
  }
}

/** `$: doubled = count * 2` declares `doubled`. */
function takeReactiveDeclarations(tree: Tree, reserved: Set<string>): void {
  const instance = tree.walk.scopes.find(({ node }) => node.type === "BlockStatement" && node.start === 0)?.node;
  for (const statement of instance?.type === "BlockStatement" ? instance.body : []) {
    const body = statement.type === "LabeledStatement" && statement.label.name === "$" ? statement.body : undefined;
    if (body?.type !== "ExpressionStatement" || body.expression.type !== "AssignmentExpression") continue;
    for (const { name } of identifiersOf(body.expression.left)) if (tree.free.delete(name)) reserved.add(name);
  }
}

/** Without runes, `ns.a.x = 1` updates all markup that mentions `ns`; afterwards it would update only that of `a`. */
function invalidationsOf({ references }: Variable): Reference[] {
  const members = new Set(references.map(({ node }) => keyOf(parentOf(node))));
  if (members.size < 2) return [];
  return references.filter(({ node }) => {
    let target = wrapped(node);
    while (parentOf(target).type === "MemberExpression") target = wrapped(parentOf(target));
    const parent = parentOf(target);
    const isWritten =
      parent.type === "UpdateExpression" || (parent.type === "AssignmentExpression" && parent.left === target);
    return isWritten && chainOf(target).root === node;
  });
}

/** The framework's compiler looks for the default export, or adds it. */
function defaultExportIn({ program, text, component }: Tree): Span[] {
  return program.body.flatMap((statement) => {
    const { start, end } = statement;
    const isImplicit = start === 0 && end === text.length;
    // An MDX file may start with an import, so its default export is held just past the end.
    if (statement.type === "ExportDefaultDeclaration" && component?.framework === "mdx")
      return { start: text.length, end: text.length + 1 };
    if (statement.type === "ExportDefaultDeclaration")
      return { start, end: isImplicit ? 1 : text.indexOf("default", start) + "default".length };
    const items = statement.type === "ExportNamedDeclaration" ? statement.specifiers : [];
    return items
      .filter(({ exported }) => "name" in exported && /^(?:default|MDXLayout)$/.test(exported.name))
      .map(spanOf);
  });
}

/** Corrects the references of a tree whose names have been resolved as in any script. */
export function resolveMarkup(tree: Tree, component: Component): ComponentMarkup {
  const { framework, scripts, shorthands, isElsewhere, islands } = component;
  const reserved = new Set(component.reserved);
  const isLegacy = framework === "svelte" && ![...tree.free.keys()].some((name) => RUNE.test(name));
  if (framework !== "svelte") takeInstanceMembers(tree, reserved);
  else {
    takeSubscriptions(tree, reserved);
    takeReactiveDeclarations(tree, reserved);
  }

  const variables = tree.walk.scopes.flatMap((scope) => [...(scope.variables?.values() ?? [])]);
  const references = [...variables.flatMap((variable) => variable.references), ...[...tree.free.values()].flat()];
  const fixed = [
    ...references.filter(({ node }) => shorthands.has(node.start) || tree.textOf(node) !== node.name),
    ...(isLegacy ? [...(tree.top.variables?.values() ?? [])].flatMap(invalidationsOf) : []),
  ].map(({ node }) => spanOf(node));
  fixed.push(...(isElsewhere ? [{ start: 0, end: tree.text.length }] : defaultExportIn(tree)));
  // The blocks of an MDX file are one script.
  const [, secondScript] = framework === "mdx" ? [] : scripts.map(({ start }) => start).sort((a, b) => a - b);
  // A name counts once for each declaration, so one that is declared must not be listed again.
  for (const name of isPage(tree.path) ? (tree.top.variables?.keys() ?? []) : []) reserved.delete(name);
  const facts = { framework, hasScript: scripts.length > 0, scripts, secondScript, fixed, islands };
  return { facts, reserved: [...reserved] };
}
