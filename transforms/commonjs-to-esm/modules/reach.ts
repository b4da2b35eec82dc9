// The code of a cycle that runs while one of its modules loads, followed through the functions that it calls.
import { declaredBy, type Explorer, entryOf, type Module, memoize, type Request } from "../../../src/sdk/index.js";
import { type PartMention, type SourcePart, sourcePartsOf } from "../facts/mentions.js";

/** A use of what a request gave. */
export interface RequestUse {
  module: Module;
  request: Request;
  mention: PartMention;
}

/**
 * `possible` takes any function that a call is given, or that a called one mentions, to run. `evident` follows only
 * calls by name.
 */
export type Certainty = "possible" | "evident";

export class Reach {
  readonly #getters: ReadonlySet<string>;
  readonly #exportNames = memoize((module: Module) => this.#namesOfExports(module));
  readonly #partsByRoot = memoize((module: Module) => {
    const byRoot = new Map<string, { member: string | undefined; part: SourcePart }[]>();
    for (const part of module.read(sourcePartsOf).parts) {
      for (const [root = "", member] of part.defines.map((name) => name.split(".")))
        byRoot.set(root, [...(byRoot.get(root) ?? []), { member, part }]);
    }
    return byRoot;
  });

  constructor(
    readonly graph: Explorer,
    readonly cycle: ReadonlySet<Module>,
  ) {
    this.#getters = new Set([...cycle].flatMap((module) => module.read(sourcePartsOf).getters));
  }

  /** The uses of requests, in any module of the cycle, that happen while the code of `start` runs. */
  usesDuring(start: Module, certainty: Certainty): RequestUse[] {
    return this.mentionsDuring(start, certainty).flatMap(({ module, mention }) => {
      const request = typeof mention.root === "number" ? module.facts.requests[mention.root] : undefined;
      return request ? { module, request, mention } : [];
    });
  }

  /** All that is mentioned by the code of `start` before an offset, and by the functions that this runs. */
  mentionsDuring(start: Module, certainty: Certainty, until = start.text.length): Omit<RequestUse, "request">[] {
    const uses: Omit<RequestUse, "request">[] = [];
    const running = new Map<SourcePart, Module>();
    const visit = (module: Module, mention: PartMention, runs: boolean) => {
      const request = typeof mention.root === "number" ? module.facts.requests[mention.root] : undefined;
      uses.push({ module, mention });
      const home = request ? this.graph.openTargetOf(module, request) : module;
      if (!runs || !home || !this.cycle.has(home)) return;
      const root = request ? "exports" : String(mention.root);
      for (const part of this.#partsNamed(home, root, mention.member, certainty)) running.set(part, home);
      // The member may be passed on from another module, as by `module.exports = require("./a")`.
      const origin = request && mention.member ? declaredBy(this.graph.lookUp(home, mention.member)) : undefined;
      if (!origin || origin.module === home || !this.cycle.has(origin.module)) return;
      for (const part of this.#partsNamed(origin.module, "exports", entryOf(origin).name, certainty))
        running.set(part, origin.module);
    };

    for (const mention of start.read(sourcePartsOf).parts.flatMap(({ mentions }) => mentions)) {
      if (mention.start >= until) continue;
      const mayRun = mention.mayRunAtLoad || (mention.depth === 0 && this.#getters.has(mention.member ?? ""));
      if (certainty === "possible" ? mayRun || mention.depth === 0 : mention.depth === 0)
        visit(start, mention, certainty === "possible" ? mayRun : mention.isCalled);
    }
    for (const [part, module] of running) {
      for (const mention of part.mentions) {
        // At depth 0 it is the value itself, as in `exports.a = a`.
        if (certainty === "possible") visit(module, mention, true);
        else if (mention.depth <= 1)
          visit(module, mention, mention.depth === 0 ? !mention.mayRunAtLoad : mention.isCalled);
      }
    }
    return uses;
  }

  /** `exports`, and the variables that hold the same object: `module.exports = api`, `var self = exports`. */
  #namesOfExports(module: Module): string[] {
    const { parts } = module.read(sourcePartsOf);
    const wholesIn = ({ mentions }: SourcePart) =>
      mentions
        .filter((each) => each.depth === 0 && !each.mayRunAtLoad && each.member === undefined)
        .map(({ root }) => String(root));
    const holders = parts.filter((part) => part.defines.includes("exports") || wholesIn(part).includes("exports"));
    return [...new Set(["exports", ...holders.flatMap((part) => [...part.defines, ...wholesIn(part)])])];
  }

  #partsNamed(module: Module, root: string, member: string | undefined, certainty: Certainty): SourcePart[] {
    if (root === "exports" && module.facts.exports.length > 0)
      return certainty === "possible" ? module.read(sourcePartsOf).parts : [];
    const exported = this.#exportNames(module);
    const all = (exported.includes(root) ? exported : [root]).flatMap(
      (name) => this.#partsByRoot(module).get(name) ?? [],
    );
    if (certainty === "evident") return all.filter((each) => each.member === member).map(({ part }) => part);
    const named = all.filter((each) => member === undefined || (each.member ?? member) === member);
    // A method can reach its siblings through `this`.
    return (named.some(({ part }) => part.usesThis) ? all : named).map(({ part }) => part);
  }
}
