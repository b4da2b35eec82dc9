// All edits of one module that becomes an ES module.
import { type Edit, type Module, type Request, replace, repoint } from "../../../../src/sdk/index.js";
import type { ExportForms } from "../forms.js";
import type { ModuleSelection } from "../selection.js";
import { writeAlias, writeDefaultExport } from "./default-export.js";
import { FileEdits, pointAt } from "./file.js";
import { ImportBlock } from "./import-block.js";
import { NamedExportEdits } from "./named-exports.js";
import { RequireEdits } from "./requires.js";
import { destinationOf } from "./specifiers.js";
import { VariableEdits } from "./variables.js";

const NEEDS_FULL_NAME: ReadonlySet<Request["kind"]> = new Set([
  "import",
  "reexport",
  "star",
  "dynamic",
  "type",
  "augment",
]);

/** Completes the requests that are no `require`, such as TypeScript's imports and JSDoc's. Returns those that it rewrites. */
function completeSpecifiers(selection: ModuleSelection, file: FileEdits): Request[] {
  const { module } = file;
  return module.facts.requests.filter((request) => {
    const destination = NEEDS_FULL_NAME.has(request.kind) ? destinationOf(selection, { module, request }) : undefined;
    if (!destination) return false;
    const { specifier, target, attributes } = destination;
    if (attributes && request.topLevel && !request.attributes && !request.typeOnly)
      file.insert(request.literal.end, ` ${attributes}`);
    if (specifier !== request.specifier) file.edits.push(repoint(module, request, { specifier, target }));
    return specifier !== request.specifier;
  });
}

function writeExports(forms: ExportForms, file: FileEdits, requires: RequireEdits): void {
  const form = forms.of(file.module);
  const { plain, redundant } = file.source.exports;
  for (const statement of redundant) file.remove(statement);
  if (form.kind === "alias") writeAlias(file, requires, form);
  else if (form.kind === "named" && plain) new NamedExportEdits(file, requires, plain, form).write();
  else writeDefaultExport(file, requires, form);
}

/** It also tells the editor which names the file's edits declare. */
function trailerEdit({ module, trailer, declared, edits }: FileEdits): Edit {
  const { text } = module;
  const parts = trailer.flatMap((statement) => [...statement, "\n"]);
  const lastRemoved = edits.some((edit) => edit.kind === "remove" && text.slice(edit.span.end).trim() === "");
  const gap =
    parts.length === 0 || (/\n\r?\n$/.test(text) && !lastRemoved)
      ? ""
      : text.endsWith("\n") || lastRemoved
        ? "\n"
        : "\n\n";
  return { ...replace(module, pointAt(text.length), gap, ...parts), declares: declared };
}

export function moduleEdits(forms: ExportForms, module: Module, rewritten: Set<Request>): Edit[] {
  const { selection } = forms;
  const file = new FileEdits(module);
  const block = new ImportBlock(file);
  const requires = new RequireEdits(forms, file);
  const variables = new VariableEdits(selection, file, block);
  for (const directive of file.source.useStrict) file.remove(directive);
  variables.writePaths();
  const resolved = variables.writeRequire();
  writeExports(forms, file, requires);
  variables.writeMainTests();
  requires.finish(block);
  const completed = completeSpecifiers(selection, file);
  for (const request of [...resolved, ...completed, ...selection.hoistedIn(module).map((call) => call.request)])
    rewritten.add(request);
  const hasTrailer = file.trailer.length + file.declared.length > 0;
  return [...block.finish(), ...file.edits, ...(hasTrailer ? [trailerEdit(file)] : [])];
}
