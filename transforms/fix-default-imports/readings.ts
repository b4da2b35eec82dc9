// What a broken binding may have meant.
import type { Binding, ExportedValue } from "../../src/sdk/index.js";
import { isRequire, listsPackage, membersReadBy, NAMESPACE, topLevelNamesOf } from "../../src/sdk/index.js";
import { exportedNamesOf, isNamedLikeFile, isNear } from "./candidates.js";
import { wrappedNamesOf } from "./facts/exported-object.js";
import { absenceOf, has, hasMarker, hasWholeDefault, type Linkage } from "./linkage.js";
import { isEnumeration, isInvocation, suits } from "./usage.js";

/** An export (or `NAMESPACE`), and the members to read from it. */
export type ImportReading = readonly [imported: string, ...members: string[]];

const isCallable = (exported?: ExportedValue): boolean => exported?.kind === "function" || exported?.kind === "class";

/** What the module's author thinks of as its default, and how this request reaches it. */
export function mainExportOf(linkage: Linkage): { reading: ImportReading; exported: ExportedValue } | undefined {
  const { graph, module, request, target, interop } = linkage;
  const { lacksInteropHelpers } = module.runtime;
  let reading: ImportReading | undefined = ["default"];
  if (target.facts.commonjs && !hasMarker(linkage)) {
    const exported = graph.exportedValueOf(target, NAMESPACE) as ExportedValue;
    if (isRequire(request)) return { reading: [NAMESPACE], exported };
    return lacksInteropHelpers ? undefined : { reading, exported };
  }
  if (hasWholeDefault(linkage)) reading = interop === "node" ? ["default", "default"] : undefined;
  const exported = reading && graph.exportedValueOf(target, "default");
  return reading && exported && { reading, exported };
}

/** Whether a default export is the value that `name` stands for. */
function isThatValue(linkage: Linkage, { uses }: Binding, name: string, exported: ExportedValue): boolean {
  const { graph, module, target, request } = linkage;
  if (!suits(module, uses, exported)) return false;
  if (exported.name === name) return true;
  const keys = graph.keysOf(exported);
  const others = exportedNamesOf(linkage);
  if ([...others, ...keys].some((other) => isNear(name, other))) return false;
  // If the module has a variable of that name, its `export` was probably forgotten, unless the default wraps it.
  const isDeclared = topLevelNamesOf(exported.module.facts).includes(name);
  if (isDeclared && !exported.module.read(wrappedNamesOf).includes(name)) return false;
  const members = membersReadBy(uses);
  const hasMembers = members.every((member) => keys.includes(member));
  if (isNamedLikeFile(name, target)) return exported.kind !== "object" || hasMembers;

  // Last, the default may be anonymous and the only export. Then the uses must fit its kind of value.
  const lacking = request.bindings.filter(({ imported }) => imported === "default" || absenceOf(linkage, imported));
  if (exported.name !== undefined || lacking.length > 1 || others.some((other) => !keys.includes(other))) return false;
  if (exported.kind === "object") return members.length > 0 && hasMembers;
  return isCallable(exported) && keys.length === 0 && uses.some((use) => isInvocation(module, use));
}

/** For `import { a }` where there is no `a`. */
export function readingsOfName(linkage: Linkage, binding: Binding): ImportReading[] {
  const name = binding.imported;
  const main = mainExportOf(linkage);
  if (!main) return [];
  const { reading, exported } = main;
  return [
    ...(isThatValue(linkage, binding, name, exported) ? [reading] : []),
    ...(linkage.graph.keysOf(exported).includes(name) ? [[...reading, name] as const] : []),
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

/** The named exports that a namespace import, or the import of a missing default, may have meant. */
export function namedReadings(linkage: Linkage, { local, uses }: Binding): ImportReading[] {
  const { graph, module, target } = linkage;
  const names = exportedNamesOf(linkage);
  const fits = (name: string) =>
    has(linkage, name) && suits(module, uses, graph.exportedValueOf(target, name) ?? { kind: "unknown" });
  const alike = names.filter((name) => (local === "default" ? isNamedLikeFile(name, target) : name === local));
  // The only export is what is called or used as a type, whatever its name.
  const isOneThing = uses.some((use) => isInvocation(module, use) || use.role === "type");
  const meant = alike.length === 0 && names.length === 1 && isOneThing ? names : alike;
  return meant.filter(fits).map((name) => [name]);
}

/** For `import a` where there is no default. */
export function readingsOfDefault(linkage: Linkage, binding: Binding): ImportReading[] {
  const { graph, module, request, target } = linkage;
  const { uses } = binding;
  const named = namedReadings(linkage, binding);
  // `require("m").default` is how a compiler spells `module.exports`.
  if (isRequire(request) && target.facts.commonjs && !hasMarker(linkage)) {
    const exported = graph.exportedValueOf(target, NAMESPACE) as ExportedValue;
    if (exported.kind !== "object" || exported.name === binding.local) return [[NAMESPACE]];
  }
  const members = membersReadBy(uses);
  const isUsedAsNamespace =
    members.length > 0
      ? members.every((member) => has(linkage, member))
      : named.length === 0 &&
        uses.some((use) => isEnumeration(module, use)) &&
        exportedNamesOf(linkage)
          .map((name) => graph.exportedValueOf(target, name))
          .every((exported) => isCallable(exported) || exported?.kind === "primitive");
  const misfits = uses.some((use) => isInvocation(module, use) || use.role === "type" || use.member?.role === "write");
  return isUsedAsNamespace && !misfits ? [...named, [NAMESPACE]] : named;
}
