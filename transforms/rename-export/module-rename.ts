import type { Edit, Explorer, Module, NamedVariable, Place, Renaming } from "../../src/sdk/index.js";
import { obstacleToRenaming } from "../../src/sdk/index.js";
import type { RenameObstacle } from "./reasons.js";
import { routeOf, type Subject } from "./subject.js";

/** Where a module exports a name, for a report. */
export function placeOf(graph: Explorer, module: Module, name: string): Place {
  const route = routeOf(graph, module, name);
  const entry = module.facts.commonjs && graph.membersOf(module).providers.get(name)?.entry;
  return module.at(route?.export ?? entry ?? route?.step?.request ?? 0);
}

/** The renaming of the export in one module, while its edits are worked out. */
export class ModuleRename {
  /** Why the export's variable keeps its name. */
  variableKept: RenameObstacle | undefined;
  /** Why the export cannot be renamed after all. */
  refusal: RenameObstacle | undefined;

  constructor(
    readonly subject: Subject,
    readonly module: Module,
    readonly renaming: Renaming,
    /** The module exports the same thing under the new name already. */
    readonly hasNew: boolean,
    /** The old name stays as an alias. */
    readonly keepsOld: boolean,
  ) {}

  /** Gives the export's variable the new name, if it can take it. */
  renameVariable(variable: NamedVariable): boolean {
    const { module, subject } = this;
    const { graph } = subject.context;
    const reader = graph.seenNameReaderOf(module, subject.from, variable);
    this.variableKept = reader
      ? { reason: "reads-name", cause: reader }
      : obstacleToRenaming(graph, module, variable, subject.to);
    if (!this.variableKept) this.renaming.variable(module, variable, subject.to);
    return !this.variableKept;
  }

  refuse(obstacle: RenameObstacle): Edit[] {
    this.refusal = obstacle;
    return [];
  }
}
