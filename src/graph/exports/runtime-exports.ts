import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Request } from "../../facts/types.js";
import type { Loader } from "../../project/types.js";
import { InputError } from "../../util/input-error.js";
import { type Graph, type GraphOptions, listsPackage } from "../graph.js";
import type { Module } from "../module.js";
import type { LiveMember } from "./live-members.js";

export type ChildAnswer =
  { error: string } | { members: [string, LiveMember][]; isInstance: boolean; isCallable: boolean };

export interface RuntimeExports {
  members: ReadonlyMap<string, LiveMember>;
  /** It was made by a class, so its methods expect it as their receiver. */
  isInstance: boolean;
  isCallable: boolean;
}

const LIMIT_SECONDS = 10;

function ask(path: string, loader: Loader, specifier: string, cwd: string): RuntimeExports {
  const child = fileURLToPath(new URL("./load-child.js", import.meta.url));
  const { output, error, status, signal, pid } = spawnSync(process.execPath, [child, path, loader], {
    cwd,
    stdio: ["ignore", "ignore", "ignore", "pipe"],
    timeout: LIMIT_SECONDS * 1000,
    killSignal: "SIGKILL",
    maxBuffer: 1 << 28,
  });
  const fail = (cause: string) => new InputError(`--load ${specifier}: ${cause}`, path);
  if ((error as NodeJS.ErrnoException)?.code === "ETIMEDOUT")
    throw fail(`it did not finish loading in ${LIMIT_SECONDS} s`);
  if (!pid || !output[3]?.length)
    throw fail(error?.message ?? `it ended the process while loading (${signal ?? `exit code ${status}`})`);
  const answer: ChildAnswer = JSON.parse(output[3].toString());
  if ("error" in answer) throw fail(`it threw: ${answer.error}`);
  return { ...answer, members: new Map(answer.members) };
}

/** The graphs of one run share their options, and so their answers. */
const answers = new WeakMap<GraphOptions, Map<string, RuntimeExports>>();

/** What a package really exports to this request, if `--load` names it. */
export function runtimeExportsOf(graph: Graph, module: Module, request: Request): RuntimeExports | undefined {
  const { options } = graph;
  if (!listsPackage(options.load, request.specifier)) return undefined;
  const target = graph.targetOf(module, request);
  if (target.kind === "builtin" || target.kind === "asset") return undefined;
  if (target.kind === "unresolved")
    throw new InputError(`--load ${request.specifier}: it is not installed`, module.path);

  const isCommonJs = target.kind === "module" && target.facts.syntax !== "esm";
  const isRequired = module.asImporter(request).loader === "require" || module.runtime.interop === "bundler";
  const loader = isCommonJs && isRequired ? "require" : "import";
  const known = answers.get(options) ?? new Map<string, RuntimeExports>();
  const key = `${loader} ${target.path}`;
  if (!known.has(key)) known.set(key, ask(target.path, loader, request.specifier, options.cwd));
  answers.set(options, known);
  return known.get(key);
}
