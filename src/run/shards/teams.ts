import { ownersOf } from "../../project/files/owners.js";
import type { Project } from "../../project/types.js";
import { InputError } from "../../util/input-error.js";
import { memoize } from "../../util/memoize.js";
import { catalog } from "../catalog.js";

/** Stands for the files that CODEOWNERS gives to nobody. */
const UNOWNED = "unowned";

/** GitHub's names ignore case, and the `@` is easy to leave out. */
const keyOf = (team: string): string => team.toLowerCase().replace(/^@/, "");

export interface Team {
  owns(path: string): boolean;
  /** `recipient` is set if no team owns all the files: it is the one that gets them. */
  claim(group: readonly string[]): { isOurs: boolean; recipient?: string };
}

export function teamNamed(name: string, project: Project): Team {
  const listed = ownersOf(project.root);
  const teamsOf = memoize((path: string) => {
    const teams = listed(path);
    return teams.length > 0 ? teams : [UNOWNED];
  });
  const isNamed = (team: string) => keyOf(team) === keyOf(name);
  const owns = (path: string) => teamsOf(path).some(isNamed);
  if (!isNamed(UNOWNED) && !project.files.some(owns)) {
    const known = [...new Set(project.files.flatMap(teamsOf))];
    throw new InputError(`CODEOWNERS gives no file to "${name}".${catalog.didYouMean(name, known)}`);
  }

  return {
    owns,
    claim(group) {
      const tallies = new Map<string, { team: string; files: number }>();
      for (const team of group.flatMap(teamsOf)) {
        tallies.set(keyOf(team), { team, files: (tallies.get(keyOf(team))?.files ?? 0) + 1 });
      }
      const ranked = [...tallies.values()].sort((a, b) => b.files - a.files);
      if (ranked[0]?.files === group.length) return { isOurs: group.every(owns) };
      const recipient = ranked.find(({ team }) => team !== UNOWNED)?.team ?? UNOWNED;
      return { isOurs: isNamed(recipient), recipient };
    },
  };
}
