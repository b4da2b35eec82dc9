// A specifier that is put together at run time is tried with each file that it may mean. If they all get the same new
// start and ending, these are written around its holes.
//
//   import(`@/pages/${name}/view`)      import(`../pages/${name}/view.js`)
import type { Edit, LocatedPath, Module, Span } from "../../src/sdk/index.js";
import { contains, isObstacle, isScript, replace } from "../../src/sdk/index.js";
import { type ComputedLoad, computedLoadsOf } from "./facts/computed-loads.js";
import type { RewriteObstacle } from "./reasons.js";
import { restyle } from "./restyle.js";
import type { SpecifierSite } from "./specifier.js";

const HOLE = "\0";

/** The text before the first hole's name, and after the last hole. */
interface Frame {
  start: string;
  ending: string;
}

export const loadAround = (module: Module, span: Span): ComputedLoad | undefined =>
  module.read(computedLoadsOf).find((load) => contains(load, span));

export const computed = (why: string): RewriteObstacle => ({ reason: "computed", details: { why } });

/** `./pages/…/view`, for a message. */
export const shownAs = ({ text, tail = "" }: LocatedPath["written"]): string => text + tail.replaceAll(HOLE, "…");

const isSameFrame = (a: Frame | undefined, b: Frame): boolean => a?.start === b.start && a.ending === b.ending;

/** The frame that all of a mention's files get. */
function newFrameOf(
  site: SpecifierSite,
  mention: LocatedPath,
  old: Frame,
  options: SpecifierSite["context"]["options"],
): Frame | RewriteObstacle {
  const frames: (Frame | undefined)[] = [];
  for (const name of site.context.graph.namesMeantBy(mention)) {
    const { specifier, obstacles } = restyle(site, old.start + name, options);
    if (obstacles[0]) return obstacles[0];
    const middle = `/${name.slice(0, name.length - old.ending.length)}`;
    const at = specifier.lastIndexOf(middle);
    frames.push(
      at < 0 ? undefined : { start: specifier.slice(0, at + 1), ending: specifier.slice(at + middle.length) },
    );
  }
  const [frame] = frames;
  return frame && frames.every((each) => isSameFrame(each, frame))
    ? frame
    : computed("its files would not all be spelled alike");
}

/** A bundler finds the files of a computed `import()` by its relative start and its extension. */
function isHiddenFromBundler({ context, importer }: SpecifierSite, old: Frame, frame: Frame): boolean {
  const losesHint = !frame.start.startsWith(".") || (isScript(old.ending) && !isScript(frame.ending));
  return losesHint && importer.loader === "import" && !context.graph.project.respell.isStrict(importer);
}

function editsTo(
  module: Module,
  { written }: LocatedPath,
  { ending, lastSummand }: ComputedLoad,
  old: Frame,
  frame: Frame,
): Edit[] | RewriteObstacle {
  const start = frame.start === old.start ? [] : [replace(module, written, frame.start)];
  if (frame.ending === old.ending) return start;
  if (!ending || old.ending === "") return computed("nothing shows how it ends");
  return [...start, replace(module, (frame.ending === "" && lastSummand) || ending, frame.ending)];
}

/** The edits for a computed specifier, and what is left undone. */
export function* rewriteComputed(
  given: SpecifierSite,
  module: Module,
  mention: LocatedPath,
): Iterable<Edit[] | RewriteObstacle> {
  const { text, tail = "" } = mention.written;
  const load = loadAround(module, mention.written);
  const old = { start: text, ending: load?.ending ? module.textOf(load.ending) : "" };
  const site = { ...given, importer: module.asImporter(load ?? { kind: "dynamic" }) };
  const { options } = site.context;
  // A hole at the end may be filled with `en` or with `en.js`.
  const hasEnding = old.ending !== "";
  if (!hasEnding && options.extensions === "add" && !/\.\w+$/.test(tail))
    yield computed("nothing shows whether it has an extension");

  const frame = newFrameOf(site, mention, old, hasEnding ? options : { ...options, extensions: undefined });
  if (isObstacle(frame)) yield frame;
  else if (isSameFrame(old, frame)) return;
  else if (!load || load.isShared) yield computed("its text has other uses");
  else if (isHiddenFromBundler(site, old, frame)) yield computed("a bundler may not find its files in the new form");
  else yield editsTo(module, mention, load, old, frame);
}
