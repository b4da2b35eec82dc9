import { matchAt, skipAt } from "../../source/lines.js";
import type { Parsed } from "../../source/parsed.js";
import { type Binding, NAMESPACE, type Request } from "../types.js";
import type { Node } from "./nodes.js";
import { ANY_MEANING, type Identifier, type Reference, type Scope } from "./scope.js";

export interface DocComments {
  /** Their nodes are made up: an identifier, in a qualified name if a member follows. */
  references: Reference[];
  requests: Request[];
  /** What `@typedef` and `@callback` declare. A JavaScript module exports these as types. */
  types: Identifier[];
  /** What `@template` and `@import` declare. */
  locals: string[];
}

const TAG = /@(import|template|callback)\s|@(\w+)\s*\{|\{@link(?:code|plain)?\s+/g;
const NAME = /[A-Za-z_$][\w$]*/y;
/** In a type: `import("m").member`, a string, or `name.member` that is neither a key nor a later part of a name. */
const TYPE_PART =
  /import\(\s*(["'])(.*?)\1\s*\)(?:\.([\w$]+))?|"[^"\n]*"|'[^'\n]*'|(?<![\w$]|[^.]\.)([A-Za-z_$][\w$]*)(?![\w$]|\??:)(?:\.([\w$]+))?/g;
const IMPORT_TAG = /([^"'@]*?)\bfrom\s*(["'])(.*?)\2/y;
const IMPORT_ITEM = /(?:(\* as )|([\w$]+)\s+as\s+)?([\w$]+)/g;

function closingBrace(text: string, from: number): number {
  for (let at = from, depth = 1; at < text.length; at++) {
    if (text[at] === "{") depth++;
    else if (text[at] === "}" && --depth === 0) return at;
  }
  return from;
}

function typeRequest(specifier: string, literalStart: number, start: number, end: number): Request {
  const literal = { start: literalStart, end: literalStart + specifier.length + 2 };
  return { kind: "type", start, end, specifier, literal, typeOnly: true, topLevel: false, bindings: [] };
}

function importTagBindings(clause: string, offset: number): Binding[] {
  return [...clause.matchAll(IMPORT_ITEM)].map(({ 0: item, 1: star, 2: renamed, 3: local = "", index }) => {
    const braced = clause.lastIndexOf("{", index) >= 0;
    const imported = star ? NAMESPACE : braced ? (renamed ?? local) : "default";
    return {
      start: offset + index,
      end: offset + index + item.length,
      imported,
      local,
      typeOnly: true,
      braced,
      uses: [],
    };
  });
}

/** Reads the names and modules that JSDoc mentions. */
export function readDocComments({ comments, program }: Parsed, scope: Scope): DocComments {
  const docs: DocComments = { references: [], requests: [], types: [], locals: [] };
  const identifier = (name: string, start: number) =>
    ({ type: "Identifier", name, start, end: start + name.length, parent: program }) as Identifier;

  function readType(type: string, offset: number, context: Reference["context"]): void {
    for (const { 0: whole, 1: quote, 2: specifier, 3: imported, 4: name, 5: member, index } of type.matchAll(
      TYPE_PART,
    )) {
      const start = offset + index;
      const end = start + whole.length;
      if (quote && specifier !== undefined) {
        const request = typeRequest(specifier, start + whole.indexOf(quote), start, start + whole.lastIndexOf(")") + 1);
        request.use = { start, end: request.end, role: imported ? "member" : "doc" };
        if (imported) request.use.member = { name: imported, start, end, role: "doc" };
        docs.requests.push(request);
      } else if (name) {
        const node = identifier(name, start);
        if (member) {
          const right = identifier(member, end - member.length);
          node.parent = { type: "TSQualifiedName", left: node, right, start, end, parent: program } as Node;
        }
        docs.references.push({ node, scope, meaning: ANY_MEANING, context });
      }
    }
  }

  for (const { value, start, end } of comments) {
    if (value[0] !== "*" || !value.includes("@")) continue;
    const offset = end - 2 - value.length;
    if (offset !== start + 2) continue;
    for (const { 0: tag, 1: plain, 2: typed, index } of value.matchAll(TAG)) {
      let at = index + tag.length;
      if (plain === "import") {
        const { 0: whole, 1: clause, 3: specifier } = matchAt(IMPORT_TAG, value, at) ?? [];
        if (whole === undefined || clause === undefined || specifier === undefined) continue;
        const tagEnd = offset + at + whole.length;
        const request = typeRequest(specifier, tagEnd - specifier.length - 2, offset + index, tagEnd);
        request.bindings = importTagBindings(clause, offset + at);
        docs.requests.push(request);
        docs.locals.push(...request.bindings.map(({ local }) => local));
        continue;
      }
      if (!plain && !typed) {
        readType(matchAt(/[\w$.]*/y, value, at)?.[0] ?? "", offset + at, "link");
        continue;
      }
      if (value[at] === "{" && plain) at++;
      if (value[at - 1] === "{" && value[at] !== "@") {
        const close = closingBrace(value, at);
        readType(value.slice(at, close), offset + at, "doc");
        at = close + 1;
      }
      at = skipAt(/[\s*]*/y, value, at);
      const name = matchAt(NAME, value, at)?.[0];
      if (name && (typed === "typedef" || plain === "callback")) docs.types.push(identifier(name, offset + at));
      if (plain === "template")
        docs.locals.push(...(matchAt(/[\w$]+(?:, *[\w$]+)*/y, value, at)?.[0].split(/, */) ?? []));
    }
  }
  return docs;
}
