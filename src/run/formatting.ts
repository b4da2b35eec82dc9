import { openProject } from "../project/project.js";
import { runOnFiles, type UserCommand } from "../write/commands.js";
import { fixersFor } from "../write/fixers.js";

/** What `--format` does to the files once they are written. Call it before that: `auto` may find nothing to run. */
export function formattingOf(
  command: UserCommand,
  files: readonly string[],
  cwd: string,
): (abort: AbortSignal) => Promise<void> {
  if (command.line !== "auto") return (abort) => runOnFiles(command, files, abort);
  return fixersFor({ files, toolsOf: openProject({ cwd }).styleToolsOf, cwd, onOutput: command.onOutput });
}
