import { type ChildProcess, type SpawnOptions, spawn } from "node:child_process";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { InputError } from "../util/input-error.js";
import { foldersUpFrom } from "../util/paths.js";
import { openForArguments } from "./command-line.js";
import { endTree, killTree } from "./processes.js";

/** A line for the shell, from `--verify` or `--format`. */
export interface UserCommand {
  flag: string;
  line: string;
  cwd: string;
  /** What a failure leads to, for its message. By default, that every file is put back. */
  consequence?: string;
  /** An exit code that is no failure, such as a linter's for the problems that it cannot fix. */
  toleratedCode?: number;
  env?: Readonly<Record<string, string>>;
  /** Gets both of its streams. Without it, the end of the output goes into the error. */
  onOutput?: (text: string) => void;
}

const isWindows = process.platform === "win32";

/** `npx` joins its arguments into one, which Linux limits to 128 kB; cmd.exe takes 8,191 characters. */
const BATCH_BYTES = isWindows ? 6000 : 64_000;
const BYTES_PER_ARGUMENT = 32;
const TAIL_LENGTH = 4000;

/** Runs a command with the files as further arguments, as many times as their length needs. */
export async function runOnFiles(command: UserCommand, files: readonly string[], abort: AbortSignal): Promise<void> {
  let batch: string[] = [];
  let bytes = 0;
  for (const file of files) {
    // Tools read `-x.js` as an option, `@x.js` as a list of arguments and `!x.js` as a negation.
    const name = path.relative(command.cwd, file).replace(/^(?![\w.])/, `.${path.sep}`);
    batch.push(name);
    bytes += Buffer.byteLength(name) + BYTES_PER_ARGUMENT;
    if (bytes < BATCH_BYTES && file !== files.at(-1)) continue;
    await runCommand(command, abort, batch);
    batch = [];
    bytes = 0;
  }
}

/** Throws unless the command succeeds. Either way, nothing that it started is left running. */
export async function runCommand(
  command: UserCommand,
  abort: AbortSignal,
  names: readonly string[] = [],
): Promise<void> {
  abort.throwIfAborted();
  const child = start(command, names);
  let tail = "";
  const keep = (text: string) => {
    tail = (tail + text).slice(-TAIL_LENGTH);
  };
  for (const stream of [child.stdout, child.stderr]) stream?.setEncoding("utf8").on("data", command.onOutput ?? keep);
  const closed = new Promise((resolve) => child.on("close", resolve));

  const kill = () => child.pid && killTree(child.pid);
  process.prependListener("exit", kill);
  const failure = await failureOf(child, abort, command.toleratedCode);
  if (child.pid) await endTree(child.pid);
  process.off("exit", kill);

  // A daemon that it started may hold the pipes for ever.
  await Promise.race([closed, setTimeout(1000, undefined, { ref: false })]);
  child.stdout?.destroy();
  child.stderr?.destroy();
  abort.throwIfAborted();
  if (!failure) return;
  const { flag, line, consequence = "so every file was put back" } = command;
  const message = `${flag} "${line}" failed (${failure}), ${consequence}`;
  throw new InputError(`${message}\n${tail}`.trimEnd());
}

function failureOf(child: ChildProcess, abort: AbortSignal, toleratedCode = 0): Promise<string | undefined> {
  return new Promise((resolve) => {
    const settle = (failure?: string) => {
      abort.removeEventListener("abort", interrupt);
      resolve(failure);
    };
    const interrupt = () => settle("interrupted");
    abort.addEventListener("abort", interrupt);
    child.on("error", (error) => settle(error.message));
    child.on("exit", (code, signal) =>
      settle(code === 0 || code === toleratedCode ? undefined : (signal ?? `exit code ${code}`)),
    );
  });
}

function start({ flag, line: whole, cwd, env: added }: UserCommand, names: readonly string[]): ChildProcess {
  const line = names.length > 0 ? openForArguments(whole, isWindows ? "cmd" : "sh") : whole;
  if (line === undefined) {
    throw new InputError(
      `${flag} "${whole}" does not end in a command that can take files, so every file was put back`,
    );
  }
  const env = { ...process.env, ...added };
  const pathKey = Object.keys(env).find((key) => key === "PATH" || (isWindows && /^path$/i.test(key))) ?? "PATH";
  const binFolders = [...foldersUpFrom(cwd)].map((folder) => path.join(folder, "node_modules", ".bin"));
  env[pathKey] = [...binFolders, env[pathKey] ?? []].flat().join(path.delimiter);
  // Detached, it leads a session of its own, by which everything that it starts can be found and ended.
  const options: SpawnOptions = { cwd, env, stdio: ["ignore", "pipe", "pipe"], detached: !isWindows };
  if (!isWindows) return spawn("/bin/sh", ["-c", names.length ? `${line} "$@"` : line, "sh", ...names], options);

  // cmd.exe has no "$@", but it expands a variable only once, and within quotes the result stays text.
  for (const [index, name] of names.entries()) env[`CODEMOD_FILE_${index}`] = name;
  return spawn([line, ...names.map((_, index) => `"%CODEMOD_FILE_${index}%"`)].join(" "), { ...options, shell: true });
}
