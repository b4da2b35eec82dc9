// What a tool's config says about specifiers. No tool is known by name: the reader goes by the forms that they share.
//
//   alias: { "@/flags": "./fake-flags.js" }       a key and its replacement
//   { find: /^@\/flags$/, replacement: "…" }      a pair of properties, or of arguments
//   shared: ["@acme/session"]                     a specifier or pattern on its own
import { dottedName, forEachChild, keyOf, type Node, type NodeOf, stringOf } from "../scope/nodes.js";
import type { Tree } from "../scope/tree.js";
import { pathsOf, regexOf, valueBehind } from "./config-values.js";
import { HOLE } from "./partial-strings.js";

export type ConfigSubject =
  /** A specifier or a path. With a replacement, it may stand for all that starts with it too. */
  | { kind: "text"; text: string }
  /** `replacesAll`: the replacement takes the place of the whole specifier, not only of the match. */
  | { kind: "regex"; source: string; flags: string; replacesAll: boolean }
  /** Any package's name, as in `shared: { ...dependencies }`. */
  | { kind: "packages" };

export interface ConfigRule {
  start: number;
  subject: ConfigSubject;
  /** What it may be replaced with, with holes. Absent if the config only names it. */
  replacements?: string[];
  /** It stands in a table or list that is made for specifiers. Elsewhere a word such as `path` may mean anything. */
  isListed?: boolean;
}

/** What stands under these keys applies to a package's subpaths alike, or is no specifier at all. */
const HARMLESS =
  /^(?:transpile\w*|optimizePackageImports|modularizeImports|noExternal|inline|dedupe|manualChunks|splitChunks|exposes|exports|entry|entryPoints|input|implicitDependencies|dependsOn|tags|coverage\w*|transform|proxy|define|\w+IgnorePatterns|test(?:Regex|Match))$/;
/** The value of one of these is a label, or picks files for a loader. */
const LABEL_OR_FILTER = /^(?:id|name|displayName|title|test|issuer|include|exclude)$/;
/** Any key in one of these is a specifier, also a plain word. */
const SPECIFIER_MAP = /alias|mapper|shared|extern|fallback|modules$|imports$|replace/i;
const PACKAGE_LIST = /shared|extern/i;
const REPLACEMENT_KEY = /^(?:replacement|with|replaceWith|alias)$/;
const SUBJECT_KEY = /^(?:find|replace|src|file|name)$/;
const REPLACING_CALL = /alias|replacement|redirect/i;

