// A file's requests as they will be: which bindings each existing statement keeps and gains, and which are new.

import { type Binding, NAMESPACE, type Request, type Span } from "../facts/types.js";
import type { Edit, Module, NewBinding, NewRequest } from "../sdk/contract/change.js";
import { statementOf } from "../sdk/edits/statements.js";
import { append, groupBy } from "../util/collections.js";
import { suppressionsOf } from "./lines.js";
import { hoistsKeyword, withKeywordPlaced } from "./type-keyword.js";

/** One statement of the result. */
export interface Slot {
  /** The existing request, or the new one. */
  request: Request | NewRequest;
  kept: Binding[];
  gained: NewBinding[];
  /** It loads its module, at its place in the file. */
  loads: boolean;
  isTouched: boolean;
  isGone: boolean;
  /** Where its variables are visible, if it declares them. */
  scope?: Span;
}

/** The statements that take the place of one request or span, or that go after the imports. */
export interface Site {
  anchor: Request | undefined;
  span: Span | undefined;
  slots: Slot[];
}

export const isExisting = (request: Request | NewRequest): request is Request => "literal" in request;

const hasNamespace = ({ kept, gained }: Slot): boolean =>
  [...kept, ...gained].some(({ imported }) => imported === NAMESPACE);

/** A namespace cannot share a statement with a list, nor with anything but a default import. */
function split(request: NewRequest): NewRequest[] {
  if (request.bindings.length === 1) return [request];
  const namespaces = request.bindings.filter(({ imported }) => imported === NAMESPACE);
  if (namespaces.length === 0) return [request];
  const others = request.bindings.filter(({ imported }) => imported !== NAMESPACE);
  const isPair = request.kind === "import" && request.bindings.length === 2 && others[0]?.imported === "default";
  if (isPair && ![request, ...request.bindings].some(({ typeOnly }) => typeOnly)) return [request];
  const single = namespaces.map((binding) => ({
    ...request,
    typeOnly: request.typeOnly || binding.typeOnly,
    bindings: [binding],
  }));
  return others.length > 0 ? [{ ...request, bindings: others }, ...single] : single;
}

export interface Surroundings {
  loads(request: Request): boolean;
  /** No other edit of this round touches the span. */
  isFree(span: Span): boolean;
}

function newSlots(module: Module, add: readonly NewRequest[], scope: Span | undefined, anchor?: Request): Slot[] {
  const slots: Slot[] = [];
  for (const each of add) {
    for (const request of split(each).flatMap((part) => withKeywordPlaced(module, part, anchor))) {
      const loads = !request.typeOnly && !request.elided;
      slots.push({ request, kept: [], gained: request.bindings.slice(), loads, isTouched: true, isGone: false, scope });
    }
  }
  return slots;
}

function sitesOf(module: Module, edits: readonly Edit[], around: Surroundings): Site[] {
  const sites: Site[] = [];
  const relinked = new Map<Request, Slot[]>();
  const specifiers = new Set<string>();
  const top = { start: 0, end: module.text.length };
  const existing = (request: Request, kept: Binding[], isTouched: boolean): Slot => {
    const isGone = isTouched && kept.length === 0;
    // What is left of a statement may be types only, so it is not counted on to load anything.
    const loads = kept.length === request.bindings.length && around.loads(request);
    return { request, kept, gained: [], loads, isTouched, isGone, scope: request.declarator?.scope };
  };
  for (const edit of edits) {
    if (edit.kind === "insert") {
      const slots = newSlots(module, edit.add, edit.scope ?? top);
      const appended = edit.span ? undefined : sites.find(({ anchor, span }) => !anchor && !span);
      if (appended) appended.slots.push(...slots);
      else sites.push({ anchor: undefined, span: edit.span, slots });
    } else if (edit.kind === "relink") {
      const { request } = edit;
      const dropped = new Set(edit.drop);
      // `import a, { default as b }` may be relinked once for each binding.
      const slots = relinked.get(request) ?? [];
      if (slots.length === 0) sites.push({ anchor: request, span: statementOf(module.text, request), slots });
      relinked.set(request, slots);
      const kept = (slots[0]?.kept ?? request.bindings).filter((binding) => !dropped.has(binding));
      slots[0] = existing(request, kept, true);
      slots.push(...newSlots(module, edit.add, request.declarator?.scope, request));
    } else continue;
    for (const { specifier } of edit.add) specifiers.add(specifier);
  }
  for (const request of module.facts.requests) {
    if (!specifiers.has(request.specifier) || relinked.has(request) || request.bindings.length === 0) continue;
    const isStatement = request.kind === "import" || request.kind === "reexport" || request.declarator !== undefined;
    const span = statementOf(module.text, request);
    if (isStatement && !module.isIgnored(request) && around.isFree(span)) {
      sites.push({ anchor: request, span, slots: [existing(request, [...request.bindings], false)] });
    }
  }
  return sites.sort((a, b) => (a.span?.start ?? top.end) - (b.span?.start ?? top.end));
}

