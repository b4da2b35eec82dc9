// Makes a specifier follow its file. Each way to write it is tried against the resolver of the project after the move.
import { dirname, extname } from "node:path";
import { isShipped, splitSpecifier } from "../../project/packages/dependencies.js";
import { hasExports } from "../../project/packages/packages.js";
import type { SpecifierRoute } from "../../project/path-types.js";
import { isRelative } from "../../project/resolve/resolve.js";
import type { Importer, Package, Project } from "../../project/types.js";
import { isTypeScript } from "../../source/kinds.js";
import { isInstalled, isWithin, pathFrom, stemOf } from "../../util/paths.js";
import type { ResolvedSpecifier } from "../mentions/types.js";
import { filesOf } from "../references/importers.js";
import { spellingsAfter } from "./endings.js";
import { stuck } from "./paths.js";
import { asUrl, quotedLike } from "./quoting.js";
import type { Relocation } from "./relocation.js";
import type { MentionFate } from "./types.js";
import { writeNewWay, writeWay } from "./ways.js";

/** One specifier, as it is resolved today and as it has to be after the move. */
class Respelling {
  readonly route: SpecifierRoute;
  readonly importer: Importer;
  readonly target: string;
  /** What it spells today. For a mere name, that is taken to be its file as an import would write it. */
  readonly spelled: string;
  readonly isName: boolean;

  constructor(
    readonly relocation: Relocation,
    readonly after: Project,
    readonly mention: ResolvedSpecifier,
  ) {
    const { project, placeOf } = relocation;
    const { written, importer, file } = mention;
    this.route = project.paths.routeOf(written.text, importer);
    this.importer = { ...importer, path: placeOf(importer.path) };
    this.target = placeOf(file);
    const spelled = project.paths.writtenPathOf(written.text, importer);
    this.isName = spelled === undefined;
    this.spelled = spelled ?? file;
  }

  get endings(): string[] {
    const { relocation, spelled: path, mention, route } = this;
    return spellingsAfter(
      relocation,
      { path, file: mention.file, build: route.build },
      isTypeScript(this.importer.path),
    );
  }

  /** It finds the moved file, and with it the declarations and platform files that it finds today. */
  leads(specifier: string): boolean {
    const { resolution, build } = this.after.paths.routeOf(specifier, this.importer);
    // Once `lib/a.js` has moved to `src/a.js`, the resolver takes the old path for what a build makes of the new one.
    if (build && !this.route.build && !this.partsPackages) return false;
    const found = filesOf(resolution);
    const wanted = filesOf(this.route.resolution).map(this.relocation.placeOf);
    const isOwn = (file: string) => !file.endsWith("package.json") && this.after.kindAt(file) === "file";
    return found[0] === this.target && wanted.filter(isOwn).every((file) => found.includes(file));
  }

