// What becomes of one mention, by the kind of text that it is.
import type { Change, FileMention, LocatedPath, Module, Report, Request } from "../../src/sdk/index.js";
import { change, contains, isObstacle, leave, replace, repoint, spliceFile } from "../../src/sdk/index.js";
import { relativePathFor } from "./aliased-paths.js";
import { computed, loadAround, rewriteComputed, shownAs } from "./computed.js";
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

const findingAt = (mention: FileMention, obstacle: RewriteObstacle): Item =>
  leave(placeOf(mention), {
    ...obstacle,
    details: { ...obstacle.details, specifier: quoted(shownAs(mention.written)) },
  });

/** The module, if the mention is a string in its code that is no request: a constant, or one arm of a condition. */
function codeAround({ module, request }: SpecifierSite, { written }: FileMention): Module | undefined {
  const isCode = module?.facts.component?.scripts.some((script) => contains(script, written)) ?? true;
  return isCode && !request ? module : undefined;
}

/** An ambient `declare module` and the key of a table of stubs are not resolved from their own file. */
function isOwnSpecifier({ facts }: Module, request: Request): boolean {
  if (request.kind === "augment") return facts.syntax === "esm";
  return request.kind !== "mock" || !facts.mocks?.some(({ end, lookup }) => end === request.end && lookup !== "file");
}

/** The change that puts `text` in the place of a mention's path. A loader before it and a query after it stay. */
function changeTo(site: SpecifierSite, mention: FileMention, text: string): Change {
  const { context, module, importer } = site;
  const { project } = context.graph;
  const { holder, written, request } = mention;
  const [at, message] = [placeOf(mention), `${quoted(written.text)} becomes ${quoted(text)}`];
  if (module && request) {
    const specifier = request.specifier.replace(written.text, () => text);
    const resolution = site.isDecorated ? undefined : project.resolve(written.text, importer);
    const target = resolution?.kind === "file" ? resolution.path : undefined;
    return change(at, message, [repoint(module, request, { specifier, target })]);
  }
  const code = codeAround(site, mention);
  if (code) return change(at, message, [replace(code, written, text)]);
  // webpack's `~` says that an alias follows.
  const hasTilde = (module?.text ?? project.textOf(holder))[written.start - 1] === "~";
  const span = { start: written.start - Number(hasTilde), end: written.end };
  return change(at, message, [], { files: [spliceFile(holder, span, text)] });
}

function* rewriteSpecifier(site: SpecifierSite, mention: FileMention): Iterable<Item> {
  const { text } = mention.written;
  const code = codeAround(site, mention);
  const load = code && loadAround(code, mention.written);
  const { specifier, obstacles } = restyle(code && load ? { ...site, importer: code.asImporter(load) } : site, text);
  for (const obstacle of obstacles) yield findingAt(mention, obstacle);
  const isShared = code !== undefined && (!load || load.isShared);
  if (specifier !== text && isShared) yield findingAt(mention, computed("its text has other uses"));
  const isRespelled = specifier !== text && !isShared;
  yield* withAttribute(site, mention, isRespelled ? changeTo(site, mention, specifier) : undefined);
}

/** The attribute of JSON joins a mention's change, or makes one of its own. */
function* withAttribute(site: SpecifierSite, mention: FileMention, respelling: Change | undefined): Iterable<Item> {
  const attribute = attributeFor(site, mention);
  const edits = isObstacle(attribute) ? [] : attribute;
  if (isObstacle(attribute)) yield findingAt(mention, attribute);
  if (respelling) yield { ...respelling, edits: [...respelling.edits, ...edits] };
  else if (edits.length > 0)
    yield change(placeOf(mention), `${quoted(shownAs(mention.written))} gets its attribute`, edits);
}

function* rewritePattern(site: SpecifierSite, module: Module, mention: LocatedPath): Iterable<Item> {
  const message = `The computed specifier ${quoted(shownAs(mention.written))} is rewritten`;
  let respelling: Change | undefined;
  for (const result of rewriteComputed(site, module, mention)) {
    if (isObstacle(result)) yield findingAt(mention, result);
    else respelling = change(placeOf(mention), message, result);
  }
  yield* withAttribute(site, mention, respelling);
}

/** Whether our resolver follows a computed specifier. It does not know an alias that only a bundler's config declares. */
function isResolved({ context: { graph }, importer }: SpecifierSite, mention: LocatedPath): boolean {
  const [name] = graph.namesMeantBy(mention);
  return name !== undefined && graph.project.resolve(mention.written.text + name, importer).kind === "file";
}

function* rewritePath(site: SpecifierSite, mention: LocatedPath): Iterable<Item> {
  const { context, module } = site;
  const { lookup, tail } = mention.written;
  if (module && lookup === "specifier" && tail !== undefined && isResolved(site, mention))
    return yield* rewritePattern(site, module, mention);
  const relative = context.options.style === "relative" ? relativePathFor(context, mention) : undefined;
  if (typeof relative === "string") yield changeTo(site, mention, relative);
  else if (relative) yield findingAt(mention, relative);
  else if (lookup === "specifier" && tail === undefined) yield* rewriteSpecifier(site, mention);
}

export function rewrite(context: Rewriting, mention: FileMention, module?: Module): Iterable<Item> {
  const { written, request, holder } = mention;
  if (written.isLoose || written.isFixed || written.from !== "file") return [];
  if (module && request && !isOwnSpecifier(module, request)) return [];
  const importer = module?.asImporter(request ?? { kind: "dynamic" }) ?? { path: holder, loader: "import" };
  const isDecorated = request !== undefined && request.specifier !== written.text;
  const site = { context, importer, module, request, isDecorated };
  return mention.kind === "path" ? rewritePath(site, mention) : rewriteSpecifier(site, mention);
}

/** The computed specifiers that start with an entry of `imports`, and whose folder the mentions do not show. */
export function unlocatedPatterns({ options }: Rewriting, module: Module, mentions: readonly FileMention[]): Item[] {
  const patterns = options.style === "relative" ? module.facts.patterns : [];
  const obstacle = computed("its entry in `imports` is more than a folder");
  return patterns
    .filter(
      (pattern) =>
        pattern.prefix.startsWith("#") &&
        !pattern.isWhole &&
        !mentions.some(({ written }) => contains(pattern, written)),
    )
    .map((pattern) =>
      leave(module.at(pattern), {
        ...obstacle,
        details: { ...obstacle.details, specifier: quoted(`${pattern.prefix}…`) },
      }),
    );
}
