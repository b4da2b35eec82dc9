// The users of a default export, and the edits that make them ask for a name.

import type {
  Binding,
  Edit,
  Explorer,
  Export,
  ExportReference,
  Import,
  MemberAccess,
  Module,
  NewBinding,
  Request,
  Span,
} from "../../src/sdk/index.js";
import { code, contains, NAMESPACE, replace } from "../../src/sdk/index.js";
import type { AugmentedDefault } from "./facts/default-syntax.js";
import { augmentedDefaultsOf } from "./facts/default-syntax.js";
import type { DefaultKey } from "./facts/user-syntax.js";
import { defaultKeysOf } from "./facts/user-syntax.js";
import type { DefaultObstacle } from "./reasons.js";

export interface Users {
  /** Imports, re-exports and patterns that bind the default. */
  references: ExportReference[];
  /** `ns.default`, a key of a mock, a spy. */
  accesses: MemberAccess[];
  augmentations: { module: Module; head: AugmentedDefault & { id: Span } }[];
}

export const isReplacement = ({ use }: MemberAccess): boolean => use.member?.role === "write";

function obstacleByWhole({ module, request, use }: MemberAccess): DefaultObstacle {
  const details = { specifier: JSON.stringify(request.specifier) };
  const cause = module.at(use);
  if (request.kind === "mock" || use.role === "patch") return { reason: "mocked", cause };
  if (request.kind === "path") return { reason: "loaded-otherwise", cause, details };
  const isPromise = request.kind === "dynamic" && use.start === request.start;
  return { reason: isPromise ? "lazy-import" : "escapes", cause };
}

/** What it gets as `default` is not the default export: `./a.js?worker`, or compiled CommonJS under Node. */
function getsSomethingElse({ module, request }: Import, target: Module): boolean {
  const { kind, bindings, attributes, specifier } = request;
  if (attributes || /[?!]/.test(specifier)) return true;
  if (!target.runtime.isCompiledToCommonJs) return false;
  const { interop, format } = module.runtime;
  const isNative = kind === "dynamic" || (format === "esm" && (kind === "import" || kind === "reexport"));
  const mayAsk = request.use || bindings.some(({ imported }) => imported === "default" || imported === NAMESPACE);
  return interop === "node" && isNative && Boolean(mayAsk);
}

export function usersOf(graph: Explorer, group: readonly Module[]): Users | DefaultObstacle {
  const users: Users = { references: [], accesses: [], augmentations: [] };
  const seen = new Set<Request>();
  for (const target of group) {
    const { members, whole } = graph.objectUsesOf(target);
    if (whole) return obstacleByWhole(whole);
    for (const access of members.get("default") ?? []) users.accesses.push(access);
    // `ns.default()` hands the whole object to the function, as `this`.
    const readsThis = ({ name, value }: Export) =>
      name === "default" && value.kind === "function" && value.readsThis !== undefined;
    const call =
      target.facts.exports.some(readsThis) && members.get("default")?.find(({ use }) => use.member?.role === "call");
    if (call) return obstacleByWhole(call);
    for (const entry of graph.importersOf(target)) {
      const { module, request } = entry;
      const cause = module.at(request);
      if (getsSomethingElse(entry, target))
        return { reason: "loaded-otherwise", cause, details: { specifier: JSON.stringify(request.specifier) } };
      if (seen.size === seen.add(request).size) continue;
      for (const binding of request.bindings)
        if (binding.imported === "default") users.references.push({ ...entry, binding });
      const heads = request.kind === "augment" ? module.read(augmentedDefaultsOf) : [];
      for (const head of heads.filter((each) => contains(request, each))) {
        if (!head.id || head.id.start === head.id.end) return { reason: "augmented", cause };
        users.augmentations.push({ module, head: { ...head, id: head.id } });
      }
    }
  }
  return users;
}

/** `import a, { default as b }` has two. */
export const defaultsOf = ({ bindings }: Request): Binding[] =>
  bindings.filter(({ imported }) => imported === "default");

/** Puts other bindings in the place of an imported default. */
export function reimport(graph: Explorer, { module, request }: ExportReference, bindings: readonly NewBinding[]): Edit {
  const { specifier, typeOnly } = request;
  const elided = module.runtime.elidesImports && !graph.loads(module, request);
  return {
    kind: "relink",
    module,
    request,
    drop: defaultsOf(request),
    add: [{ kind: "import", specifier, bindings, typeOnly, elided }],
  };
}

