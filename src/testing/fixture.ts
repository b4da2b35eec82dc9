// A fixture is a small project in one text file. Its format is described in docs/sdk.md.
import fs from "node:fs";
import path from "node:path";
import type { Location, Result } from "../run/result.js";
import type { FixtureFiles } from "./folders.js";

export interface Fixture {
  /** The name of its file, without `.txt`. */
  name: string;
  file: string;
  /** The text up to the recorded part: the head and the project's files. */
  given: string;
  files: FixtureFiles;
  /** The text that says what a run does: the `after`, `deleted`, `renamed` and `report` sections. */
  recorded: string;
  options: Record<string, unknown>;
  /** The program to run, if it is not `src/main.js`. */
  main: string | undefined;
  /** What a program prints that only works after the run. */
  repairs: string | undefined;
  /** Part of the error that the run must end with. */
  refusal: string | undefined;
  isBroken: boolean;
  isNotRun: boolean;
}

const RECORDED = /^=== (?:(?:after|deleted|renamed) |report$)/m;

function optionsIn(file: string, json = "{}"): Record<string, unknown> {
  try {
    return JSON.parse(json);
  } catch (error) {
    throw new Error(`${file}: its options are not JSON: ${(error as Error).message}`);
  }
}

/** Reads one fixture from its file. */
export function readFixture(given: string): Fixture {
  const file = path.resolve(given);
  const stored = fs.readFileSync(file, "utf8");
  // Git may have given the whole file other line ends than it was recorded with.
  const text = /(?<!\r)\n/.test(stored) ? stored : stored.replaceAll("\r\n", "\n");
  const cut = text.search(RECORDED);
  const project = cut < 0 ? text : text.slice(0, cut);
  const [head = "", ...sections] = project.split(/^=== (.+)\n/m);
  const setting = (key: string) => new RegExp(`^${key}: (.*)$`, "m").exec(head)?.[1];
  const files: Record<string, FixtureFiles[string]> = {};
  for (let index = 0; index < sections.length; index += 2) {
    const [name = "", link] = (sections[index] as string).split(" -> ");
    files[name] = link ? { link } : (sections[index + 1] as string);
  }
  return {
    name: path.basename(file, ".txt"),
    file,
    given: project,
    files,
    recorded: text.slice(project.length),
    options: optionsIn(file, setting("options")),
    main: setting("main"),
    repairs: setting("repaired output"),
    refusal: setting("error"),
    isBroken: setting("broken") !== undefined,
    isNotRun: setting("not run") !== undefined,
  };
}

/** Reads each `.txt` file of a folder. */
export function fixturesIn(folder: string): Fixture[] {
  const names = fs.readdirSync(folder).filter((name) => name.endsWith(".txt"));
  return names.sort().map((name) => readFixture(path.join(folder, name)));
}

type Texts = Readonly<Record<string, string>>;

/** The part of a fixture that says what a run does. */
export function describeRun(
  before: Texts,
  after: Texts,
  { files, findings, notes, barrels = [], errors }: Result,
): string {
  const renames = files.flatMap(({ file, renamedTo }) => (renamedTo ? { file, renamedTo } : []));
  // What the folder would hold if files had only moved.
  const moved: Record<string, string | undefined> = { ...before };
  for (const { file } of renames) delete moved[file];
  for (const { file, renamedTo } of renames) if (file in before) moved[renamedTo] = before[file];
  const changed = Object.keys({ ...moved, ...after })
    .sort()
    .filter((name) => moved[name] !== after[name]);
  const place = ({ file, line }: Partial<Location>) => `${file}:${line}`;
  const report = [
    ...[...findings, ...notes].map(
      (each) => `${place(each)} ${each.reason}${each.cause ? ` (${place(each.cause)})` : ""}`,
    ),
    ...barrels.map(
      ({ file, reason, imports, modules, flag }) =>
        `${file} ${reason}: ${imports} x ${modules}${flag ? ` ${flag}` : ""}`,
    ),
    ...errors.map((each) => `${place(each)} error`),
  ];
  return [
    ...renames.map(({ file, renamedTo }) => `=== renamed ${file} -> ${renamedTo}\n`),
    ...changed.map((name) => (name in after ? `=== after ${name}\n${after[name]}` : `=== deleted ${name}\n`)),
    `=== report\n${report.map((line) => `${line}\n`).join("")}`,
  ].join("");
}
