// The edits that make a broken binding mean its one reading.

import type { Binding, Copy, Edit, NewBinding, Obstacle, Use } from "../../src/sdk/index.js";
import {
  accessEdits,
  contains,
  finalRole,
  isBindable,
  isCall,
  isErased,
  isObstacle,
  isRelinkable,
  isRequire,
  marksTypes,
  membersUsedBy,
  NAMESPACE,
  nameForModule,
  obstacleToAccess,
  rebind,
  repointAccess,
  repointItem,
  topLevelNamesOf,
} from "../../src/sdk/index.js";
import type { Diagnosis } from "./diagnosis.js";
import { useSitesOf } from "./facts/use-sites.js";
import type { Linkage } from "./linkage.js";
import { hasWholeDefault } from "./linkage.js";
import type { ImportReading } from "./readings.js";
import type { RepairReason } from "./reasons.js";

export interface Repair {
  drop?: Binding;
  add?: NewBinding[];
  edits?: Edit[];
  copy?: Copy;
}

type Outcome = Repair | Obstacle<RepairReason>;

const NEEDS_VARIABLE = { reason: "needs-variable" } as const;

/** The binding for the default that the members of one request are read from. */
export function objectBindingFor({ request, target }: Linkage): NewBinding {
  const stem = nameForModule(target.path);
  const isTaken = request.bindings.some(({ local }) => local === stem);
  const typeOnly = request.bindings.every((binding) => binding.typeOnly);
  return { imported: "default", candidates: [...(isTaken ? [] : [stem]), `${stem}Module`], typeOnly };
}

function needsTypeMark({ graph, module, request }: Linkage, name: string): boolean {
  if (module.facts.language === "js" || isRequire(request)) return false;
  const { isolatedModules } = module.runtime;
  const member = graph.memberOf(module, request, name);
  const isType = member.status === "present" && member.meaning === "type";
  return isType && (marksTypes(module) || (isolatedModules && request.kind === "reexport"));
}

/** The members one by one, or undefined where the object must stay whole. */
function asMembers({ graph, module, request }: Linkage, binding: Binding): Repair | undefined {
  const members = membersUsedBy(module, binding);
  if (request.kind !== "import" || isObstacle(members)) return undefined;
  if ([...members.values()].some((use) => graph.obstacleToImport(module, request, binding.local, use)))
    return undefined;
  const { bindings, edits } = rebind(graph, module, request, binding, members);
  for (const each of bindings) each.typeOnly ||= binding.typeOnly;
  return { drop: binding, add: bindings, edits };
}

function asExport(linkage: Linkage, binding: Binding, imported: string): Outcome {
  const { module, request } = linkage;
  if (!isRelinkable(request)) {
    const edit = repointItem(module, request, binding, imported);
    return edit ? { edits: [edit] } : NEEDS_VARIABLE;
  }
  // The type of `import type a` is its statement's, which the new statement takes over.
  const typeOnly = binding.typeOnly || needsTypeMark(linkage, imported);
  const members = imported === NAMESPACE ? asMembers(linkage, binding) : undefined;
  return members ?? { drop: binding, add: [{ imported, local: binding.local, typeOnly, replaces: binding }] };
}

/** Why `const a = object.a` would not do what reading `object.a` at each use does. */
function obstacleToCopy(
  { graph, module, request }: Linkage,
  reading: ImportReading,
): Obstacle<RepairReason> | undefined {
  const need = graph.readsReceiver(module, request, reading);
  if (need) return { reason: "reads-this", ...need };
  // Destructuring took a copy all along.
  if (request.declarator) return undefined;
  const hazard = graph.copyHazardOf(module, request, reading);
  return hazard && { reason: "may-change", cause: hazard.cause };
}

function asMember(linkage: Linkage, binding: Binding, reading: ImportReading, object: NewBinding): Outcome {
  const { graph, module, request, target } = linkage;
  const { local, uses } = binding;
  const path = reading.slice(1);
  // The member of an object is no type, even if it is a class.
  const isType = uses.some(({ role }) => role === "type") && !target.facts.commonjs;
  if (!isRelinkable(request) || isType) return NEEDS_VARIABLE;
  const obstacle = obstacleToAccess(module, binding, path);
  const isExported = request.kind === "reexport" || uses.some(({ role }) => role === "export");
  const keepsCopy =
    request.declarator && !(uses.some(({ role }) => isCall(role)) && graph.readsReceiver(module, request, reading));
  if (!obstacle && !isExported && !keepsCopy)
    return { drop: binding, add: [object], edits: accessEdits(module, uses, object, path) };

  if (!isBindable(local) || binding.typeOnly) return NEEDS_VARIABLE;
  // The exported name becomes a variable of this module.
  const { facts } = module;
  if (request.kind === "reexport" && (facts.free.includes(local) || topLevelNamesOf(facts).includes(local)))
    return NEEDS_VARIABLE;
  return (
    (keepsCopy ? undefined : obstacleToCopy(linkage, reading)) ?? {
      drop: binding,
      add: [object],
      copy: { local, object, path },
    }
  );
}

/** The binding stays what it is, and the uses that are wrong go one member deeper. */
function withinWhole({ linkage, binding, sound = [] }: Diagnosis, reading: ImportReading): Outcome {
  const { module } = linkage;
  const uses = binding.uses.filter((use) => !sound.includes(use));
  const path = binding.imported === "default" && reading.length > 1 ? reading.slice(1) : reading;
  const isStuck = uses.some(({ role }) => role === "export") || obstacleToAccess(module, { ...binding, uses }, path);
  return isStuck ? NEEDS_VARIABLE : { edits: accessEdits(module, uses, binding.local, path) };
}

export function repairOf(diagnosis: Diagnosis, reading: ImportReading, object: NewBinding): Outcome {
  const { linkage, binding, sound } = diagnosis;
  const { module, request } = linkage;
  if (request.use) {
    const edit = repointAccess(module, request, reading);
    return edit ? { edits: [edit] } : NEEDS_VARIABLE;
  }
  const isWhole = binding.imported === NAMESPACE || (binding.imported === "default" && reading.length > 1);
  const mustStay = reading.length > 1 || (!isRelinkable(request) && request.kind !== "type");
  if (sound?.length || (isWhole && mustStay)) return withinWhole(diagnosis, reading);
  return reading.length > 1 ? asMember(linkage, binding, reading, object) : asExport(linkage, binding, reading[0]);
}

/** If every use fails into a `catch`, the program works today, and a repair would run code that has never run. */
export function swallowedErrorOf({ linkage, binding, sound = [] }: Diagnosis): Obstacle<RepairReason> | undefined {
  const { module, request, interop } = linkage;
  // Node refuses to link a missing name before any `try` begins.
  const isLinked = (request.kind === "import" || request.kind === "reexport") && interop === "node";
  if (isLinked && binding.imported !== NAMESPACE && !(binding.imported === "default" && hasWholeDefault(linkage)))
    return undefined;
  const uses = binding.uses.filter((use) => !sound.includes(use) && !isErased(finalRole(use)));
  const { guarded } = module.read(useSitesOf);
  const isCaught = uses.length > 0 && uses.every((use) => guarded.some((block) => contains(block, use)));
  return isCaught ? { reason: "error-caught", cause: module.at(uses[0] as Use) } : undefined;
}
