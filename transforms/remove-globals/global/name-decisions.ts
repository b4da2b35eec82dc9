// What becomes of each injected name: which uses get a binding, and who still needs the global.

import type { Module, Place, Target } from "../../../src/sdk/index.js";
import { append, isBindable, isErased, isGlobalIn, isSameOrigin, memoize } from "../../../src/sdk/index.js";
import type { GlobalUse } from "../facts/free-use.js";
import { mayAccess } from "../facts/global-object-tracker.js";
import { receiverUsesOf } from "../facts/global-uses.js";
import type { InjectedCopy } from "../facts/types.js";
import { injectionsIn } from "../injections/find.js";
import type { Injection } from "../injections/injection.js";
import { isInside, placeOf, quoted, requestOf, targetOfSource } from "../injections/injection.js";
import { changeTo } from "../injections/obstacles.js";
import type { GlobalsContext } from "../options.js";
import type { GlobalObstacle } from "../reasons.js";
import { Schedule } from "../schedule.js";
import { unparsedNamesOf } from "../unparsed-names.js";
import type { AccessResult } from "./access.js";
import { findAccess, type GlobalAccess } from "./access.js";
import { type GlobalReferences, type In, isClassicScript } from "./references.js";

/** A use that gets a binding. Without `access`, it is added to the request that fed the injection, in the same file. */
export interface GlobalConversion {
  use: In<GlobalUse>;
  injection: Injection;
  access?: GlobalAccess;
}

const mayReach = ({ uses, computed, escapes }: ReturnType<typeof receiverUsesOf>, name: string): boolean =>
  escapes.length > 0 || uses.some((use) => use.name === name) || computed.some((access) => mayAccess(access, name));

const isForBrowser = ({ holder, module }: Injection): boolean =>
  holder === "window" || holder === "self" || module.facts.free.includes("document");

export class NameDecisions {
  readonly schedule: Schedule;
  /** The first reason for which each name stays global. */
  readonly needs = new Map<string, GlobalObstacle>();
  readonly conversions: GlobalConversion[] = [];
  readonly #providers = new Map<string, Injection[]>();
  readonly #uses = new Map<string, GlobalUse[]>();
  readonly #accesses = memoize((_module: Module) => new Map<Target, AccessResult>());

  /** `staying` are the injections that are left as they are. */
  constructor(
    readonly context: GlobalsContext,
    readonly found: GlobalReferences,
    injections: readonly Injection[],
    readonly staying: ReadonlySet<Injection>,
  ) {
    this.schedule = new Schedule(context.graph);
    for (const injection of injections)
      for (const name of injection.copies.keys()) append(this.#providers, name, injection);
    for (const use of [...found.uses.values()].flat()) {
      append(this.#uses, `${use.name} ${use.module.path}`, use);
      if (!use.isLater) this.schedule.noteEagerUser(use.module);
    }
    for (const [name, each] of this.#providers) this.#decide(name, each);
  }

  usesIn({ path }: Module, name: string): readonly GlobalUse[] {
    return this.#uses.get(`${name} ${path}`) ?? [];
  }

  #need(name: string, reason: GlobalObstacle["reason"], cause?: Place, details?: GlobalObstacle["details"]): undefined {
    const user = cause && this.context.show(cause.path);
    if (!this.needs.has(name)) this.needs.set(name, { reason, cause, details: { name, user, ...details } });
  }

  /** Notes who needs a name besides its plain uses. Returns whether those uses still read what was injected. */
  #holdsItsCopy(name: string, injections: readonly Injection[]): boolean {
    const { context, found } = this;
    const { words, hasPages } = unparsedNamesOf(context.graph);
    const uses = found.uses.get(name) ?? [];
    const computed = found.computed.filter((access) => mayAccess(access, name));
    const word = isBindable(name) ? words.get(name) : undefined;
    const write = uses.find(({ role }) => role === "write") ?? computed.find(({ writes }) => writes);
    const written = write ? write.module.at(write) : word?.writes ? word.place : undefined;
    const inBrowser = hasPages || injections.some(isForBrowser);
    const isPlatform = isGlobalIn(["builtin", "nodeBuiltin", ...(inBrowser ? ["browser"] : [])], name);
    const rival = injections.find((injection) => this.staying.has(injection));
    const lookup = uses.find(({ form }) => form === "indirect") ?? computed[0];
    const looked = lookup ? lookup.module.at(lookup) : found.loose.get(name);

    if (written) this.#need(name, "assigned", written);
    if (isPlatform) this.#need(name, "platform-global");
    if (rival && uses[0]) this.#need(name, "unclear-order", uses[0].module.at(uses[0]));
    if (word) this.#need(name, "used-by-text", word.place);
    if (looked) this.#need(name, "read-indirectly", looked);
    if (context.options.keepGlobal?.includes(name)) this.#need(name, "kept-global");
    return !written && !isPlatform && !rival;
  }

  #isSameExport(name: string, injections: readonly Injection[]): boolean {
    const { graph } = this.context;
    const [first, ...others] = injections.map((injection) => {
      const { source, imported } = injection.copies.get(name) as InjectedCopy;
      const target = targetOfSource(graph, injection, source);
      const lookup = target.kind === "module" ? graph.lookUp(target, imported) : undefined;
      return { target, imported, origin: lookup?.kind === "found" ? lookup.origin : undefined };
    });
    return others.every(
      ({ target, imported, origin }) =>
        (target === first?.target && imported === first.imported) ||
        (origin && first?.origin && isSameOrigin(origin, first.origin)),
    );
  }