/** Jest's keys are regular expressions even if they do not look it. Webpack's `vue$` is none. */
const isRegexKey = (key: string, section: string): boolean => /mapper/i.test(section) || /^\^|[\\(|]|\.[*+]/.test(key);

class RuleReader {
  readonly rules: ConfigRule[] = [];

  constructor(readonly tree: Tree) {}

  /** `keys` are the names of the properties, variables and functions around the node, the outermost first. */
  visit(node: Node, keys: readonly string[]): void {
    if (node.type === "ImportDeclaration" || node.type === "ImportExpression" || node.type.startsWith("TSType")) return;
    if (node.type === "ObjectExpression") this.#visitObject(node, keys);
    else if (node.type === "CallExpression" || node.type === "NewExpression") this.#visitCall(node, keys);
    else if (node.type === "Literal" || stringOf(node) !== undefined) this.#addNamed(node, keys);
    else if (node.type === "AssignmentExpression" && node.left.type === "MemberExpression") {
      const { object, property, computed } = node.left;
      if (dottedName(object) === "module") this.visit(node.right, keys);
      else this.#visitEntry(property, computed, node.right, [...keys, ...dottedName(object).split(".")]);
    } else if (node.type === "VariableDeclarator" || node.type === "FunctionDeclaration") {
      const inner = [...keys, node.id ? dottedName(node.id) : ""];
      forEachChild(node, (child) => child !== node.id && this.visit(child, inner));
    } else if (/dependencies$|^deps$/i.test(dottedName(node))) this.#addPackages(node, keys);
    else forEachChild(node, (child) => this.visit(child, keys));
  }

  #visitObject({ properties }: NodeOf<"ObjectExpression">, keys: readonly string[]): void {
    const entries = properties.filter((property) => property.type === "Property");
    const under = (pattern: RegExp) => entries.find((entry) => pattern.test(keyOf(entry) ?? ""))?.value;
    const [subject, replacement] = [under(SUBJECT_KEY), under(REPLACEMENT_KEY)];
    if (subject && replacement && !this.#isObject(replacement) && this.#addPair(subject, replacement)) return;
    for (const property of properties) {
      if (property.type === "Property") this.#visitEntry(property.key, property.computed, property.value, keys);
      else this.visit(property.argument, keys);
    }
  }

  #visitEntry(keyNode: Node, isComputed: boolean, value: Node, keys: readonly string[]): void {
    const names = keyNode.type === "Identifier" && !isComputed ? [keyNode.name] : pathsOf(keyNode, this.tree);
    const section = keys.at(-1) ?? "";
    const isInMap = SPECIFIER_MAP.test(section);
    if (!isInMap && names.some((name) => HARMLESS.test(name))) return;
    const replacements = this.#isObject(value) || PACKAGE_LIST.test(section) ? undefined : pathsOf(value, this.tree);
    const isPath = replacements?.some((path) => path.includes("/")) && stringOf(value) === undefined;
    const subjects = names.filter((name) => name !== HOLE && (isInMap || isPath || !/^\w*$/.test(name)));
    for (const text of subjects) {
      const subject: ConfigSubject = isRegexKey(text, section)
        ? { kind: "regex", source: text, flags: "", replacesAll: true }
        : { kind: "text", text };
      this.rules.push({ start: keyNode.start, subject, replacements, isListed: isInMap });
    }
    const isReplacement = subjects.length > 0 && replacements && (isInMap || stringOf(value) !== undefined);
    if (!isReplacement) this.visit(value, [...keys, names[0] ?? ""]);
  }

  #visitCall(call: NodeOf<"CallExpression" | "NewExpression">, keys: readonly string[]): void {
    const callee = this.tree.textOf(call.callee).slice(-40);
    const name = call.callee.type === "MemberExpression" ? (keyOf(call.callee) ?? "") : callee;
    const [first, second] = call.arguments;
    const isReplacing = REPLACING_CALL.test(name === "set" ? callee : name);
    if (isReplacing && first && second && this.#addPair(first, second)) return;
    if (name === "shareAll") this.rules.push({ start: call.start, subject: { kind: "packages" } });
    if (name === "RegExp") this.#addNamed(call, keys);
    this.visit(call.callee, keys);
    // The arguments of these are parts of a path or of a text.
    if (/^(?:require|resolve|join|URL|RegExp|replace(?:All)?|split)$/.test(name)) {
      if (keys.some((key) => PACKAGE_LIST.test(key))) this.#addPaths(call);
    } else for (const argument of call.arguments) this.visit(argument, [...keys, name]);
  }

  #isObject(value: Node): boolean {
    return valueBehind(value, this.tree).type === "ObjectExpression";
  }

  #addPair(subject: Node, replacement: Node): boolean {
    const regex = regexOf(subject, this.tree);
    const texts = pathsOf(subject, this.tree).filter((text) => text !== HOLE);
    const subjects: ConfigSubject[] = regex
      ? [{ kind: "regex", ...regex, replacesAll: subject.parent?.type !== "Property" }]
      : texts.map((text) => ({ kind: "text", text }));
    const replacements = pathsOf(replacement, this.tree);
    for (const each of subjects) this.rules.push({ start: subject.start, subject: each, replacements, isListed: true });
    return subjects.length > 0;
  }

  #addNamed(node: Node, keys: readonly string[]): void {
    if (LABEL_OR_FILTER.test(keys.at(-1) ?? "") && !keys.includes("optimizeDeps")) return;
    const regex = regexOf(node, this.tree);
    const text = stringOf(node);
    if (regex) this.rules.push({ start: node.start, subject: { kind: "regex", ...regex, replacesAll: true } });
    // Elsewhere a path on its own is an entry or a setup file, which nothing replaces.
    else if (text && (!/^[./]|\.[cm]?[jt]sx?$/.test(text) || keys.some((key) => PACKAGE_LIST.test(key))))
      this.#addPaths(
        node,
        keys.some((key) => SPECIFIER_MAP.test(key)),
      );
  }

  #addPaths(node: Node, isListed = true): void {
    for (const text of pathsOf(node, this.tree))
      this.rules.push({ start: node.start, subject: { kind: "text", text }, isListed });
  }

  #addPackages({ start }: Node, keys: readonly string[]): void {
    if (keys.some((key) => PACKAGE_LIST.test(key))) this.rules.push({ start, subject: { kind: "packages" } });
  }
}

export function configRulesOf(tree: Tree): ConfigRule[] {
  const reader = new RuleReader(tree);
  reader.visit(tree.program, []);
  return reader.rules;
}
