// The one round of a custom transform: it sees each file once, and its output is checked like our own.
import { realpathSync } from "node:fs";
import { Module } from "../../graph/module.js";
import { change } from "../../sdk/contract/change.js";
import { type Context, leave, note, type Report } from "../../sdk/contract/transform.js";
import { canEncode } from "../../source/encoding.js";
import { isScript } from "../../source/kinds.js";
import { positionsIn } from "../../source/position.js";
import type { OffsetMap } from "../../source/splice.js";
import { InputError } from "../../util/input-error.js";
import { holdingSignals } from "../../write/interruption.js";
import { DEFAULT_TRANSFORM_SECONDS } from "../catalog.js";
import type { Draft, Update } from "../draft.js";
import type { RunRequest } from "../outcome.js";
import type { Round } from "../rounds/apply.js";
import type { Reader } from "../workers/reader.js";
import { Host } from "./host.js";
import { keepingLineEnds } from "./line-ends.js";
import type { Answer } from "./messages.js";
import { customOptionsOf } from "./options.js";
import type { CustomStep } from "./step.js";

/** One process visits the files in order, so a transform that keeps state gives the same output on any machine. */
async function answersOf(step: CustomStep, context: Context, request: RunRequest): Promise<Map<Module, Answer>> {
  const { cwd, options, onOutput, onProgress } = request;
  const itself = realpathSync(step.file);
  const modules = [...context.graph.modules.values()].filter(
    (module) =>
      isScript(module.path) && module.path !== itself && context.canEdit(module, { start: 0, end: module.text.length }),
  );
  const answers = new Map<Module, Answer>();
  await holdingSignals(async (abort) => {
    const host = new Host({ cwd, abort, onOutput, seconds: options.transformTimeout ?? DEFAULT_TRANSFORM_SECONDS });
    try {
      const { failure } = await host.ask({ file: step.file, options: customOptionsOf(options) });
      if (failure) throw new InputError(`the transform cannot be loaded: ${failure}`, step.file);
      for (const module of modules) {
        onProgress?.({ phase: "planning", done: answers.size, total: modules.length });
        const { path, text, facts } = module;
        const answer = await host.ask({ path: context.show(path), source: text, language: facts.language });
        if (answer.failure) throw new InputError(`${step.name} failed on this file: ${answer.failure}`, path);
        answers.set(module, answer.text === text ? { ...answer, text: undefined } : answer);
      }
    } finally {
      await host.close();
    }
  });
  return answers;
}

function notesOf(step: CustomStep, answers: ReadonlyMap<Module, Answer>): Report[] {
  const notes: Report[] = [];
  const totals = new Map<string, number>();
  for (const [module, { reports = [], stats = [] }] of answers) {
    for (const text of reports) notes.push(note(module.at(0), { reason: "report", details: { text } }));
    for (const [name, quantity] of stats) totals.set(name, (totals.get(name) ?? 0) + quantity);
  }
  const at = { path: step.file, start: 0 };
  for (const [name, total] of totals) notes.push(note(at, { reason: "stats", details: { name, total } }));
  return notes;
}

/** A failure rejects with an `InputError`: without this step, the rest is not the run that was asked for. */
export async function customRound(
  step: CustomStep,
  context: Context,
  request: RunRequest,
  draft: Draft,
  reader: Reader,
): Promise<Round> {
  const answers = await answersOf(step, context, request);
  const reports = notesOf(step, answers);
  const texts: { path: string; text: string; offsetMap: OffsetMap }[] = [];
  for (const [module, answer] of answers) {
    if (answer.text === undefined) continue;
    const { path } = module;
    const { text, offsetMap } = keepingLineEnds(module.text, answer.text);
    const lost = module.facts.ignored.find((span) => !text.includes(module.textOf(span)));
    if (lost) reports.push(leave(module.at(lost), { reason: "ignore-comment" }));
    else if (!canEncode({ text, encoding: draft.encodingOf(path) }))
      throw new InputError(`${step.name} wrote a character that this file's encoding lacks`, path);
    else if (text !== module.text) texts.push({ path, text, offsetMap });
  }

  const updates = new Map<string, Update>();
  const problems = new Map<string, string>();
  await reader.read(texts, ({ path, text, offsetMap }, reading) => {
    if ("problem" in reading)
      problems.set(path, `${reading.problem} (its line ${positionsIn(text)(reading.offset).line})`);
    else
      updates.set(path, {
        path,
        text,
        offsetMap,
        module: new Module(path, text, reading, context.graph.project, true),
      });
  });
  const broken = texts.find(({ path }) => problems.has(path))?.path;
  if (broken) throw new InputError(`the output of ${step.name} does not parse: ${problems.get(broken)}`, broken);

  const applied = texts.map(({ path, offsetMap }) =>
    change({ path, start: offsetMap[2] ?? 0 }, "The file is rewritten", []),
  );
  return { applied, updates: [...updates.values()], reports };
}
