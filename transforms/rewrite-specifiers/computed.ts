// A specifier that is put together at run time is tried with each file that it may mean. If they all get the same new
// start and ending, these are written around its holes.
//
//   import(`@/pages/${name}/view`)      import(`../pages/${name}/view.js`)
import type { Edit, LocatedPath, Module, Span } from "../../src/sdk/index.js";
import { contains, isScript, replace } from "../../src/sdk/index.js";
import { type ComputedLoad, computedLoadsOf } from "./facts/computed-loads.js";
import { quoted, type RewriteObstacle } from "./reasons.js";
import { restyle } from "./restyle.js";
import type { SpecifierSite } from "./specifier.js";

const HOLE = "\0";

export const loadAround = (module: Module, span: Span): ComputedLoad | undefined =>
  module.read(computedLoadsOf).find((load) => contains(load, span));

export const computed = (specifier: string, why: string): RewriteObstacle => ({
  reason: "computed",
  details: { specifier: quoted(specifier.replaceAll(HOLE, "…")), why },
});

/** What stands before and after the part of `name` that the holes and the text between them cover. */
function framesOf(result: string, name: string, ending: string): { start: string; end: string } | undefined {
  const filled = name.slice(0, name.length - ending.length);
  const at = result.lastIndexOf(`/${filled}`);
  return at < 0 ? undefined : { start: result.slice(0, at + 1), end: result.slice(at + 1 + filled.length) };
}

export function rewriteComputed(
  site: SpecifierSite,
  module: Module,
  mention: LocatedPath,
): { edits: Edit[]; obstacles: RewriteObstacle[] } {
  const { context } = site;
  const { written } = mention;
  const tail = written.tail ?? "";
  const whole = written.text + tail;
  const ending = tail.slice(tail.lastIndexOf(HOLE) + 1);
  const load = loadAround(module, written);
  // A hole at the end may be filled with `en` or with `en.js`.
  const hasEnding = ending !== "" && load?.textEnd !== undefined;
  const { extensions } = context.options;
  const isOpen = !hasEnding && extensions === "add" && !/\.\w+$/.test(ending);
  const obstacles = isOpen ? [computed(whole, "nothing shows whether it has an extension")] : [];

  const options = { ...context.options, extensions: hasEnding ? extensions : undefined };
  const trial = { ...site, importer: module.asImporter(load ?? { kind: "dynamic" }) };
  const names = context.graph.namesMeantBy(mention);
  const results = names.map((name) => restyle(trial, written.text + name, options));
  const refused = results.flatMap((each) => each.obstacles)[0];
  if (refused)
    return {
      edits: [],
      obstacles: [{ ...refused, details: { ...refused.details, specifier: computed(whole, "").details?.specifier } }],
    };
  if (results.every(({ specifier }, index) => specifier === written.text + names[index]))
    return { edits: [], obstacles };

  const [frame, ...others] = results.map(({ specifier }, index) => framesOf(specifier, names[index] as string, ending));
  const isUniform = frame && others.every((other) => other?.start === frame.start && other.end === frame.end);
  if (!isUniform || (!hasEnding && frame.end !== ending))
    return { edits: [], obstacles: [computed(whole, "its files would not all be spelled alike")] };
  if (!load || load.isShared) return { edits: [], obstacles: [computed(whole, "its text has other uses")] };
  // A bundler finds the files of a computed import by its relative start and its extension.
  const isHidden = !frame.start.startsWith(".") || (isScript(ending) && frame.end !== ending);
  if (
    isHidden &&
    frame.start + frame.end !== written.text + ending &&
    !context.graph.project.respell.isStrict(trial.importer) &&
    load.kind === "dynamic"
  )
    return { edits: [], obstacles: [computed(whole, "a bundler may not find its files in the new form")] };

  const edits: Edit[] = frame.start === written.text ? [] : [replace(module, written, frame.start)];
  if (load.textEnd !== undefined && frame.end !== ending)
    edits.push(replace(module, { start: load.textEnd - ending.length, end: load.textEnd }, frame.end));
  return { edits, obstacles };
}