  relatives(): string[] {
    const { mention, spelled, target, relocation } = this;
    const isFolder = (path: string, file: string) => path !== file && isWithin(path, file);
    const { text } = mention.written;
    const before = { start: dirname(mention.holder), path: spelled, isFolder: isFolder(spelled, mention.file) };
    const style = { prefersDot: true, placeOf: relocation.placeOf };
    // Node reads the specifier of an import as a URL.
    const isUrl = this.importer.loader === "import" && this.after.settingsOf(this.importer.path).interop === "node";
    return this.endings.map((path) => {
      const after = { start: dirname(this.importer.path), path, isFolder: isFolder(path, target) };
      const way = isRelative(text) ? writeWay(text, before, after, style) : writeNewWay(after);
      const needsEscapes = text.includes("%") || (isUrl && /[%#?]/.test(way));
      return needsEscapes && way !== text ? asUrl(way) : way;
    });
  }

  /** Its own alias comes first. A path from `baseUrl` is a style of its own. */
  aliases(): string[] {
    const own = this.route.alias?.key;
    const { abbreviate } = this.after.paths.aliasesOf(this.importer.path);
    const found = this.endings.flatMap(abbreviate).filter(({ key }) => key === own || key !== "*");
    const [same, others] = [found.filter(({ key }) => key === own), found.filter(({ key }) => key !== own)];
    return [...same, ...others].map(({ specifier }) => specifier);
  }

  /** The subpaths of `exports` or `imports` that lead to the file, with an extension if the old one had one. */
  subpaths(owner: Package | undefined, field: "exports" | "imports", name: string): string[] {
    const subpaths = owner ? this.after.paths.subpathsOf(owner, field, this.target) : [];
    const hadExtension = stemOf(this.mention.written.text) !== this.mention.written.text;
    const rank = (subpath: string) => Number((stemOf(subpath) !== subpath) !== hadExtension);
    return subpaths.toSorted((a, b) => rank(a) - rank(b)).map((each) => (name ? name + each.slice(1) : each));
  }

  intoPackage(): string[] {
    const owner = this.after.packageOf(this.target);
    const { name } = splitSpecifier(this.mention.written.text);
    if (!owner) return [];
    if (hasExports(owner)) return this.subpaths(owner, "exports", name);
    const endings = this.isName ? [stemOf(this.target), this.target] : this.endings;
    const isCompleted =
      this.importer.loader === "require" || this.after.settingsOf(this.importer.path).interop !== "node";
    const usable = this.isName && (!isCompleted || /\.[cm]js$/.test(this.target)) ? endings.slice(1) : endings;
    return usable.map((path) => [name, pathFrom(owner.dir, path)].filter(Boolean).join("/"));
  }

  /** The specifiers of the same kind as the old one. */
  alike(): string[] {
    const { way } = this.route;
    if (way === "relative") return this.relatives();
    if (way === "alias") return this.aliases();
    return way === "imports"
      ? this.subpaths(this.after.formats.scopeOf(this.importer.path), "imports", "")
      : this.intoPackage();
  }

  /** Whether the move puts the two ends in different packages, or an end that was in another package in a third one. */
  get partsPackages(): boolean {
    const { relocation, after, mention } = this;
    const [own, other] = [after.packageOf(this.importer.path), after.packageOf(this.target)];
    const wasInside = relocation.project.packageOf(mention.holder) === relocation.project.packageOf(mention.file);
    return own !== other && (wasInside || this.route.way === "package");
  }
}

/** A package that moves as a whole is found by its name again once it has been installed. */
function keepsPlaceInPackage({ project, placeOf }: Relocation, file: string): boolean {
  const dir = project.packageOf(file)?.dir;
  return dir !== undefined && placeOf(dir) !== dir && pathFrom(dir, file) === pathFrom(placeOf(dir), placeOf(file));
}

function isUnaffected({ relocation, mention, route, importer, target, isName }: Respelling): boolean {
  const isSameEnding = isName || extname(target) === extname(mention.file);
  const isInPlace = importer.path === mention.holder && target === mention.file;
  if (route.way === "relative") return isInPlace;
  // The resolver also finds `a.cjs` for `a`, which Node would not.
  return isSameEnding || !relocation.moves.has(mention.file);
}

export function followSpecifier(relocation: Relocation, after: Project, mention: ResolvedSpecifier): MentionFate {
  const { file, written } = mention;
  const { project } = relocation;
  const isOutside = isInstalled(project.root, file);
  // Whether an installed package is at hand in a file's new place is a question of dependencies.
  if (isOutside && !isRelative(written.text) && relocation.moves.has(mention.holder) && !written.text.startsWith("#"))
    return {};
  const respelling = new Respelling(relocation, after, mention);
  const { route, importer, target } = respelling;
  if (isUnaffected(respelling) && respelling.leads(written.text)) return {};
  if (route.way === "package" && keepsPlaceInPackage(relocation, file)) return {};
  if (respelling.endings.length === 0 && !respelling.isName)
    return stuck(relocation, mention, "unknown-output", [file]);
  // The resolver does not see an ignored file in its new place.
  if (route.way === "relative" && target !== file && after.kindAt(target) === undefined)
    return { text: respelling.relatives()[0] };

  const leads = (specifier: string | undefined): specifier is string =>
    specifier !== undefined && respelling.leads(specifier);
  const byName = () => after.specifierFor(target, importer, undefined);
  const { partsPackages } = respelling;
  const alike = partsPackages && route.way === "relative" ? [] : respelling.alike();
  const text = alike.find(leads) ?? (partsPackages || respelling.isName ? [byName()].find(leads) : undefined);
  // The editor escapes the specifier of a request, but no other string.
  const isWritable = (specifier: string) => mention.request || quotedLike(written, specifier) === specifier;
  if (text !== undefined && isWritable(text)) return { text, target };

  const relative = isOutside && route.way !== "relative" ? undefined : respelling.relatives().find(leads);
  const home = after.packageOf(importer.path);
  const files = [...filesOf(route.resolution), ...rivalsOf(respelling)];
  if (relative === undefined || !isWritable(relative) || (partsPackages && home && isShipped(home, importer.path)))
    return stuck(relocation, mention, "unwritable-mention", files);
  return { ...(partsPackages && stuck(relocation, mention, "crosses-packages", files)), text: relative, target };
}

/** The moved file that the old specifier would lead to instead. */
function rivalsOf({ relocation, after, mention, importer }: Respelling): string[] {
  const [found] = filesOf(after.resolve(mention.written.text, importer));
  return [...relocation.moves].filter(([, to]) => to === found).map(([from]) => from);
}
