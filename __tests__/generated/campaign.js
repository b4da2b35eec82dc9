// Checks generated programs, outside jest's sandbox: KIND=typescript RUNS=20000 SEED=1 node __tests__/generated/campaign.js
// Program n has the seed SEED + n. The tally goes to standard output as JSON, and each failure to standard error.
import path from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { COMMANDS } from "./commands.js";
import { Executor } from "./executor.js";
import { commandFor, KINDS } from "./kinds.js";
import { checkAll } from "./property.js";
import { describeFailure, reduce } from "./reduce.js";

/** What a program has unless it says otherwise. */
const PLAIN = { links: {}, published: [], mistakes: [] };

const { values: flags } = parseArgs({
  options: {
    build: { type: "string", default: path.join(import.meta.dirname, "../../dist") },
    command: { type: "string" },
    "max-failures": { type: "string", default: "3" },
    unreduced: { type: "boolean" },
  },
});
const [first, runs] = [Number(process.env.SEED ?? 1), Number(process.env.RUNS ?? 380)];
const maxFailures = Number(flags["max-failures"]);
if (![first, runs, maxFailures].every((number) => Number.isInteger(number) && number >= 0))
  throw new Error("SEED, RUNS and --max-failures must be whole numbers");
/** Programs share the starts of git and tsc. A search for one failure takes few at a time, so as to stop soon after. */
const batch = maxFailures === 1 ? 10 : 50;

const kindName = process.env.KIND ?? "javascript";
if (!Object.hasOwn(KINDS, kindName)) throw new Error(`KIND must be one of: ${Object.keys(KINDS).join(", ")}`);
if (flags.command !== undefined && !Object.hasOwn(COMMANDS, flags.command))
  throw new Error(`--command must be one of: ${Object.keys(COMMANDS).join(", ")}`);
const kind = KINDS[kindName];

const library = await import(pathToFileURL(path.join(flags.build, "src/index.js")));
const executor = new Executor();
const checkOne = async (trial) => (await checkAll(library, executor, [trial]))[0];

function caseOf(seed) {
  const command = flags.command ?? commandFor(kind, seed);
  const { emphasis, choose } = COMMANDS[command];
  const program = { ...PLAIN, ...kind.generate(seed, emphasis) };
  return { seed, command, program: { ...program, ...choose?.(program, seed) } };
}

const tallies = {};
const failures = [];
for (let done = 0; done < runs && failures.length < maxFailures; done += batch) {
  const cases = Array.from({ length: Math.min(batch, runs - done) }, (_, index) => caseOf(first + done + index));
  for (const trial of await checkAll(library, executor, cases)) {
    const { seed, command, works, after, compared = 0, failure } = trial;
    tallies[command] ??= { programs: 0, working: 0, changed: 0, entries: 0 };
    const tally = tallies[command];
    tally.programs++;
    if (works) tally.working++;
    if (works && after) tally.changed++;
    tally.entries += compared;
    if (!failure || failures.length >= maxFailures) continue;
    failures.push({ seed, command, kind: failure.kind });
    console.error(describeFailure(flags.unreduced ? trial : await reduce(trial, checkOne)));
  }
}
executor.close();
console.log(JSON.stringify({ tallies, failures }));
process.exitCode = failures.length > 0 ? 1 : 0;
