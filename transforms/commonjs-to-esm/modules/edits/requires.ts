// Turns the `require` calls that are hoisted into imports.
import { basename, dirname } from "node:path";
import type { Module, NewBinding, NewRequest, Span } from "../../../../src/sdk/index.js";
import {
  aliasFor,
  code,
  isBuiltin,
  isRelative,
  isUsed,
  NAMESPACE,
  nameForModule,
  toIdentifier,
} from "../../../../src/sdk/index.js";
import type { AssignedValue } from "../../facts/exported-values.js";
import type { LazyVariable } from "../../facts/lazy-variables.js";
import type { RequireSite } from "../../facts/require-sites.js";
import { bindsByImport } from "../bindings.js";
import type { ExportForms } from "../forms.js";
import type { Offer } from "../offer.js";
import { type RequireCall, sourceOf } from "../source.js";
import { offerOf } from "../targets.js";
import type { FileEdits } from "./file.js";
import type { CallReplacement, ImportBlock } from "./import-block.js";
import { destinationOf, type ImportDestination } from "./specifiers.js";

/** A hoisted call whose value is one export of its module, so that an export of this file can pass that on. */
export interface ImportedValue {
  call: RequireCall;
  imported: string;
}

/** The name of the function or class that a module exports, if it has one, and then the name of its file. */
export function namesOfModule(module: Module): string[] {
  const { constant, definition } = sourceOf(module).exports.assignment?.value ?? {};
  const own = constant && constant.declaration?.kind !== "variable" ? constant.name : definition?.name;
  const folder = dirname(module.path).replace(/[\\/](?:lib|src|source)$/, "");
  const isEntry = basename(module.path).startsWith("index.") && folder === module.package?.dir;
  const file = nameForModule((isEntry && module.package?.name) || module.path);
  return own === undefined ? [file] : [own, file];
}

export class RequireEdits {
  readonly #calls: readonly RequireCall[];
  readonly #replacements = new Map<RequireCall, CallReplacement>();
  /** The bindings so far, by specifier and imported name. */
  readonly #bound = new Map<string, NewBinding[]>();

  constructor(
    readonly forms: ExportForms,
    readonly file: FileEdits,
  ) {
    this.#calls = forms.selection.hoistedIn(file.module);
  }