/** `export Tab from` has no braces that an item could be rewritten in, so the editor prints the statement anew. */
export function reexportAs(module: Module, request: Request, binding: Binding, imported: string, local: string): Edit {
  const bindings = [{ imported, local, replaces: binding }];
  const add = [{ kind: "reexport" as const, specifier: request.specifier, bindings }];
  return { kind: "relink", module, request, drop: [binding], add };
}

/** The first (0) or last (-1) `default` in a span. A JSDoc comment has no syntax tree, so its text is searched. */
export function keyIn(module: Module, span: Span, which: 0 | -1): DefaultKey {
  const keys = module.read(defaultKeysOf).filter((key) => contains(span, key));
  if (keys.length > 0) return keys.at(which) as DefaultKey;
  const { 0: key = "", index = 0 } = [...module.textOf(span).matchAll(/["']?\bdefault\b["']?/g)].at(which) ?? {};
  const start = span.start + index;
  return { start, end: start + key.length, pair: { start, end: span.end } };
}

/** Renames the key of `default as a` or `default: a`. The item becomes shorthand where it can. */
function renameItem(module: Module, item: Span, name: string, local: string | undefined): Edit {
  const key = keyIn(module, item, 0);
  if (local === name && key.pair) return replace(module, key.pair, name);
  return module.text[item.start] === "[" ? renameInQuotes(module, key, name) : replace(module, key, name);
}

/** In `m["default"]` and `{ ["default"]: a }`, the key has to stay a string. */
function renameInQuotes(module: Module, { start, end }: Span, name: string): Edit {
  const quote = /["'`]/.test(module.text[start] as string) ? 1 : 0;
  return replace(module, { start: start + quote, end: end - quote }, name);
}

function renameReference(graph: Explorer, reference: ExportReference, name: string): Edit | [] {
  const { module, request, binding } = reference;
  const { local, braced } = binding;
  if (request.kind === "import" && request.bindings[0]?.imported === "default" && !request.bindings[0].braced) {
    const bindings = defaultsOf(request).map((old) => ({
      imported: name,
      local: old.local,
      typeOnly: old.typeOnly,
      replaces: old,
    }));
    return braced ? [] : reimport(graph, reference, bindings);
  }
  if (request.kind === "reexport" && !braced) return reexportAs(module, request, binding, name, local);
  // `export { default } from` must go on exporting a default.
  if (braced && local === "default")
    return replace(
      module,
      { start: keyIn(module, binding, 0).start, end: binding.end },
      code.exportSpecifier(name, local),
    );
  if (braced) return renameItem(module, binding, name, local);
  // JSDoc's `@import A, { B } from`
  const list = /^\s*,\s*\{\s*/.exec(module.text.slice(binding.end, request.literal.start))?.[0];
  const span = { start: binding.start, end: binding.end + (list?.length ?? 0) };
  return replace(module, span, "{ ", code.importSpecifier(name, local), list ? ", " : " }");
}

function renameAccess({ module, use: { member, pattern } }: MemberAccess, name: string): Edit[] {
  if (!member) {
    const properties = pattern?.properties.filter((property) => property.name === "default") ?? [];
    return properties.map((property) => renameItem(module, property, name, property.local));
  }
  return [renameInQuotes(module, keyIn(module, member, -1), name)];
}

export function renameUsers(
  graph: Explorer,
  { references, accesses, augmentations }: Users,
  name: string,
): Edit[] | DefaultObstacle {
  const edits = [
    ...references.flatMap((reference) => renameReference(graph, reference, name)),
    ...accesses.flatMap((access) => renameAccess(access, name)),
  ];
  for (const { module, head } of augmentations) {
    const declared = module.textOf(head.id);
    // A mention of the old name would lose its declaration, and one of the new name would be captured.
    if (declared !== name && head.otherNames.some((other) => other === declared || other === name))
      return { reason: "augmented", cause: module.at(head) };
    edits.push(replace(module, head.keyword, ""), replace(module, head.id, name));
  }
  // One use may be reached from several counterparts, or both as a binding and as a pattern.
  const keyOf = (edit: Edit, index: number) =>
    edit.kind === "replace" ? `${edit.module.path}:${edit.span.start}` : index;
  return [...new Map(edits.map((edit, index) => [keyOf(edit, index), edit])).values()];
}
