// What becomes of one mention, by the kind of text that it is.
import type { Change, Edit, FileMention, LocatedPath, Module, Report, Request } from "../../src/sdk/index.js";
import { change, contains, isObstacle, leave, replace, repoint, spliceFile } from "../../src/sdk/index.js";
import { relativePathFor } from "./aliased-paths.js";
import { computed, loadAround, rewriteComputed } from "./computed.js";
import { attributeFor } from "./json.js";
import type { Rewriting } from "./options.js";
import { quoted, type RewriteObstacle } from "./reasons.js";
import { restyle } from "./restyle.js";
import type { SpecifierSite } from "./specifier.js";

type Item = Change | Report<RewriteObstacle["reason"]>;

const placeOf = ({ holder, request, written }: FileMention) => ({
  path: holder,
  start: (request?.literal ?? written).start,
});

const isInCode = ({ facts: { component } }: Module, { written }: FileMention): boolean =>
  !component || component.scripts.some((script) => contains(script, written));

/** An ambient `declare module` and the key of a table of stubs are not resolved from their own file. */
function isOwnSpecifier({ facts }: Module, request: Request): boolean {
  if (request.kind === "augment") return facts.syntax === "esm";
  return request.kind !== "mock" || !facts.mocks?.some(({ end, lookup }) => end === request.end && lookup !== "file");
}

/** The change that puts `text` in the place of a mention's path. A loader before it and a query after it stay. */
function changeTo(
  { context, module, importer }: SpecifierSite,
  mention: FileMention,
  text: string,
  more: readonly Edit[] = [],
): Change {
  const { holder, written, request } = mention;
  const [at, message] = [placeOf(mention), `${quoted(written.text)} becomes ${quoted(text)}`];
  if (module && request) {
    const specifier = request.specifier.replace(written.text, () => text);
    const resolution = specifier === text ? context.graph.project.resolve(written.text, importer) : undefined;
    const target = resolution?.kind === "file" ? resolution.path : undefined;
    return change(at, message, [repoint(module, request, { specifier, target }), ...more]);
  }
  if (module && isInCode(module, mention)) return change(at, message, [replace(module, written, text)]);
  // webpack's `~` says that an alias follows.
  const hasTilde = (module?.text ?? context.graph.project.textOf(holder))[written.start - 1] === "~";
  return change(at, message, [], {
    files: [spliceFile(holder, { start: written.start - Number(hasTilde), end: written.end }, text)],
  });
}

function* rewriteSpecifier(site: SpecifierSite, mention: FileMention): Iterable<Item> {
  const { context, module, request } = site;
  const { written } = mention;
  const at = placeOf(mention);
  const load = module && !request && isInCode(module, mention) ? loadAround(module, written) : undefined;
  const { specifier, obstacles } = restyle(
    load && module ? { ...site, importer: module.asImporter(load) } : site,
    written.text,
  );
  for (const obstacle of obstacles) yield leave(at, obstacle);

  const isJson = context.options.extensions === "add" && mention.kind === "specifier" && mention.file.endsWith(".json");
  const attribute =
    isJson && module && request && !site.isDecorated ? attributeFor(context, module, request) : undefined;
  if (attribute && isObstacle(attribute)) yield leave(at, attribute);
  const more = attribute && !isObstacle(attribute) ? [attribute] : [];
  if (specifier === written.text) {
    if (more.length > 0) yield change(at, `${quoted(specifier)} gets its attribute`, more);
  } else if (module && !request && isInCode(module, mention) && (!load || load.isShared)) {
    yield leave(at, computed(written.text, "its text has other uses"));
  } else yield changeTo(site, mention, specifier, more);
}

function* rewritePattern(site: SpecifierSite, module: Module, mention: LocatedPath): Iterable<Item> {
  const { edits, obstacles } = rewriteComputed(site, module, mention);
  for (const obstacle of obstacles) yield leave(placeOf(mention), obstacle);
  if (edits.length > 0)
    yield change(placeOf(mention), `The computed specifier from ${quoted(mention.written.text)} is rewritten`, edits);
}

export function* rewrite(context: Rewriting, mention: FileMention, module?: Module): Iterable<Item> {
  const { written, request, holder } = mention;
  if (
    written.isLoose ||
    written.isFixed ||
    written.from !== "file" ||
    (module && request && !isOwnSpecifier(module, request))
  )
    return;
  const importer =
    mention.kind === "path"
      ? (module?.asImporter(request ?? { kind: "dynamic" }) ?? { path: holder, loader: "import" as const })
      : mention.importer;
  const site: SpecifierSite = {
    context,
    importer,
    module,
    request,
    isDecorated: request !== undefined && request.specifier !== written.text,
  };
  const isSpecifier = written.lookup === "specifier";

  if (mention.kind !== "path") return yield* rewriteSpecifier(site, mention);
  if (
    isSpecifier &&
    module &&
    written.tail !== undefined &&
    context.graph.namesMeantBy(mention).length > 0 &&
    !isBundlerAlias(site, mention)
  )
    return yield* rewritePattern(site, module, mention);
  const relative = context.options.style === "relative" ? relativePathFor(context, mention) : undefined;
  if (relative !== undefined)
    yield typeof relative === "string" ? changeTo(site, mention, relative) : leave(placeOf(mention), relative);
  else if (isSpecifier && written.tail === undefined) yield* rewriteSpecifier(site, mention);
}

/** Our resolver does not follow an alias that only a bundler's config declares. */
function isBundlerAlias({ context: { graph }, importer }: SpecifierSite, mention: LocatedPath): boolean {
  const [name = ""] = graph.namesMeantBy(mention);
  return graph.project.resolve(mention.written.text + name, importer).kind !== "file";
}
