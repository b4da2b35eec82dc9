// Whether an edit would write an import that the project's linter forbids.
import { NAMESPACE } from "../../facts/types.js";
import type { ImportUse } from "../../project/tool-configs/style/types.js";
import type { Edit, NewRequest } from "../contract/change.js";
import type { Obstacle } from "../contract/obstacle.js";

function usesOf({ kind, specifier, target, bindings, typeOnly }: NewRequest): ImportUse[] {
  if (bindings.length === 0) return [{ specifier, target, name: kind === "star" ? "*" : undefined, isType: typeOnly }];
  return bindings.map(({ imported, typeOnly: isMarked }) => ({
    specifier,
    target,
    name: imported === NAMESPACE ? "*" : imported,
    isType: typeOnly || isMarked,
  }));
}

export function obstacleInLintRules(edit: Edit): Obstacle<"restricted"> | undefined {
  if (!("add" in edit)) return undefined;
  const { restrictionOn } = edit.module.project.houseStyleOf(edit.module.path);
  // A statement that breaks a rule today may still be rewritten for the same module.
  const old = edit.kind === "relink" ? edit.request : undefined;
  const isForbiddenToday = old && usesOf({ ...old, kind: old.kind === "star" ? "star" : "import" }).some(restrictionOn);
  for (const use of edit.add.flatMap(usesOf)) {
    const restriction = isForbiddenToday && use.specifier === old.specifier ? undefined : restrictionOn(use);
    if (!restriction) continue;
    const { rule, path, start } = restriction;
    return {
      reason: "restricted",
      cause: { path, start },
      details: { rule, specifier: JSON.stringify(use.specifier) },
    };
  }
  return undefined;
}
