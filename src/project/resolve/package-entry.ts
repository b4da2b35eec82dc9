import { join } from "node:path";
import { isDeclarationFile, isTypeScript } from "../../source/kinds.js";
import { memoize } from "../../util/memoize.js";
import { stringsOf } from "../files/json.js";
import type { FileTree } from "../files/tree.js";
import type { BuildSource, Builds } from "../packages/builds.js";
import { hasExports, manifestPathOf } from "../packages/packages.js";
import { fill, leavesOf, type Match, matchSubpath, selectTarget } from "../packages/subpath-map.js";
import type { Mode } from "../tsconfig/settings.js";
import type { Package } from "../types.js";
import { PLAIN_PROBING, type Probe } from "./probe.js";

/** What a subpath of a package means. */
export interface PackageEntry extends BuildSource {
  declarations?: string | undefined;
  /** The sources under other conditions. The manifest stands for "nothing at all". */
  variants?: readonly string[];
}

export interface PackageEntries {
  /** The file that a manifest or a path names: the source, if it is the output of one. */
  sourceAt(owner: Package | undefined, path: string, mode?: Mode): BuildSource | undefined;
  /** The same for the package's main entry, which may be a bundle of another name. */
  mainAt(owner: Package, path: string): BuildSource | undefined;
  /** The entry for a match in `exports` or `imports`. `follow` resolves a target that names another package. */
  ofMatch(
    owner: Package,
    match: Match,
    mode: Mode,
    follow?: (specifier: string) => BuildSource | undefined,
  ): PackageEntry | undefined;
  ofSubpath(owner: Package, subpath: string, mode: Mode): PackageEntry | undefined;
}

/** These choose between builds of one source. Any other condition may choose another source. */
const FORMAT_CONDITION =
  /^(?:import|require|default|module(?:-sync)?|types(?:@.*)?|typings|f?esm?(?:\d+|next)?|cjs|umd|script|svelte|style|sass|unpkg|jsdelivr)$|source$/;

export function openEntries(tree: FileTree, probe: Probe, builds: Builds): PackageEntries {
  const sourceAt: PackageEntries["sourceAt"] = (owner, path, mode) => {
    const source = owner && builds.sourceOf(owner, path);
    if (source) return source;
    const file = probe(path, mode ?? PLAIN_PROBING);
    return file ? { path: file } : undefined;
  };

  /** `"main": "dist/my-lib.js"` is made from an entry of another name. */
  function orBundleEntry(owner: Package, source: BuildSource | undefined): BuildSource | undefined {
    return owner.installed || (source && tree.isListed(source.path)) ? source : (builds.entryOf(owner) ?? source);
  }

  function withAlternatives(
    source: BuildSource,
    types: BuildSource | undefined,
    others: readonly (BuildSource | undefined)[],
  ): PackageEntry {
    const variants: string[] = [];
    for (const other of others)
      if (other && other.path !== source.path && !variants.includes(other.path)) variants.push(other.path);
    const hasDeclarations = types && isDeclarationFile(types.path) && !isTypeScript(source.path);
    return { path: source.path, build: source.build, declarations: hasDeclarations ? types.path : undefined, variants };
  }

  /** Each resolver asks for the same targets of a map. */
  const sourcesIn = memoize((owner: Package) => memoize((target: string) => sourceAt(owner, join(owner.dir, target))));

  const ofMatch: PackageEntries["ofMatch"] = (owner, match, mode, follow) => {
    const find = (target: string | null | undefined) => {
      if (!target) return undefined;
      if (!target.startsWith("./")) return follow?.(target);
      return target.includes("/../") ? undefined : sourcesIn(owner)(target);
    };
    // Without conditions there is nothing to choose from.
    const only = typeof match.target === "string" ? find(fill(match.target, match.capture)) : undefined;
    if (only && tree.isListed(only.path)) return withAlternatives(only, only, []);

    const targetUnder = (conditions: readonly string[]) => selectTarget(match, new Set(conditions));
    const sourceOf = memoize(find);
    const target = targetUnder(mode.conditions);
    if (target === null) return undefined;
    const leaves = leavesOf(match.target);
    const types = sourceOf(targetUnder([...mode.conditions, "types"]));
    let source = sourceOf(target);
    if (!owner.installed && target?.startsWith("./") && !(source && tree.isListed(source.path))) {
      // The output matches no source by name, but another condition may tell.
      const hint = leaves.find(({ conditions }) => conditions.some((name) => name.endsWith("source")));
      source = sourceOf(hint && fill(hint.path, match.capture)) ?? (types?.build ? types : source);
      if (match.key === ".") source = orBundleEntry(owner, source);
    }

    const formats = mode.conditions.filter((name) => name !== "node" && name !== "node-addons");
    const platforms = leaves.map(({ conditions }) => conditions.filter((name) => !FORMAT_CONDITION.test(name)));
    const otherTargets = platforms.some((names) => names.length > 0)
      ? platforms.map((names) => targetUnder([...formats, ...names]))
      : [];
    const others = otherTargets.flatMap((other) => {
      if (other === undefined || other === target) return [];
      const variant = sourceOf(other);
      // An installed package may keep a condition of its authors' own, for the sources that it was built from.
      if (owner.installed && other?.startsWith("./") && (!variant || isTypeScript(variant.path))) return [];
      return variant ?? { path: manifestPathOf(owner) };
    });
    // `{ "browser": "./a.js" }` has nothing for Node, so its importers must be bundled.
    source ??= (target ? undefined : otherTargets.map(sourceOf).find(Boolean)) ?? types;
    return source && withAlternatives(source, types, others);
  };

  function ofMain(owner: Package, mode: Mode): PackageEntry | undefined {
    const named = (fields: readonly string[]) => fields.flatMap((field) => stringsOf(owner.manifest[field]));
    const firstOf = (paths: readonly string[]) =>
      paths.map((path) => sourceAt(owner, join(owner.dir, path))).find(Boolean);
    const types = firstOf(named(["types", "typings"]));
    const source = orBundleEntry(owner, firstOf([...named(mode.mainFields), "index", ...named(["module"])])) ?? types;
    // `"browser"` often repeats `"module"`, which is a build of the same source.
    const sameSource = firstOf(named(["module"]))?.path;
    const platforms = named(["browser", "react-native"]).map((path) => firstOf([path]));
    const others = platforms.filter((other) => other?.path !== sameSource);
    return source && withAlternatives(source, types, others);
  }

  /** Every importer of a package asks the same, and looking for the source of an output takes many probes. */
  const mainOf = memoize((mode: Mode) => memoize((owner: Package) => ofMain(owner, mode)));

  return {
    sourceAt,
    mainAt: (owner, path) => orBundleEntry(owner, sourceAt(owner, path)),
    ofMatch,
    ofSubpath(owner, subpath, mode) {
      if (!hasExports(owner))
        return subpath === "." ? mainOf(mode)(owner) : sourceAt(owner, join(owner.dir, subpath), mode);
      const match = matchSubpath(owner.manifest.exports, subpath);
      return match && ofMatch(owner, match, mode);
    },
  };
}