  /** The injection whose copy a use reads. A plain read throws unless one has run, so one is assumed to have. */
  #providerOf(use: In<GlobalUse>, injections: readonly Injection[]): Injection | undefined {
    const prefer = (among: readonly Injection[]) =>
      among.findLast(({ module }) => module === use.module) ?? among.at(-1);
    if (!use.isTolerant && this.#isSameExport(use.name, injections)) return prefer(injections);
    // A runner may load all test files into one process, where the hook of one overwrites the globals of another.
    if (injections.some(({ hook }) => hook)) return undefined;
    const seen = this.schedule.seenBy(use.module, use, injections);
    const ran = injections.filter((injection) => seen.has(injection));
    return (use.isTolerant && seen.has(undefined)) || !this.#isSameExport(use.name, ran) ? undefined : prefer(ran);
  }

  /** A function that gets the global object as `this` needs whatever it reads there. Returns whether the call does. */
  #needsReceiver(use: In<GlobalUse>, { module, copies }: Injection): boolean {
    const { graph } = this.context;
    const { source, imported } = copies.get(use.name) as InjectedCopy;
    const need = use.role === "call" && graph.readsReceiver(module, requestOf(module, source), [imported]);
    if (!need) return false;
    const home = need.cause && graph.fileAt(need.cause.path);
    const isSloppy =
      home?.kind === "module" && home.facts.syntax !== "esm" && !home.facts.directives.includes("use strict");
    if (use.form === "free" && !isSloppy) return false;
    const reached = home?.kind === "module" ? home.read(receiverUsesOf) : undefined;
    for (const name of this.#providers.keys())
      if (reached && mayReach(reached, name)) this.#need(name, "reads-this", use.module.at(use));
    return use.form === "member";
  }

  #accessFor(module: Module, injection: Injection, copy: InjectedCopy): AccessResult {
    const known = this.#accesses(module);
    const target = targetOfSource(this.context.graph, injection, copy.source);
    if (!known.has(target)) known.set(target, findAccess(this.context, this.schedule, module, injection, copy));
    return known.get(target) as AccessResult;
  }

  #convert(use: In<GlobalUse>, injections: readonly Injection[]): GlobalConversion | undefined {
    const { context } = this;
    const { graph } = context;
    const { module, name } = use;
    const place = module.at(use);
    const shadow = injectionsIn(graph, module).find(
      ({ region, copies, unlisted }) => region && isInside([region], use) && (unlisted || copies.has(name)),
    );
    const isDeclaredHere = this.found.declarations
      .get(name)
      ?.some((each) => each.module === module && each.isLocal && each.isShared);
    if (!context.canEdit(module, use)) return this.#need(name, "outside-user", place);
    if (isClassicScript(context, module)) return this.#need(name, "classic-script", place);
    const injection = shadow ? undefined : this.#providerOf(use, injections);
    if (!injection) return this.#need(name, "unclear-order", shadow ? placeOf(shadow) : place);
    const copy = injection.copies.get(name) as InjectedCopy;
    const { source, imported } = copy;
    const details = { specifier: quoted(source) };
    const mutation = changeTo(graph, injection.module, copy);
    if (mutation) return this.#need(name, "may-change", mutation.cause ?? place, { user: context.show(module.path) });
    if (this.#needsReceiver(use, injection)) return this.#need(name, "reads-this", place);
    if (isDeclaredHere) return this.#need(name, "cannot-import", place, details);

    const request = requestOf(module, source);
    const isDeclaredAtTop = request.declarator
      ? request.declarator.scope.start === 0
      : source.kind === "import" || injection.isTopLevel;
    // An earlier injection may have served a use that runs before this one's `require`.
    const isSet = source.kind === "import" || injections.length === 1 || (!use.isLater && injection.end <= use.start);
    const isInScope = injection.module === module && isDeclaredAtTop && isSet && !injection.chain;
    if (isInScope && source.kind !== "dynamic") return { use, injection };
    const access = this.#accessFor(module, injection, copy);
    if (typeof access === "string") return isInScope ? { use, injection } : this.#need(name, access, place, details);
    const mock = graph.mockLacking(module, access.request, imported);
    if (mock) return this.#need(name, "cannot-import", mock, details);
    // A name that Node's lexer does not see is read from the default import, which makes that the receiver.
    const isHidden = graph.memberOf(module, access.request, imported).status !== "present";
    if (isHidden && use.role === "call" && graph.readsReceiver(module, access.request, [imported]))
      return this.#need(name, "reads-this", place);
    return { use, injection, access };
  }

  #decide(name: string, injections: readonly Injection[]): void {
    // Even a name that stays global may be a function that reads its neighbours through `this`.
    const uses = this.found.uses.get(name) ?? [];
    for (const use of uses) for (const injection of injections) this.#needsReceiver(use, injection);
    if (injections.every((injection) => this.staying.has(injection)) || !this.#holdsItsCopy(name, injections)) return;
    const plain = uses.filter(({ form, role }) => form !== "indirect" && !isErased(role));
    for (const each of plain.flatMap((use) => this.#convert(use, injections) ?? [])) this.conversions.push(each);
  }
}
