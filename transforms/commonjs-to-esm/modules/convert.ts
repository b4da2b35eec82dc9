// Decides which candidates become ES modules, and gathers the edits in them and in their importers.
import { type Context, keep, type Module, type Report, type Request } from "../../../src/sdk/index.js";
import { checkCycles } from "./cycles.js";
import { isComputedlyRequired } from "./demands.js";
import { followingEdits } from "./edits/importers.js";
import { moduleEdits } from "./edits/module.js";
import { ExportForms } from "./forms.js";
import { checkInterop } from "./interop.js";
import { notImportable } from "./offer.js";
import type { ModuleReason } from "./reasons.js";
import { ModuleSelection } from "./selection.js";
import { sourceOf } from "./source.js";
import { importedPathOf } from "./targets.js";
import type { ModuleConversion, Terms } from "./terms.js";

/** Where Node cannot `require` an ES module, whatever is still required stays CommonJS. */
function checkRequired(selection: ModuleSelection): void {
  const { graph, terms } = selection;
  for (const target of [...selection.converted]) {
    const user = graph
      .importersOf(target)
      .find(({ module, request }) => selection.staysRequire(module, request) && !terms.supports(module, "require-esm"));
    if (user) selection.leave(target, { reason: "still-required", cause: user.module.at(user.request) });
    else if (isComputedlyRequired(graph, target) && !terms.supports(target, "require-esm"))
      selection.leave(target, { reason: "still-required" });
  }
}

/** A package's two builds share no state, so while one `require` of it stays, no other becomes an import. */
function checkBuilds(selection: ModuleSelection): void {
  const { graph } = selection;
  for (const call of [...selection.converted].flatMap((module) => selection.hoistedIn(module))) {
    const resolution = graph.resolutionOf(call.module, call.request);
    if (resolution.kind !== "file" || resolution.path === importedPathOf(graph, call)) continue;
    const other = graph
      .importersOf(graph.fileAt(resolution.path))
      .find(({ module, request }) => selection.staysRequire(module, request));
    if (!other) continue;
    const obstacle = notImportable(
      call,
      "its package has two builds, and a `require` of it stays",
      "Convert that call first",
    );
    selection.withhold(call, { ...obstacle, cause: other.module.at(other.request) });
  }
}

function keptCallsIn(selection: ModuleSelection, module: Module): Report<ModuleReason>[] {
  const fixed = [...selection.verdictsIn(module)].flatMap(([{ request }, obstacle]) =>
    obstacle ? keep(module.at(request), obstacle) : [],
  );
  const computed = sourceOf(module).loader.otherRequires.filter((start) => !module.text.startsWith("require.", start));
  const all = [
    ...fixed,
    ...computed.map((start) => keep<ModuleReason>(module.at(start), { reason: "computed-require" })),
  ];
  return all.map((report) => ({ ...report, keptBy: module.at(0) }));
}

export function convertModules(context: Context, terms: Terms): ModuleConversion<ModuleReason> {
  const selection = new ModuleSelection(context.graph, terms);
  // A module that stays keeps its `require` calls, which may hold back the modules that they load, and so on.
  for (let version = -1; version !== selection.version; ) {
    version = selection.version;
    checkInterop(selection);
    checkBuilds(selection);
    checkRequired(selection);
    if (version === selection.version) checkCycles(selection, new ExportForms(context, selection));
  }
  const { converted, left } = selection;
  const forms = new ExportForms(context, selection);
  const rewritten = new Set<Request>();
  const edits = [
    ...[...converted].flatMap((module) => moduleEdits(forms, module, rewritten)),
    ...[...converted].flatMap((module) => followingEdits(forms, module)),
  ];
  return {
    converted,
    left,
    edits,
    rewritten,
    reports: [...converted].flatMap((module) => keptCallsIn(selection, module)),
  };
}
