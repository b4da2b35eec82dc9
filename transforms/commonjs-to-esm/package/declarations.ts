// A declaration file has the format of the JavaScript that it describes, and gets it from `type` in the same way:
//
//   // area.d.ts, beside area.js          // once area.js is an ES module
//   declare function area(): number;      declare function area(): number;
//   export = area;                        export default area;
//
// Where area.js becomes area.cjs instead, its declarations become area.d.cts and keep their text.
import { join } from "node:path";
import type { Edit, Explorer, Module, Moves, Parts, Request } from "../../../src/sdk/index.js";
import {
  ast,
  code,
  isIdentifierName,
  outputExtensionOf,
  replace,
  repoint,
  topLevelNamesOf,
} from "../../../src/sdk/index.js";
import { type ExportAssignment, exportAssignmentOf } from "../facts/export-assignment.js";

export const declarationPathFor = (path: string): string => path.replace(/(?:\.d)?\.([cm]?)[jt]s$/, ".d.$1ts");

/** The declarations beside a JavaScript file, or those that the manifest names for it. */
export function declarationsFor({ project, modules }: Explorer, path: string): Module | undefined {
  if (!path.endsWith("js")) return undefined;
  const owner = project.packageOf(path);
  const beside = modules.get(declarationPathFor(path));
  if (beside || !owner) return beside;
  const { types = owner.manifest.typings } = owner.manifest;
  const importer = { path: join(owner.dir, "package.json"), loader: "require" } as const;
  const main = project.resolve(owner.manifest.exports && owner.name ? owner.name : "./", importer);
  if (main.kind !== "file" || main.path !== path) return undefined;
  return modules.get(main.declarations ?? (typeof types === "string" ? join(owner.dir, types) : ""));
}

/** Declarations that promise a default, or the whole of `module.exports`, need the code to have a default. */
export function isDescribedAsWhole(graph: Explorer, { path }: Module): boolean {
  const { commonjs, exports = [] } = declarationsFor(graph, path)?.facts ?? {};
  return commonjs !== undefined || exports.some(({ name }) => name === "default");
}

/** Under `export =` the members of a namespace could be imported by name, and so could those of the value. */
function namedExportsOf(declarations: Module, assignment: ExportAssignment, lexed: ReadonlySet<string>): Parts[] {
  const taken = new Set(topLevelNamesOf(declarations.facts));
  const members = assignment.members.filter(({ name }) => name !== "default" && isIdentifierName(name));
  const list: [string, string][] = [];
  const statements: Parts[] = [];
  const declare = (name: string, statement: (local: string) => Parts) => {
    const local = taken.has(name) ? `${assignment.name}_${name}` : name;
    if (local !== name) list.push([local, name]);
    statements.push(local === name ? ["export ", ...statement(local)] : statement(local));
  };
  const whole = code.name(assignment.name);
  for (const { name, local } of members) {
    if (local) list.push([local, name]);
    else
      declare(name, (each) => [
        ast.tsImportEqualsDeclaration(code.name(each), ast.tsQualifiedName(whole, code.name(name))),
      ]);
  }
  for (const name of lexed) {
    if (name === "default" || !assignment.properties.includes(name) || members.some((each) => each.name === name))
      continue;
    const type = ast.tsTypeAnnotation(ast.tsTypeQuery(ast.tsQualifiedName(whole, code.name(name))));
    const variable = (local: string) => ast.variableDeclarator({ ...code.name(local), typeAnnotation: type }, null);
    declare(name, (local) => ["declare ", ast.variableDeclaration("const", [variable(local)])]);
  }
  return list.length > 0 ? [...statements, [code.exportList(list)]] : statements;
}

/** A namespace may name a default of its own, with `export { Other as default }`. Importers go on getting that. */
const defaultOf = ({ name, members }: ExportAssignment): string =>
  members.find((member) => member.name === "default")?.local ?? name;

/** Whether the default export will be what `export =` was. */
export function keepsWholeAsDefault(declarations: Module): boolean {
  const assignment = declarations.read(exportAssignmentOf);
  return assignment !== undefined && defaultOf(assignment) === assignment.name;
}

/** Turns `export =` into a default export, with the names that came with it. */
export function exportEditsOf(graph: Explorer, declarations: Module, described: Module): Edit[] {
  const assignment = declarations.facts.commonjs && declarations.read(exportAssignmentOf);
  if (!assignment) return [];
  const named = namedExportsOf(declarations, assignment, graph.lexedNamesOf(described));
  const parts = [
    ast.exportDefaultDeclaration(code.name(defaultOf(assignment))),
    ...named.flatMap((each) => ["\n", ...each]),
  ];
  return [replace(declarations, assignment.statement, ...parts)];
}

/**
 * In an ES module a specifier needs its extension. And `import a = require("./a")` must ask for the default of
 * declarations that are `rewritten`.
 */
export function requestEditsOf(
  graph: Explorer,
  module: Module,
  { moves, rewritten }: { moves: Moves; rewritten: ReadonlySet<Module> },
): Map<Request, Edit> {
  const edits = new Map<Request, Edit>();
  for (const request of module.facts.requests) {
    const completion = graph.project.completeSpecifier(request.specifier, { path: module.path, loader: "import" });
    if (completion.kind !== "complete" || completion.target === undefined) continue;
    const moved = moves.get(completion.target);
    const specifier = moved
      ? completion.specifier.replace(/\.[cm]?js$/, outputExtensionOf(moved))
      : completion.specifier;
    const target = moved ?? completion.target;
    const described = graph.declarationsOf(module, request) ?? graph.targetOf(module, request);
    const [binding] = request.bindings;
    if (request.kind === "import-equals" && binding && described.kind === "module" && rewritten.has(described)) {
      const bindings = [{ imported: "default", local: binding.local }];
      edits.set(request, {
        kind: "insert",
        module,
        span: request,
        add: [{ kind: "import", specifier, target, bindings }],
      });
    } else if (specifier !== request.specifier) edits.set(request, repoint(module, request, { specifier, target }));
  }
  return edits;
}
