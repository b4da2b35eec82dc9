// What a `failed-verification` finding says.
import type { Suspect } from "./withholding.js";

/** Why a suspect is left out: the placeholders of the reason. */
export type FailureDetails = Record<"problem" | "remedy", string>;

const MAX_NAMED = 4;

/** `together` starts with the culprit; the others only have an effect along with it, so any may be at fault. */
export function explainCulprit(together: readonly Suspect[]): FailureDetails {
  if (together[0]?.kind === "change") {
    return {
      problem: "--verify fails with it",
      remedy: "Make the change by hand to see what fails, or mark the code with `import-codemods-ignore`",
    };
  }
  const files = [...new Set(together.map(({ file }) => file))];
  const more = files.length > MAX_NAMED ? ` and ${files.length - MAX_NAMED} more` : "";
  const named = files.slice(0, MAX_NAMED).join(", ") + more;
  return {
    problem: `--verify fails when --allow overrules what ${named} ${files.length > 1 ? "do" : "does"}`,
    remedy: "The program relies on that. Import the file where it is needed, and run again",
  };
}

export const explainUndecided = (runs: number): FailureDetails => ({
  problem: `--verify failed, and ${runs} runs were too few to clear it`,
  remedy: "Commit what passed and run again, or raise --bisect-runs",
});

/** For a change that any of these may hold. There is at least one. */
export function combined(explanations: readonly FailureDetails[]): FailureDetails {
  const problems = [...new Set(explanations.map(({ problem }) => problem))];
  return { ...(explanations[0] as FailureDetails), problem: problems.slice(0, MAX_NAMED).join(", or because ") };
}
