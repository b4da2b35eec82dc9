// The edits in requests for a converted module that do not become imports: they go on getting what they got.
import type { Edit, Import, Module } from "../../../../src/sdk/index.js";
import { isDeclarationFile, NAMESPACE, replace } from "../../../../src/sdk/index.js";
import { takesMembersOfDefault } from "../demands.js";
import type { ExportForms } from "../forms.js";
import { pointAt } from "./file.js";

function editOf(forms: ExportForms, target: Module, importer: Import): Edit | undefined {
  const { context, selection } = forms;
  const { module, request } = importer;
  const { kind, bindings, use } = request;
  const isDefault = forms.offerOf(target).whole !== NAMESPACE;
  const [binding] = bindings;
  if (kind === "require") {
    const takesValue = use !== undefined || binding !== undefined;
    const needsDefault =
      isDefault && takesValue && !forms.of(target).servesRequire && selection.staysRequire(module, request);
    return needsDefault ? replace(module, pointAt(request.end), ".default") : undefined;
  }
  // `import("./queue")` as a type meant the class. A declaration file beside the module goes on saying what it means.
  if (kind === "type" && isDefault && use && !use.member && !context.graph.declarationsOf(module, request))
    return replace(module, pointAt(use.end), ".default");
  const lacksDefault = !isDefault && !forms.of(target).hasDefault && target.facts.exports.length === 0;
  return lacksDefault && binding && takesMembersOfDefault(context, importer)
    ? replace(module, binding, `* as ${binding.local}`)
    : undefined;
}

export function followingEdits(forms: ExportForms, target: Module): Edit[] {
  const { context, selection } = forms;
  return context.graph
    .importersOf(target)
    .filter(({ module, request }) => !isDeclarationFile(module.path) && context.canEdit(module, request))
    .filter(({ module, request }) => selection.convertedTargetOf(module, request) === target)
    .flatMap((importer) => editOf(forms, target, importer) ?? []);
}
