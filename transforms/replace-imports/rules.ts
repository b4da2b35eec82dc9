// Reads the rules of `--replace` and `--map`, and refuses those that have no clear meaning.
import { dirname, resolve } from "node:path";
import { InputError, isIdentifierName, isRelative, parseObject, toPosix } from "../../src/sdk/index.js";
import type { Replacing } from "./options.js";

/** `kit/modal:Modal`. Either part may hold a `*`. */
export interface Side {
  /** A specifier, or the absolute path of a file or folder. */
  module: string;
  /** Absent in a rule for the whole module. */
  name?: string;
}

export interface Rule {
  from: Side;
  to: Side;
  /** The error for a fault in this rule. */
  refuse(problem: string): InputError;
  text: string;
}

/** The colon after one of these belongs to the specifier. */
const SCHEME = /^(?:node|bun|npm|jsr|astro|cloudflare|virtual|https?):/;

const starsIn = ({ module, name = "" }: Side): number => (module + name).split("*").length - 1;

function parseSide(text: string, folder: string, refuse: Rule["refuse"]): Side {
  const scheme = SCHEME.exec(text)?.[0] ?? "";
  const [path = "", name, ...rest] = text.slice(scheme.length).split(":");
  if (rest.length > 0) throw refuse(`"${text}" has more than one name`);
  if (path === "") throw refuse(`${text ? `"${text}"` : "one side"} names no module`);
  if (path.startsWith("/") && !scheme) throw refuse(`a path must start with ./ or ../, unlike "${path}"`);
  if (!isRelative(path) && /[\s"'`\\]/.test(path)) throw refuse(`"${path}" is not a specifier`);
  if (name !== undefined && !isIdentifierName(name.replaceAll("*", "x")))
    throw refuse(`"${name}" is not the name of an export`);
  return { module: isRelative(path) ? toPosix(resolve(folder, path)) : scheme + path, name };
}

function parseRule(text: string, folder: string, file?: string): Rule {
  const refuse = (problem: string) => new InputError(`${file ? "The rule" : "--replace"} ${text}: ${problem}`, file);
  const sides = text.split("=");
  if (sides.length !== 2) throw refuse("a rule is FROM=TO, as in old=new or kit:Dialog=kit2/modal:Modal");
  const [from, to] = sides.map((side) => parseSide(side.trim(), folder, refuse)) as [Side, Side];
  if (from.name === undefined && to.name !== undefined)
    throw refuse("the left side needs a name too, such as :default");
  if (starsIn(from) > 1) throw refuse("the left side may have only one *");
  if (starsIn(from) === 0 && starsIn(to) > 0) throw refuse("the * on the right needs one on the left");
  const isOneName = to.name !== undefined && !to.name.includes("*");
  if (from.name?.includes("*") && isOneName && starsIn(to) === 0)
    throw refuse("every name would become the same export");
  if (from.module === to.module && (to.name ?? from.name) === from.name) throw refuse("both sides are the same");
  return { from, to, text, refuse };
}

function rulesInMap({ graph: { project, options } }: Replacing, map: string): Rule[] {
  const path = resolve(options.cwd, map);
  if (project.kindAt(path) !== "file") throw new InputError("--map: there is no such file", path);
  const { $schema: _, ...entries } = parseObject(project.textOf(path), path, "json");
  return Object.entries(entries).map(([from, to]) => {
    if (typeof to !== "string")
      throw new InputError(`The value of "${from}" must be a string, as in { "old": "new" }`, path);
    return parseRule(`${from}=${to}`, dirname(path), path);
  });
}

/** A flag wins over the map's rule for the same thing. */
export function readRules(context: Replacing): Rule[] {
  const { replace = [], map } = context.options;
  if (replace.length === 0 && map === undefined)
    throw new InputError("replace-imports needs --replace FROM=TO or --map FILE");
  const keyOf = ({ module, name }: Side) => `${module}:${name}`;
  const given = new Map<string, Rule>();
  for (const rule of replace.map((text) => parseRule(text, context.graph.options.cwd))) {
    const rival = given.get(keyOf(rule.from));
    if (rival && keyOf(rival.to) !== keyOf(rule.to)) throw rule.refuse(`it contradicts ${rival.text}`);
    given.set(keyOf(rule.from), rule);
  }
  const mapped = map === undefined ? [] : rulesInMap(context, map);
  return [...given.values(), ...mapped.filter(({ from }) => !given.has(keyOf(from)))];
}
