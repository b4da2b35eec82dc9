// What the computed specifiers and globs that could match a module may do with one of its exports.
//
//   (await import(`./formats/${name}.js`)).parse     // asks for `parse`, and for nothing else
//   Object.keys(require(`./commands/${name}`))       // lists every export
//   require(process.argv[2])                         // could mean any file
//
// The last kind is in most projects, and is nearly always for a manifest or a file of the user's. It is taken to mean
// one of the project's modules only if nothing else explains what that module is for, or if it asks for the very name.
import { tracedUsesOfPatterns } from "../../facts/imports/traced-uses.js";
import { membersReadBy, picksMembers } from "../../facts/scope/roles.js";
import type { Pattern, Use } from "../../facts/types.js";
import { type Graph, perKey } from "../graph.js";
import type { Module, Place } from "../module.js";
import { importersOf } from "./importers.js";
import { modulesMatching, patternMatching } from "./patterns.js";
import { isTest } from "./test-loads.js";

export interface PatternUser {
  place: Place;
  /** It may list the module's exports, and so would notice one more. Otherwise it only asks for them by name. */
  mayList: boolean;
}

const matchesOf = perKey((graph, module: Module) =>
  module.facts.patterns.map((pattern) => ({ pattern, matches: new Set(modulesMatching(graph, module, pattern)) })),
);

const isImported = (graph: Graph, target: Module): boolean =>
  importersOf(graph, target).some(({ module }) => !isTest(graph, module));

const isExplained = (graph: Graph, target: Module): boolean =>
  isImported(graph, target) ||
  graph.project.exposureOf(target.path) !== undefined ||
  graph.project.isGivenUp(target.path);

function userAt(graph: Graph, module: Module, pattern: Pattern, target: Module, name: string): PatternUser | undefined {
  const { uses = [], isRequire = false } = module.read(tracedUsesOfPatterns).get(pattern.start) ?? {};
  const place = module.at(pattern);
  const isOpen = pattern.prefix === "";
  const isUnnamed = (use: Use) =>
    !picksMembers(use) && use.role !== "link" && (!use.takesDefault || name === "default");
  const needsCompiler = isRequire && module.facts.syntax !== "esm" && target.facts.syntax === "esm";
  const unnamed = isOpen && (needsCompiler || isExplained(graph, target)) ? [] : uses.filter(isUnnamed);
  // A module that only the pattern loads is likely one of a folder of plug-ins, whose exports are registered one by one.
  const isPlugIn = !isOpen && !isImported(graph, target);
  const mayList = unnamed.some(
    ({ role, takesDefault }) => role === "inspect" || (isPlugIn && role !== "computed" && !takesDefault),
  );
  return unnamed.length > 0 || membersReadBy(uses).includes(name) ? { place, mayList } : undefined;
}

/** The computed specifiers and globs that may load a module and take this name from it. */
export function patternUsersOf(graph: Graph, target: Module, name: string): PatternUser[] {
  const modules = patternMatching(graph, target) ? [...graph.modules.values()] : [];
  return modules
    .filter(({ facts }) => facts.patterns.length > 0)
    .flatMap((module) =>
      matchesOf(graph, module).flatMap(
        ({ pattern, matches }) => (matches.has(target) && userAt(graph, module, pattern, target, name)) || [],
      ),
    );
}
