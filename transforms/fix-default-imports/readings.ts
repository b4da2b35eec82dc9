// What a broken binding may have meant.
import type { Binding, ExportedValue } from "../../src/sdk/index.js";
import { isRequire, listsPackage, membersReadBy, NAMESPACE, topLevelNamesOf } from "../../src/sdk/index.js";
import { exportedNamesOf, isNamedLikeFile, isNear } from "./candidates.js";
import { absenceOf, has, hasMarker, hasWholeDefault, type Linkage } from "./link.js";
import { isEnumeration, isInvocation, suits } from "./usage.js";

/** An export (or `NAMESPACE`), and the members to read from it. */
export type ImportReading = readonly [imported: string, ...members: string[]];

/** What the module's author thinks of as its default, and how this request reaches it. */
export function mainExportOf(link: Linkage): { reading: ImportReading; exported: ExportedValue } | undefined {
  const { graph, module, request, target, interop } = link;
  const { lacksInteropHelpers } = module.runtime;
  let reading: ImportReading | undefined = ["default"];
  if (target.facts.commonjs && !hasMarker(link)) {
    const exported = graph.exportedValueOf(target, NAMESPACE) as ExportedValue;
    if (isRequire(request)) return { reading: [NAMESPACE], exported };
    return lacksInteropHelpers ? undefined : { reading, exported };
  }
  if (hasWholeDefault(link)) reading = interop === "node" ? ["default", "default"] : undefined;
  const exported = reading && graph.exportedValueOf(target, "default");
  return reading && exported && { reading, exported };
}

/** Whether a default export is the value that `name` stands for. */
function isThatValue(link: Linkage, { uses }: Binding, name: string, exported: ExportedValue): boolean {
  const { graph, module, target, request } = link;
  if (!suits(module, uses, exported)) return false;
  if (exported.name === name) return true;
  const keys = graph.keysOf(exported);
  const others = exportedNamesOf(link);
  if ([...others, ...keys].some((other) => isNear(name, other))) return false;
  // A variable of that name which the default does not wrap lacks its own `export`.
  const isDeclared = topLevelNamesOf(exported.module.facts).includes(name);
  if (isDeclared && !exported.source.includes(`(${name}`)) return false;
  const members = membersReadBy(uses);
  const hasMembers = members.every((member) => keys.includes(member));
  if (isNamedLikeFile(name, target)) return exported.kind !== "object" || hasMembers;

  // An anonymous default that is all there is, used as what it is.
  const lacking = request.bindings.filter(({ imported }) => imported === "default" || absenceOf(link, imported));
  if (exported.name !== undefined || lacking.length > 1 || others.some((other) => !keys.includes(other))) return false;
  if (exported.kind === "object") return members.length > 0 && hasMembers;
  return /function|class/.test(exported.kind) && keys.length === 0 && uses.some((use) => isInvocation(module, use));
}

/** For `import { a }` where there is no `a`. */
export function readingsOfName(link: Linkage, binding: Binding): ImportReading[] {
  const name = binding.imported;
  const main = mainExportOf(link);
  if (!main) return [];
  const { reading, exported } = main;
  return [
    ...(isThatValue(link, binding, name, exported) ? [reading] : []),
    ...(link.graph.keysOf(exported).includes(name) ? [[...reading, name] as const] : []),
  ];
}

/** Whether `module.exports` has a name that Node's lexer does not see. */
export function isAssigned({ graph, module, request, target }: Linkage, name: string): boolean {
  if (graph.lookUp(target, name).kind === "found" || listsPackage(graph.options.trust, request.specifier)) return true;
  const declarations = graph.declarationsOf(module, request);
  if (declarations && graph.lookUp(declarations, name).kind === "found") return true;
  // `--load` is asked as `require` would see the package.
  const loaded = graph.runtimeExportsOf(module, { ...request, kind: "require" });
  return loaded ? loaded.members.has(name) : graph.spellsKey(target, name);
}

/** The named export that a binding for the whole, or for a missing default, is called after. */
export function namedReadings(link: Linkage, { local, uses }: Binding): ImportReading[] {
  const { graph, module, target } = link;
  const names = exportedNamesOf(link);
  const fits = (name: string) =>
    has(link, name) && suits(module, uses, graph.exportedValueOf(target, name) ?? { kind: "unknown" });
  const alike = names.filter((name) => (local === "default" ? isNamedLikeFile(name, target) : name === local));
  // The only export is what is called or used as a type, whatever its name.
  const isOneThing = uses.some((use) => isInvocation(module, use) || use.role === "type");
  const meant = alike.length === 0 && names.length === 1 && isOneThing ? names : alike;
  return meant.filter(fits).map((name) => [name]);
}

/** For `import a` where there is no default. */
export function readingsOfDefault(link: Linkage, binding: Binding): ImportReading[] {
  const { graph, module, request, target } = link;
  const { uses } = binding;
  const named = namedReadings(link, binding);
  // `require("m").default` is how a compiler spells `module.exports`.
  if (isRequire(request) && target.facts.commonjs && !hasMarker(link)) {
    const exported = graph.exportedValueOf(target, NAMESPACE) as ExportedValue;
    if (exported.kind !== "object" || exported.name === binding.local) return [[NAMESPACE]];
  }
  const members = membersReadBy(uses);
  const isBag =
    members.length > 0
      ? members.every((member) => has(link, member))
      : named.length === 0 &&
        uses.some((use) => isEnumeration(module, use)) &&
        exportedNamesOf(link).every((name) =>
          /function|class|primitive/.test(graph.exportedValueOf(target, name)?.kind ?? ""),
        );
  const misfits = uses.some((use) => isInvocation(module, use) || use.role === "type" || use.member?.role === "write");
  return isBag && !misfits ? [...named, [NAMESPACE]] : named;
}
