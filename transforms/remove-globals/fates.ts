// What becomes of each injected name: which uses get a binding, and who still needs the global.

import type { Module, Place, Target } from "../../src/sdk/index.js";
import { append, isBindable, isErased, isGlobalIn, isSameOrigin, memoize } from "../../src/sdk/index.js";
import type { AccessResult } from "./access.js";
import { findAccess, type GlobalAccess } from "./access.js";
import type { GlobalUse } from "./facts/free-use.js";
import { mayAccess } from "./facts/global-trail.js";
import { receiverUsesOf } from "./facts/global-uses.js";
import type { InjectedCopy } from "./facts/injections/types.js";
import { changeTo } from "./hacks.js";
import type { Injection } from "./injection.js";
import { isInside, placeOf, quoted, requestOf, targetOfSource } from "./injection.js";
import { injectionsIn } from "./injections.js";
import type { Run } from "./options.js";
import type { GlobalObstacle } from "./reasons.js";
import { Schedule } from "./schedule.js";
import { type In, isClassicScript, type Survey } from "./survey.js";
import { unparsedNamesOf } from "./unparsed-names.js";

/** A use that gets a binding. Without `access`, that is declared where the hack's own file has the source. */
export interface GlobalConversion {
  use: In<GlobalUse>;
  hack: Injection;
  access?: GlobalAccess;
}

const mayReach = ({ uses, computed, escapes }: ReturnType<typeof receiverUsesOf>, name: string): boolean =>
  escapes.length > 0 || uses.some((use) => use.name === name) || computed.some((access) => mayAccess(access, name));

export class Fates {
  readonly schedule: Schedule;
  /** The first reason for which each name stays global. */
  readonly needs = new Map<string, GlobalObstacle>();
  readonly conversions: GlobalConversion[] = [];
  readonly #providers = new Map<string, Injection[]>();
  readonly #uses = new Map<string, GlobalUse[]>();
  readonly #accesses = memoize((_module: Module) => new Map<Target, AccessResult>());

  /** `staying` are the hacks that are left as they are. */
  constructor(
    readonly run: Run,
    readonly found: Survey,
    hacks: readonly Injection[],
    readonly staying: ReadonlySet<Injection>,
  ) {
    this.schedule = new Schedule(run.graph);
    for (const hack of hacks) for (const name of hack.copies.keys()) append(this.#providers, name, hack);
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
    if (!this.needs.has(name))
      this.needs.set(name, { reason, cause, details: { name, user: cause && this.run.show(cause.path), ...details } });
  }

  /** Notes who needs a name besides its plain uses. Returns whether those uses still read what was injected. */
  #holdsItsCopy(name: string, hacks: readonly Injection[]): boolean {
    const { run, found } = this;
    const { words, hasPages } = unparsedNamesOf(run.graph);
    const uses = found.uses.get(name) ?? [];
    const computed = found.computed.filter((access) => mayAccess(access, name));
    const word = isBindable(name) ? words.get(name) : undefined;
    const write = uses.find(({ role }) => role === "write") ?? computed.find(({ writes }) => writes);
    const written = write ? write.module.at(write) : word?.writes ? word.place : undefined;
    const inBrowser =
      hasPages ||
      hacks.some(({ holder, module }) => /^(?:window|self)$/.test(holder) || module.facts.free.includes("document"));
    const isPlatform = isGlobalIn(["builtin", "nodeBuiltin", ...(inBrowser ? ["browser"] : [])], name);
    const rival = hacks.find((hack) => this.staying.has(hack));
    const lookup = uses.find(({ form }) => form === "indirect") ?? computed[0];
    const looked = lookup ? lookup.module.at(lookup) : found.loose.get(name);

    if (written) this.#need(name, "assigned", written);
    if (isPlatform) this.#need(name, "platform-global");
    if (rival && uses[0]) this.#need(name, "unclear-order", uses[0].module.at(uses[0]));
    if (word) this.#need(name, "used-by-text", word.place);
    if (looked) this.#need(name, "read-indirectly", looked);
    if (run.options.keepGlobal?.includes(name)) this.#need(name, "kept-global");
    return !written && !isPlatform && !rival;
  }

