// Writes `module.exports` as one value: the default export.
import { ast, type CodeName, type CodeValue, code, type Span } from "../../../../src/sdk/index.js";
import type { ExportsAssignment } from "../../facts/exports.js";
import { constantBehind, type ExportForm } from "../forms.js";
import type { FileEdits } from "./file.js";
import { namesOfModule, type RequireEdits } from "./requires.js";

/** The name under which an ES module says what `require` is to give. */
export const REQUIRE_EXPORT = "module.exports";

export const exportDefault = (value: CodeValue) => ast.exportDefaultDeclaration(code.value(value));

export function declareObject(file: FileEdits, uses: readonly Span[] = []): string {
  const name = namesOfModule(file.module).at(-1) as string;
  return file.declare([name, `${name}Module`], uses);
}

/** After `export default`, these start a declaration, which the rest of `function () {}.bind(a)` cannot follow. */
const STARTS_DECLARATION = /^(?:async\s+)?function\b|^class\b/;

/** Returns the variable that holds the value, if there is one. Without `needsName` there may be none. */
function writeAssignment(file: FileEdits, assignment: ExportsAssignment, needsName: boolean): string | undefined {
  const { statement, targets, declared, value } = assignment;
  const { references } = file.source.exports;
  const { constant, definition } = value;
  if (declared !== undefined) {
    const isHidden = file.isHidden(declared, references);
    const name = isHidden ? declareObject(file, references) : declared;
    if (isHidden) file.prelude.push([ast.variableDeclaration("let", [ast.variableDeclarator(code.name(name))])]);
    file.replace(targets, isHidden ? `${name} = ` : "");
    file.trailer.push([exportDefault(name)]);
    return name;
  }
  if (constant && !file.isHidden(constant.name, references)) {
    const { declaration } = constant;
    if (declaration && declaration.kind !== "variable" && !file.hasComments(statement)) {
      file.insert(declaration.start, "export default ");
      file.remove(statement);
    } else if (references.some(({ start }) => start > statement.end) && !file.hasComments(statement)) {
      file.remove(statement);
      file.trailer.push([exportDefault(constant.name)]);
    } else file.replace(targets, "export default ");
    return constant.name;
  }
  const isDeclaration =
    definition && (definition.name === undefined ? !needsName : file.claim(definition.name, references, value));
  if (isDeclaration || (!needsName && !STARTS_DECLARATION.test(file.module.textOf({ ...value, start: targets.end })))) {
    file.replace(targets, "export default ");
    if (isDeclaration) file.dropSemicolon(value, statement);
    return definition?.name;
  }
  const name = declareObject(file, references);
  file.replace(targets, `const ${name} = `);
  file.trailer.push([exportDefault(name)]);
  return name;
}

/** A function takes the name of the variable that it is assigned to, and `(0, function () {})` does not. */
function writeAnonymous(file: FileEdits, assignment: ExportsAssignment): string | undefined {
  const { value } = assignment;
  file.insert(value.start, "(0, ");
  file.insert(value.end, ")");
  return writeAssignment(file, { ...assignment, value: { ...value, definition: undefined } }, true);
}

/** The object that Node made for the module becomes a variable. */
function writeVariable(file: FileEdits): string {
  const { references, replacedUntil } = file.source.exports;
  const name = declareObject(file, references);
  file.prelude.push([code.constant(name, code.object([]), replacedUntil === undefined ? "const" : "let")]);
  file.trailer.push([exportDefault(name)]);
  return name;
}

/** Node gave an importer copies of some members, taken once the module had loaded. So do these exports. */
function writeNames(file: FileEdits, object: string, { names, servesRequire }: ExportForm): void {
  const listed: [CodeName, string][] = [];
  const free: string[] = [];
  const renamed: [string, string][] = [];
  for (const name of names) {
    const constant = constantBehind(file.module, name);
    if (constant) listed.push([constant, name]);
    else if (file.claim(name, [])) free.push(name);
    else renamed.push([file.declare([`_${name}`]), name]);
  }
  const copies = (pairs: readonly (readonly [string, string])[]) =>
    code.constant(ast.objectPattern(pairs.map(([local, name]) => code.patternProperty(name, local))), object);
  if (free.length > 0) file.trailer.push([ast.exportNamedDeclaration(copies(free.map((name) => [name, name])))]);
  if (renamed.length > 0) file.trailer.push([copies(renamed)]);
  listed.push(...renamed);
  if (servesRequire) listed.push([object, REQUIRE_EXPORT]);
  if (listed.length > 0) file.trailer.push([code.exportList(listed)]);
}

export function writeDefaultExport(file: FileEdits, requires: RequireEdits, form: ExportForm): void {
  const { assignment, references } = file.source.exports;
  const needsName = references.length > 0 || form.names.length > 0;
  const passed = assignment && !assignment.declared && !needsName && requires.importedValueOf(assignment.value);
  if (passed) {
    const names = form.servesRequire ? ["default", REQUIRE_EXPORT] : ["default"];
    return requires.reexport(
      passed.call,
      assignment.statement,
      names.map((name) => [passed.imported, name]),
    );
  }
  let name: string | undefined;
  if (!assignment) name = writeVariable(file);
  else if (form.staysAnonymous) name = writeAnonymous(file, assignment);
  else name = writeAssignment(file, assignment, needsName || form.servesRequire);
  if (name === undefined) return;
  for (const reference of references)
    file.replace(reference, reference.isShorthand ? code.property("exports", name) : name);
  writeNames(file, name, form);
}

export function writeAlias(file: FileEdits, requires: RequireEdits, form: ExportForm): void {
  const { alias, names, hasDefault, servesRequire } = form;
  const statement = file.source.exports.assignment?.statement;
  // A star leaves out a member that is called `default`.
  const exported = [
    ...(hasDefault || names.includes("default") ? ["default"] : []),
    ...(servesRequire ? [REQUIRE_EXPORT] : []),
  ];
  if (alias && statement)
    requires.reexport(
      alias,
      statement,
      exported.map((name) => ["default", name]),
      names.length > 0,
    );
}