  #offerTo(call: RequireCall): Offer {
    const { selection } = this.forms;
    const target = selection.importedTargetOf(call);
    return target ? this.forms.offerOf(target) : (offerOf(selection.graph, selection.terms, call) as Offer);
  }

  #requestFor(call: RequireCall, kind: NewRequest["kind"], bindings: NewBinding[]): NewRequest {
    const destination = destinationOf(this.forms.selection, call) as ImportDestination;
    return { kind, ...destination, bindings, typeOnly: call.request.typeOnly };
  }

  importedValueOf(value: AssignedValue): ImportedValue | undefined {
    const call = this.#calls.find(({ request }) => request.start === value.request);
    if (!call) return undefined;
    const offer = this.#offerTo(call);
    if (call.request.end === value.end) return { call, imported: offer.whole };
    const member = call.request.use?.member?.name;
    return member !== undefined && offer.hasName(member) ? { call, imported: member } : undefined;
  }

  /** `export … from` in the place of a statement. Each pair is an imported and an exported name. */
  reexport(
    call: RequireCall,
    statement: Span | undefined,
    names: readonly (readonly [string, string])[],
    withStar = false,
  ): void {
    const bindings = names.map(([imported, local]) => ({ imported, local }));
    const add = [
      ...(withStar ? [this.#requestFor(call, "star", [])] : []),
      ...(bindings.length > 0 || !withStar
        ? [this.#requestFor(call, bindings[0] ? "reexport" : "import", bindings)]
        : []),
    ];
    this.#replacements.set(call, { request: call.request, add, statement });
  }

  /** A binding for a call's value. The caller puts it in the place of the call. */
  bind({ call, imported }: ImportedValue, preferred?: string): NewBinding {
    const key = `${call.request.specifier} ${imported}`;
    const isVisible = ({ local }: NewBinding) => local === undefined || !this.file.isHidden(local, [call.request]);
    const known = preferred === undefined ? this.#bound.get(key)?.find(isVisible) : undefined;
    const candidates = [...(preferred === undefined ? [] : [preferred]), ...this.#candidatesFor(call, imported)];
    const binding = known ?? { imported, candidates };
    // The exports are written first, so their bindings may load later than a call that would share them.
    if (!known && preferred === undefined) this.#bound.set(key, [...(this.#bound.get(key) ?? []), binding]);
    const add = known ? [] : [this.#requestFor(call, "import", [binding])];
    this.#replacements.set(call, { request: call.request, add });
    return binding;
  }

  #candidatesFor(call: RequireCall, imported: string): string[] {
    const { request, site, module } = call;
    const { graph } = this.forms.selection;
    const target = graph.openTargetOf(module, request);
    const spelled = request.specifier.replace(/(?<=package)\.json$/, "-json").replace(/\/+$/, "");
    const names = target?.isOwn ? namesOfModule(target) : [nameForModule(spelled)];
    const name = names.at(-1) as string;
    if (imported !== this.#offerTo(call).whole) return [imported, aliasFor(name, imported)];
    if (request.use?.role === "new") return names.map((each) => each.replace(/^./, (letter) => letter.toUpperCase()));
    if (request.use?.role === "call") return [...names, toIdentifier(`create-${site.nameHint ?? name}`)];
    const folder = isRelative(request.specifier) ? basename(dirname(request.specifier)).replace(/^\.+$/, "") : "";
    const hint = site.nameHint === undefined || site.declaration ? [] : [site.nameHint];
    return [...hint, ...names, folder ? aliasFor(folder, name) : `${name}Module`];
  }

  #declare(call: RequireCall, offer: Offer): void {
    const { request, site, module } = call;
    const bindings: NewBinding[] = [];
    const lazy = site.lazyVariable ? [{ imported: NAMESPACE, local: site.lazyVariable.name }] : [];
    for (const { imported: member, local } of site.declaration?.names ?? lazy) {
      const imported = member === NAMESPACE ? offer.whole : member;
      const key = `${request.specifier} ${imported}`;
      const known = this.#bound.get(key) ?? [];
      if (known.some((binding) => binding.local === local)) continue;
      const binding = { imported, local, replaces: request.bindings.find((each) => each.local === local) };
      this.#bound.set(key, [...known, binding]);
      bindings.push(binding);
    }
    const add = bindings.length > 0 ? [this.#requestFor(call, "import", bindings)] : [];
    // TypeScript drops an import that nothing uses, and kept the call.
    const isUnused = request.bindings.length > 0 && !request.bindings.some((binding) => isUsed(module, binding));
    const isDropped = request.kind === "require" && module.runtime.elidesImports && isUnused;
    this.#replacements.set(call, {
      request,
      add: isDropped ? [this.#requestFor(call, "import", [])] : add,
      declaration: site.declaration,
    });
  }

  /** The import takes the place of the variable's declaration, and the statements that filled it go. */
  #declareLazy(call: RequireCall, offer: Offer, { declaration, statement }: LazyVariable): void {
    this.#declare(call, offer);
    this.file.removeFromBlock(statement);
    if (this.#replacements.get(call)?.add.length) this.file.remove(declaration);
  }

  /** Whether every call that fills the same variable is hoisted too. */
  #fillsAlone({ name }: LazyVariable): boolean {
    const fills = (site: RequireSite) => site.lazyVariable?.name === name;
    return (
      [...this.file.source.requires.values()].filter(fills).length ===
      this.#calls.filter(({ site }) => fills(site)).length
    );
  }

  #replaceExpression(call: RequireCall, offer: Offer): void {
    const { request, site } = call;
    const member = request.use?.member;
    // A call keeps its receiver, and a test for presence the object that it asks.
    const isCopy =
      offer.whole === NAMESPACE ||
      (isBuiltin(request.specifier) && /^(?:read|new|argument|member)$/.test(member?.role ?? ""));
    if (member && isCopy && offer.hasName(member.name))
      return this.file.replace(member, this.bind({ call, imported: member.name }));
    const binding = this.bind({ call, imported: offer.whole });
    if (site.property && site.nameHint) this.file.replace(site.property, code.patternProperty(site.nameHint, binding));
    else this.file.replace(site.span, binding);
  }

  /** Rewrites the calls that no export has taken over, and hands all of them to the block. */
  finish(block: ImportBlock): void {
    for (const call of this.#calls) {
      const { request, site } = call;
      if (this.#replacements.has(call)) continue;
      const offer = this.#offerTo(call);
      if (site.bare) this.reexport(call, site.bare, []);
      else if (request.kind === "import-equals" || bindsByImport(call, offer)) this.#declare(call, offer);
      else if (site.lazyVariable && this.#fillsAlone(site.lazyVariable))
        this.#declareLazy(call, offer, site.lazyVariable);
      else this.#replaceExpression(call, offer);
    }
    for (const call of this.#calls) block.add(this.#replacements.get(call) as CallReplacement);
  }
}
