import type {
  Binding,
  Change,
  Edit,
  Explorer,
  Module,
  NewBinding,
  NewRequest,
  Report,
  Request,
} from "../../src/sdk/index.js";
import { builtinMembers, copyEdit, defineTransform, isObstacle, isRelinkable, NAMESPACE } from "../../src/sdk/index.js";
import { bindFreeNames } from "./bare.js";
import { diagnose } from "./diagnosis.js";
import { useSitesOf } from "./facts/use-sites.js";
import { describe, findingFor } from "./findings.js";
import { repairJsonImport } from "./json.js";
import { isPlainRequest, linkageOf } from "./linkage.js";
import { options } from "./options.js";
import { type RepairReason, reasons } from "./reasons.js";
import { objectBindingFor, type Repair, repairOf, swallowedErrorOf } from "./repair.js";

type Step = Repair & { binding: Binding; message: string };

/** A request's bindings; `require("m").a` and `import("m").T` count as having one. */
function bindingsOf(module: Module, { kind, use, bindings, typeOnly }: Request): readonly Binding[] {
  if (!use) return bindings;
  const { member } = use;
  if (kind === "path" || (member ? member.role === "write" : kind !== "require" || use.role !== "call")) return [];
  const at = member ?? use;
  const binding = {
    ...at,
    imported: member?.name ?? NAMESPACE,
    // `Card` in `const Card = require("./Card").default`. That takes a parse, and only a broken binding is asked.
    get local() {
      return module.read(useSitesOf).assignedNames.get(at.start) ?? member?.name ?? "default";
    },
    typeOnly,
    braced: false,
    uses: [at],
  };
  return [binding];
}

/** `import { default as a }`, and `import { fs } from "fs"`. */
function plainDefaultOf(graph: Explorer, module: Module, request: Request): Step | undefined {
  const { kind, bindings, specifier } = request;
  if (kind !== "import") return undefined;
  const resolution = graph.resolutionOf(module, request);
  const isBuiltinItself = (name: string) =>
    resolution.kind === "builtin" &&
    resolution.name === `node:${name}` &&
    !module.runtime.lacksInteropHelpers &&
    !builtinMembers(resolution.name).has(name);
  const binding = bindings.find(
    ({ imported, braced }) => braced && (imported === "default" || isBuiltinItself(imported)),
  );
  // A statement can have only one default import, and `import type a` can have no other binding.
  if (!binding || (binding.typeOnly && !(request.typeOnly && bindings.length === 1))) return undefined;
  // Compiled to CommonJS, `export { a }` follows a name in braces, but copies a default import.
  if (
    module.runtime.isCompiledToCommonJs &&
    binding.uses.some(({ role }) => role === "export") &&
    graph.cycleOf(module)
  )
    return undefined;
  const isPlain = ({ imported, braced }: Binding) => imported === "default" && !braced;
  const hasPlain = module.facts.requests.some((each) => each.specifier === specifier && each.bindings.some(isPlain));
  if (hasPlain && binding.imported === "default") return undefined;
  const { local, typeOnly } = binding;
  const add = [{ imported: "default", local, typeOnly, replaces: binding }];
  return { binding, drop: binding, add, message: `\`${local}\` becomes a default import` };
}

function changeOf(graph: Explorer, module: Module, request: Request, steps: readonly Step[]): Change {
  const { specifier, typeOnly, attributes } = request;
  const drop = steps.flatMap((step) => step.drop ?? []);
  const copies = steps.flatMap((step) => step.copy ?? []);
  const bindings = [...new Set(steps.flatMap((step) => step.add ?? []))];
  const edits: Edit[] = steps.flatMap((step) => step.edits ?? []);
  if (isRelinkable(request) && drop.length > 0) {
    const kind = request.kind as NewRequest["kind"];
    const elided = module.runtime.elidesImports && !graph.loads(module, request);
    // `import type a` reads better than `import { type default as a }`, where neither loads the module.
    const isType = elided && bindings.every((each) => each.typeOnly && each.imported === "default");
    const statement = { kind, specifier, typeOnly: typeOnly || isType, attributes, elided };
    // A member is re-exported through a variable, which needs its object imported.
    const isObject = (binding: NewBinding) => kind === "reexport" && binding.local === undefined;
    const add: NewRequest[] = [
      { ...statement, bindings: bindings.filter((binding) => !isObject(binding)) },
      { ...statement, kind: "import", bindings: bindings.filter(isObject) },
    ];
    edits.push({ kind: "relink", module, request, drop, add: add.filter((each) => each.bindings.length > 0) });
  }
  if (copies.length > 0) edits.push(copyEdit(module, request, copies));
  const conversions = steps.map(({ binding, message }) => ({ at: module.at(binding), message }));
  return { kind: "change", conversions, edits, altersInterface: true };
}

function* repair(graph: Explorer, module: Module, request: Request): Iterable<Change | Report<RepairReason>> {
  const steps: Step[] = [];
  let object: NewBinding | undefined;
  let isLeft = false;
  for (const binding of isPlainRequest(request) ? bindingsOf(module, request) : []) {
    const linkage = linkageOf(graph, module, request, binding);
    const diagnosis = linkage && diagnose(linkage, binding);
    if (!diagnosis) continue;
    object ??= objectBindingFor(linkage);
    const reading = diagnosis.readings.length === 1 ? diagnosis.readings[0] : undefined;
    const outcome = reading && (swallowedErrorOf(diagnosis) ?? repairOf(diagnosis, reading, object));
    if (outcome && !isObstacle(outcome)) {
      steps.push({ ...outcome, binding, message: `${diagnosis.problem}: it now means ${describe(reading)}` });
    } else if (!diagnosis.mayWork) {
      isLeft = true;
      yield findingFor(diagnosis, outcome);
    }
  }
  const plain = steps.length > 0 || isLeft ? undefined : plainDefaultOf(graph, module, request);
  if (plain) steps.push(plain);
  if (steps.length > 0) yield changeOf(graph, module, request, steps);
}

export default defineTransform({
  name: "fix-default-imports",
  summary: "Repair imports that do not match what the module exports",
  unit: "import",
  job: "esm",
  options,
  examples: ["src/", "src/ --dry-run", "src/ --interop node --load lodash"],
  reasons,
  *plan(module, { graph }) {
    for (const request of module.facts.requests) {
      if (request.attributes !== undefined) yield* repairJsonImport(graph, module, request);
      yield* repair(graph, module, request);
    }
    yield* bindFreeNames(graph, module);
  },
});
