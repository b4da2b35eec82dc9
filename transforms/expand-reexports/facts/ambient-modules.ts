import type { Export } from "../../../src/sdk/index.js";
import type { Node, Tree } from "../../../src/sdk/syntax.js";
import {
  ANY_MEANING,
  declaredIdentifiers,
  isExplicitExport,
  isMarkedType,
  meaningOf,
  nameOf,
} from "../../../src/sdk/syntax.js";

/** A `declare module "m" { … }`. */
export interface AmbientModule {
  specifier: string;
  names: Map<string, Export["meaning"]>;
  /** The specifiers of its stars. */
  stars: string[];
  /** It has an `export =`, or no body: its names are not in its statements. */
  isOpen: boolean;
}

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