function canJoin(slot: Slot, partner: Slot): boolean {
  const [{ request }, { request: other }] = [slot, partner];
  if (partner === slot || partner.isGone || request.kind !== other.kind || request.attributes !== other.attributes)
    return false;

  if (hasNamespace(slot) || hasNamespace(partner) || partner.kept.length + partner.gained.length === 0) return false;
  if (request.kind === "require" || request.kind === "dynamic") {
    const isAssignable =
      slot.gained.some(({ local }) => local !== undefined) &&
      isExisting(other) &&
      other.declarator?.keyword === "const";
    return (
      slot.scope?.start === partner.scope?.start &&
      slot.scope?.end === partner.scope?.end &&
      (!isAssignable || slot.gained.every(isConstant))
    );
  }
  // A value never joins a type-only statement, and `import type a` has room for nothing else.
  if (other.typeOnly)
    return (
      (request.typeOnly === true || slot.gained.every(({ typeOnly }) => typeOnly)) &&
      !slot.loads &&
      partner.kept.every(({ braced }) => braced)
    );
  return !request.typeOnly;
}

/** `import { type A, type B }` becomes `import type { A, B }`, if that is what an edit leaves and the linter objects. */
function hoistKeyword(module: Module, { slots }: Site): void {
  for (const [index, slot] of slots.entries()) {
    const { request, kept, gained } = slot;
    if (!slot.isTouched || slot.isGone || !hoistsKeyword(module, request, [...kept, ...gained])) continue;
    const bindings = [...kept.map((replaces) => ({ ...replaces, replaces })), ...gained];
    const kind = request.kind as NewRequest["kind"];
    const hoisted = { kind, specifier: request.specifier, bindings, typeOnly: true };
    slots[index] = { ...slot, request: hoisted, kept: [], gained: bindings };
  }
}

const isConstant = ({ replaces }: NewBinding): boolean => !replaces?.uses.some(({ role }) => role === "write");

/** Moves each new statement's bindings into another statement for the same module, where the load order allows. */
function merge(sites: readonly Site[], { text }: Module): void {
  const bySpecifier = new Map<string, { slot: Slot; site: Site }[]>();
  for (const site of sites) {
    for (const slot of site.slots) append(bySpecifier, slot.request.specifier, { slot, site });
  }
  const isSuppressed = ({ anchor, span }: Site) => {
    const found = anchor && span && suppressionsOf(text, span);
    return found ? found.above.length > 0 || found.beside !== "" : false;
  };
  for (const entries of bySpecifier.values()) {
    if (entries.length < 2) continue;
    for (const [index, { slot, site }] of entries.entries()) {
      const { request } = slot;
      if (isExisting(request) || slot.gained.length === 0 || request.comments) continue;
      const isCall = request.kind === "require" || request.kind === "dynamic";
      const isFree = request.floats || !slot.loads;
      const partner = entries.find((other, otherIndex) => {
        if (!canJoin(slot, other.slot)) return false;
        if (other.site === site && isExisting(other.slot.request)) return true;
        if (isSuppressed(site) || (site.anchor?.declarator && !site.anchor.declarator.statement)) return false;
        // The module keeps its place in the order if the statement that loads it first stays where it is.
        return otherIndex < index ? other.slot.loads || isFree : isFree && !isCall && isExisting(other.slot.request);
      });
      const later =
        partner || isCall
          ? undefined
          : entries.slice(index + 1).find((other) => isExisting(other.slot.request) && canJoin(slot, other.slot));
      if (partner) {
        partner.slot.gained.push(...slot.gained);
        Object.assign(partner.slot, { isTouched: true, loads: partner.slot.loads || slot.loads });
        slot.isGone = true;
      } else if (
        later?.site.span &&
        !later.slot.isTouched &&
        !hasComments(text, later.site.span) &&
        !isSuppressed(site)
      ) {
        // Otherwise the later statement comes up to this one.
        const moved = later.slot.kept.map((replaces) => ({ ...replaces, replaces }));
        slot.gained.unshift(...moved);
        Object.assign(later.slot, { kept: [], isTouched: true, isGone: true });
      }
    }
  }
}

function hasComments(text: string, { start, end }: Span): boolean {
  const lineEnd = text.indexOf("\n", end);
  const above = text.slice(text.lastIndexOf("\n", text.lastIndexOf("\n", start) - 1) + 1, start);
  return /\/[/*]|\*\//.test(above + text.slice(start, lineEnd < 0 ? undefined : lineEnd));
}

export function arrange(module: Module, edits: readonly Edit[], around: Surroundings): Site[] {
  const sites = sitesOf(module, edits, around);
  // A binding stays in its own script of a component.
  const boundary = module.facts.component?.secondScript;
  const isBefore = ({ span }: Site) => span !== undefined && span.start < (boundary ?? 0);
  for (const script of boundary === undefined ? [sites] : groupBy(sites, isBefore).values()) merge(script, module);
  for (const site of sites) hoistKeyword(module, site);
  return sites;
}
