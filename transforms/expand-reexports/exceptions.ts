// `--except FILE:NAME`
import { resolve } from "node:path";
import type { Explorer, Module, Place, Route, Target } from "../../src/sdk/index.js";
import { InputError, perRound } from "../../src/sdk/index.js";
import type { Expanding } from "./options.js";
import { type Brought, supplyOf } from "./star-names.js";

/** The target that a file or a package's specifier stands for, and whether it has the name. */
function find(graph: Explorer, source: string, name: string): { target: Target; hasName: boolean } | undefined {
  const file = graph.modules.get(resolve(graph.options.cwd, source));
  if (file) {
    const { names, open } = graph.namesOf(file);
    return { target: file, hasName: names.has(name) || open !== undefined };
  }
  for (const module of source.startsWith(".") ? [] : graph.modules.values()) {
    const request = module.facts.requests.find(({ specifier }) => specifier === source);
    if (!request) continue;
    const { brought, obstacle } = supplyOf(graph, module, request);
    const isOpen = obstacle?.reason.startsWith("open-") ?? false;
    return { target: graph.targetOf(module, request), hasName: isOpen || brought.some((each) => each.name === name) };
  }
  return undefined;
}

/** For each excepted name, the targets that it is dropped from. It is checked against them, which no run changes. */
export const exceptionsOf = perRound(({ graph, options }: Expanding) => {
  const exceptions = new Map<string, Set<Target>>();
  for (const text of options.except ?? []) {
    const [, source, name] = /^(.+):([^:]+)$/.exec(text) ?? [];
    if (!source || !name) throw new InputError(`--except ${text}: expected FILE:NAME, as in src/left.js:clash`);
    const found = find(graph, source, name);
    if (!found)
      throw new InputError(
        `--except ${text}: ${source} is neither a module of the project nor a package that it imports`,
      );
    if (name === "default") throw new InputError(`--except ${text}: a star never passes on \`default\``);
    if (!found.hasName) throw new InputError(`--except ${text}: ${source} does not export \`${name}\``);
    exceptions.set(name, (exceptions.get(name) ?? new Set<Target>()).add(found.target));
  }
  return exceptions;
});

/** Whether the name comes from, or by way of, a target that it is dropped from. */
export function isExcepted(context: Expanding, module: Module, { star, name, route }: Brought): boolean {
  const { graph } = context;
  const targets = exceptionsOf(context).get(name);
  if (!targets) return false;
  if (targets.has(graph.targetOf(module, star))) return true;
  for (let at: Route | undefined = route; at?.step; at = at.next) {
    if (at.step.imported === name && targets.has(graph.targetOf(at.module, at.step.request))) return true;
  }
  return false;
}

/** Code that asks a module for a name, directly or through further stars. */
export function userOf(graph: Explorer, module: Module, name: string): Place | undefined {
  const { references, accesses } = graph.referencesTo(module, name);
  const [reference, access] = [references[0], accesses[0]];
  return reference?.module.at(reference.binding) ?? access?.module.at(access.use);
}
