import { declaredIdentifiers, meaningOf } from "./declarations.js";
import { type Node, nameOf } from "./nodes.js";
import { isMarkedType } from "./requests.js";
import { ANY_MEANING } from "./scope.js";
import type { Tree } from "./tree.js";
import type { Export } from "./types.js";

/** A `declare module "m" { … }`. */
export interface AmbientModule {
  specifier: string;
  names: Map<string, Export["meaning"]>;
  /** The specifiers of its stars. */
  stars: string[];
  /** It has an `export =`, or no body: its names are not in its statements. */
  isOpen: boolean;
}

/** A declaration file, like a `declare module`, exports all that it declares unless it has such a statement. */
export const isExplicitExport = (node: Node): boolean =>
  node.type === "TSExportAssignment" ||
  node.type === "ExportAllDeclaration" ||
  (node.type === "ExportNamedDeclaration" && !node.declaration) ||
  (node.type === "ExportDefaultDeclaration" && /^(?:Identifier|MemberExpression)$/.test(node.declaration.type));

function ambientModuleOf(specifier: string, statements: readonly Node[] | undefined, tree: Tree): AmbientModule {
  const ambient: AmbientModule = { specifier, names: new Map(), stars: [], isOpen: !statements };
  const meaningAt = (identifier: Node) => {
    const variable = tree.variableOf(identifier, ANY_MEANING);
    return variable ? meaningOf(variable) : "value";
  };
  const isAllExported = !statements?.some(isExplicitExport);
  for (const statement of statements ?? []) {
    if (statement.type === "TSExportAssignment") ambient.isOpen = true;
    else if (statement.type === "ExportAllDeclaration") {
      if (statement.exported) ambient.names.set(nameOf(statement.exported), "value");
      else ambient.stars.push(statement.source.value);
    } else if (statement.type === "ExportNamedDeclaration" && !statement.declaration) {
      for (const item of statement.specifiers) {
        const isType = isMarkedType(statement) || isMarkedType(item);
        ambient.names.set(nameOf(item.exported), isType ? "type" : statement.source ? "value" : meaningAt(item.local));
      }
    } else if (
      statement.type === "ExportNamedDeclaration" ||
      (isAllExported && !/Import|Export/.test(statement.type))
    ) {
      for (const id of declaredIdentifiers(statement)) ambient.names.set(id.name, meaningAt(id));
    }
  }
  ambient.names.delete("default");
  return ambient;
}

export function ambientModulesOf(tree: Tree): AmbientModule[] {
  return tree.program.body.flatMap((node) =>
    node.type === "TSModuleDeclaration" && node.id.type === "Literal"
      ? ambientModuleOf(node.id.value, node.body?.body, tree)
      : [],
  );
}
