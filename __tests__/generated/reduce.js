// Making a failing program small, and writing it in the format of a fixture.
import { optionsFor } from "./commands.js";
import { newNameOf } from "./property.js";

const withText = (program, name, text) => ({ ...program, files: { ...program.files, [name]: text } });

function* smallerThan(program) {
  for (const [name, text] of Object.entries(program.files).reverse()) {
    if (name.endsWith(".json") || name.includes("node_modules/") || text === "") continue;
    yield withText(program, name, "");
    const lines = text.split(/^/m);
    for (let index = lines.length - 1; index >= 0 && lines.length > 1; index--)
      yield withText(program, name, lines.toSpliced(index, 1).join(""));
  }
}

/** Takes lines out for as long as the trial fails in the same way. `check` runs one program. */
export async function reduce(failed, check) {
  const { kind, entry } = failed.failure;
  const entries = failed.program.entries.filter(({ name }) => name === entry);
  let least = { ...failed, program: { ...failed.program, entries } };
  for (let before; before !== least; ) {
    before = least;
    for (let index = 0; ; ) {
      const program = [...smallerThan(least.program)][index];
      if (!program) break;
      const trial = await check({ ...least, program });
      if (trial.failure?.kind === kind) least = trial;
      else index++;
    }
  }
  return least;
}

/** What any specifier for a file contains: `m1` for `lib/m1.ts`, and `p2` for `p2/index.ts`. */
const stemOf = (name) => /(\w+)(?:\/index)?\.\w+$/.exec(name)[1];

export function describeFailure({ seed, command, program, failure, changed = [], files, moves }) {
  const { transforms, ...options } = optionsFor(command, program);
  const isNeeded = ([name, text]) =>
    text !== "" || Object.values(program.files).some((other) => other.includes(stemOf(name)));
  return [
    `Seed ${seed}, ${command} (${failure.kind}): ${failure.detail}\n`,
    `options: ${JSON.stringify(options)}\nmain: ${failure.entry ?? program.main}\n`,
    ...Object.entries(program.files)
      .filter(isNeeded)
      .map(([name, text]) => `=== ${name}\n${text}`),
    ...Object.entries(program.links).map(([name, target]) => `=== ${name} -> ${target}\n`),
    ...[...(moves ?? [])].map(([from, to]) => `=== renamed ${from} -> ${to}\n`),
    ...changed
      .map((name) => newNameOf({ moves }, name))
      .map((name) => (name in files ? `=== after ${name}\n${files[name]}` : `=== deleted ${name}\n`)),
  ].join("");
}
