// npm run bench -- [PART | SHAPE | DIR]... [--runs 5] [--files 4000] [--modules 10000] [--cpu] [--no-jscodeshift]
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import {
  benchBundle,
  benchCheckout,
  benchEffect,
  benchExtremes,
  benchShapes,
  benchWorkspaces,
  trackedCodeIn,
} from "./parts.js";
import { shapes } from "./shapes.js";
import { printHeading } from "./table.js";

const PARTS = ["shapes", "bundle", "extremes", "effect", "workspace", "scale"];
const NAMES = [...PARTS, ...Object.keys(shapes)];

const OPTIONS = {
  runs: { type: "string", default: "5" },
  files: { type: "string", default: "4000" },
  modules: { type: "string", default: "10000" },
  cpu: { type: "boolean", default: false },
  "no-jscodeshift": { type: "boolean", default: false },
};

function readArguments() {
  const { values, positionals } = parseArgs({ allowPositionals: true, options: OPTIONS });
  const multipleOf = (step, name) => {
    const number = Number(values[name]);
    if (number > 0 && number % step === 0) return number;
    const expected = step === 1 ? "a whole number from 1" : `a multiple of ${step}`;
    throw new Error(`--${name} must be ${expected}, not ${JSON.stringify(values[name])}`);
  };
  const checkoutAt = (operand) => {
    // npm runs a script in the package's folder, and says in INIT_CWD where the user was.
    const folder = resolve(process.env.INIT_CWD ?? ".", operand);
    if (trackedCodeIn(folder).length > 0) return folder;
    throw new Error(`${folder} is no git checkout with code in it, and no part of the benchmark: ${NAMES.join(", ")}`);
  };
  return {
    wants: (name) => positionals.length === 0 || positionals.includes(name),
    checkouts: positionals.filter((operand) => !NAMES.includes(operand)).map(checkoutAt),
    settings: {
      runs: multipleOf(1, "runs"),
      // A tenth of it must still be whole features.
      files: multipleOf(200, "files"),
      modules: multipleOf(100, "modules"),
      clock: values.cpu ? "cpuSeconds" : "seconds",
      stock: !values["no-jscodeshift"],
    },
  };
}

function bench({ wants, checkouts, settings }) {
  printHeading();
  for (const folder of checkouts) benchCheckout(folder, settings);
  const chosen = Object.keys(shapes).filter((name) => wants("shapes") || wants(name));
  if (chosen.length > 0) benchShapes(new Set(["plain", ...chosen]), settings);
  if (wants("bundle")) benchBundle(settings);
  if (wants("extremes")) benchExtremes(settings);
  if (wants("effect")) benchEffect(settings);
  const [workspace, scale] = [wants("workspace"), wants("scale")];
  if (workspace || scale) benchWorkspaces({ workspace, scale }, settings);
}

try {
  bench(readArguments());
} catch (error) {
  console.error(`error: ${error.message}`);
  process.exitCode = 2;
}
