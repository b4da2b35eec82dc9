// Whether an edit would write an import that the project's linter forbids.
import { NAMESPACE, type Request } from "../../facts/types.js";
import type { ImportUse, RulePlace } from "../../project/tool-configs/style/types.js";
import type { Edit, Module, NewRequest } from "../contract/change.js";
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

const restrictedBy = ({ rule, path, start }: RulePlace, specifier: string): Obstacle<"restricted"> => ({
  reason: "restricted",
  cause: { path, start },
  details: { rule, specifier: JSON.stringify(specifier) },
});

export function obstacleInLintRules(edit: Edit): Obstacle<"restricted"> | undefined {
  if (!("add" in edit)) return undefined;
  const { restrictionOn, hasLintRules } = edit.module.project.houseStyleOf(edit.module.path);
  if (!hasLintRules) return undefined;
  // A statement that breaks a rule today may still be rewritten for the same module.
  const old = edit.kind === "relink" ? edit.request : undefined;
  const isForbiddenToday = old && usesOf({ ...old, kind: old.kind === "star" ? "star" : "import" }).some(restrictionOn);
  for (const use of edit.add.flatMap(usesOf)) {
    const restriction = isForbiddenToday && use.specifier === old.specifier ? undefined : restrictionOn(use);
    if (restriction) return restrictedBy(restriction, use.specifier);
  }
  return undefined;
}

/** The same for a request that is only pointed elsewhere. One that breaks a rule today may go on doing so. */
export function obstacleToSpecifier(
  { project, path }: Module,
  request: Request,
  { specifier, target }: { specifier: string; target?: string | undefined },
): Obstacle<"restricted"> | undefined {
  const { kind } = request;
  if (kind !== "import" && kind !== "reexport" && kind !== "star") return undefined;
  const { restrictionOn } = project.houseStyleOf(path);
  const restrictionFor = (written: string) =>
    usesOf({ ...request, kind, specifier: written, target })
      .map(restrictionOn)
      .find(Boolean);
  const restriction = restrictionFor(specifier);
  const isNew = restriction && restrictionFor(request.specifier)?.rule !== restriction.rule;
  return isNew ? restrictedBy(restriction, specifier) : undefined;
}
