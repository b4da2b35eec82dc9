// The format of a fixture is described in docs/architecture.md.
import fs from "node:fs";
import path from "node:path";
import { isSource } from "../../dist/src/source/kinds.js";
import { repository } from "./folders.ts";

export const fixtureRoot = path.join(repository, "__testfixtures__");

const RECORDED = /^=== (?:after|deleted|renamed|report)\b/m;

export function readFixture(file) {
  const text = fs.readFileSync(file, "utf8");
  const cut = text.search(RECORDED);
  const given = cut < 0 ? text : text.slice(0, cut);
  const [head, ...sections] = given.split(/^=== (.+)\n/m);
  const setting = (key) => new RegExp(`^${key}: (.*)$`, "m").exec(head)?.[1];
  const files = {};
  for (let index = 0; index < sections.length; index += 2) {
    const [name, link] = sections[index].split(" -> ");
    files[name] = link ? { link } : sections[index + 1];
  }
  return {
    file,
    given,
    files,
    recorded: text.slice(given.length),
    options: JSON.parse(setting("options") ?? "{}"),
    main: setting("main"),
    repairs: setting("repaired output"),
    refusal: setting("error"),
    isBroken: setting("broken") !== undefined,
    isNotRun: setting("not run") !== undefined,
  };
}

export function fixturesOf(folder) {
  const names = fs.readdirSync(path.join(fixtureRoot, folder)).filter((name) => name.endsWith(".txt"));
  return names.map((name) => [name.slice(0, -4), readFixture(path.join(fixtureRoot, folder, name))]);
}

/** Each source file of each fixture. */
export const fixtureTexts = () =>
  fs
    .readdirSync(fixtureRoot)
    .flatMap(fixturesOf)
    .flatMap(([, { files }]) => Object.entries(files))
    .filter(([path, text]) => isSource(path) && typeof text === "string")
    .map(([path, text]) => ({ path, text }));

/** The part of a fixture that says what a run does. */
export function describeRun(before, after, { files, findings, notes, barrels = [], errors }) {
  const renames = files.filter(({ renamedTo }) => renamedTo);
  // What the folder would hold if files had only moved.
  const moved = { ...before };
  for (const { file } of renames) delete moved[file];
  for (const { file, renamedTo } of renames) if (file in before) moved[renamedTo] = before[file];
  const changed = Object.keys({ ...moved, ...after })
    .sort()
    .filter((name) => moved[name] !== after[name]);
  const place = ({ file, line }) => `${file}:${line}`;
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