  #isSameExport(name: string, hacks: readonly Injection[]): boolean {
    const { graph } = this.run;
    const [first, ...others] = hacks.map((hack) => {
      const { source, imported } = hack.copies.get(name) as InjectedCopy;
      const target = targetOfSource(graph, hack, source);
      const lookup = target.kind === "module" ? graph.lookUp(target, imported) : undefined;
      return { target, imported, origin: lookup?.kind === "found" ? lookup.origin : undefined };
    });
    return others.every(
      ({ target, imported, origin }) =>
        (target === first?.target && imported === first.imported) ||
        (origin && first?.origin && isSameOrigin(origin, first.origin)),
    );
  }

  /** The hack whose copy a use reads. A plain read throws before any has run, so a working program does none then. */
  #providerOf(use: In<GlobalUse>, hacks: readonly Injection[]): Injection | undefined {
    const prefer = (among: readonly Injection[]) =>
      among.findLast(({ module }) => module === use.module) ?? among.at(-1);
    if (!use.isTolerant && this.#isSameExport(use.name, hacks)) return prefer(hacks);
    const seen = this.schedule.seenBy(use.module, use, hacks);
    const ran = hacks.filter((hack) => seen.has(hack));
    return (use.isTolerant && seen.has(undefined)) || !this.#isSameExport(use.name, ran) ? undefined : prefer(ran);
  }

  /** A function that gets the global object as `this` needs whatever it reads there. Returns whether the call does. */
  #needsReceiver(use: In<GlobalUse>, hack: Injection, { source, imported }: InjectedCopy): boolean {
    const { graph } = this.run;
    const need = use.role === "call" && graph.readsReceiver(hack.module, requestOf(hack.module, source), [imported]);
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

  #accessFor(module: Module, hack: Injection, copy: InjectedCopy): AccessResult {
    const known = this.#accesses(module);
    const target = targetOfSource(this.run.graph, hack, copy.source);
    if (!known.has(target)) known.set(target, findAccess(this.run, this.schedule, module, hack, copy));
    return known.get(target) as AccessResult;
  }

  #convert(use: In<GlobalUse>, hacks: readonly Injection[]): GlobalConversion | undefined {
    const { run } = this;
    const { graph } = run;
    const { module, name } = use;
    const place = module.at(use);
    const shadow = injectionsIn(graph, module).find(
      ({ region, copies, doubt }) => region && isInside([region], use) && (doubt || copies.has(name)),
    );
    const isDeclaredHere = this.found.declarations
      .get(name)
      ?.some((each) => each.module === module && each.isLocal && each.isShared);
    if (!run.canEdit(module, use)) return this.#need(name, "outside-user", place);
    if (isClassicScript(run, module)) return this.#need(name, "classic-script", place);
    const hack = shadow ? undefined : this.#providerOf(use, hacks);
    if (!hack) return this.#need(name, "unclear-order", shadow ? placeOf(shadow) : place);
    const copy = hack.copies.get(name) as InjectedCopy;
    const { source, imported } = copy;
    const details = { specifier: quoted(source) };
    const mutation = changeTo(graph, hack.module, copy);
    if (mutation) return this.#need(name, "may-change", mutation.cause ?? place, { user: run.show(module.path) });
    if (this.#needsReceiver(use, hack, copy)) return this.#need(name, "reads-this", place);
    if (isDeclaredHere) return this.#need(name, "cannot-import", place, details);

    const request = requestOf(module, source);
    const isDeclaredAtTop = request.declarator
      ? request.declarator.scope.start === 0
      : source.kind === "import" || hack.isTopLevel;
    // An earlier hack may have served a use that runs before this one's `require`.
    const isSet = source.kind === "import" || hacks.length === 1 || (!use.isLater && hack.end <= use.start);
    const isAtHand = hack.module === module && isDeclaredAtTop && isSet && !hack.chain;
    if (isAtHand && source.kind !== "dynamic") return { use, hack };
    const access = this.#accessFor(module, hack, copy);
    if (typeof access === "string") return isAtHand ? { use, hack } : this.#need(name, access, place, details);
    // A name that Node's lexer does not see is read from the default import, which makes that the receiver.
    const isHidden = graph.memberOf(module, access.request, imported).status !== "present";
    if (isHidden && use.role === "call" && graph.readsReceiver(module, access.request, [imported]))
      return this.#need(name, "reads-this", place);
    return { use, hack, access };
  }

  #decide(name: string, hacks: readonly Injection[]): void {
    // Even a name that stays global may be a function that reads its neighbours through `this`.
    for (const use of this.found.uses.get(name) ?? [])
      for (const hack of hacks) this.#needsReceiver(use, hack, hack.copies.get(name) as InjectedCopy);
    if (hacks.every((hack) => this.staying.has(hack)) || !this.#holdsItsCopy(name, hacks)) return;
    const uses = (this.found.uses.get(name) ?? []).filter(({ form, role }) => form !== "indirect" && !isErased(role));
    for (const conversion of uses.flatMap((use) => this.#convert(use, hacks) ?? [])) this.conversions.push(conversion);
  }
}
