// What the oldest Node that a package allows can do.
import { join } from "node:path";
import type { Package, Project } from "../../../src/sdk/index.js";
import { allowsOnly, goesToRegistry } from "../../../src/sdk/index.js";
import type { NodeFeature } from "../modules/terms.js";
import type { PackageContext } from "../options.js";

/** `extensionless`: Node runs a file without an extension as an ES module. */
type Feature = NodeFeature | "extensionless";

/** The first release with each feature, and the older line that got it later. */
const SINCE: Record<Feature, { release: string; backport: string }> = {
  "require-esm": { release: "22.12", backport: "20.19" },
  "import.meta.dirname": { release: "21.2", backport: "20.11" },
  "import.meta.main": { release: "24.2", backport: "22.18" },
  "import-attributes": { release: "20.10", backport: "18.20" },
  extensionless: { release: "21", backport: "20.10" },
};

export const REQUIRES_ESM = "^20.19 || >=22.12";

function enginesIn(owner: Package | undefined): string | undefined {
  const { node } = (owner?.manifest.engines ?? {}) as { node?: unknown };
  return typeof node === "string" ? node : undefined;
}

/** A private member of a workspace runs on the Node that the root asks for. */
export function enginesOf(project: Project, path: string): string | undefined {
  const owner = project.packageOf(path);
  if (owner && goesToRegistry(owner)) return enginesIn(owner);
  return enginesIn(owner) ?? enginesIn(project.packageOf(join(project.root, "package.json")));
}

/** For a message. */
export const promiseOf = (engines: string | undefined): string =>
  engines === undefined ? "does not say which Node it needs" : `allows Node ${engines}`;

/**
 * Each part of a range is judged by its oldest version. Strictly, `>=20.19` also allows 21, which cannot `require` an ES
 * module, but that is how people ask for the releases that can.
 */
export function isPromised(engines: string | undefined, feature: Feature): boolean {
  const { release, backport } = SINCE[feature];
  const oldest = engines?.split("||").map((part) => part.replace(/^\s*>=\s*(\S+).*/, "^$1"));
  return oldest?.every((part) => allowsOnly(part, `>=${release}`) || allowsOnly(part, `^${backport}`)) ?? false;
}

/** Where nothing is promised to anyone, the code is taken to run on a Node that is still maintained. */
export function supports({ graph: { project }, options }: PackageContext, path: string, feature: NodeFeature): boolean {
  const engines = enginesOf(project, path);
  if (isPromised(engines, feature) || (feature === "require-esm" && options.breaking)) return true;
  const owner = project.packageOf(path);
  const isFree = engines === undefined && (options.breaking || !owner || !goesToRegistry(owner));
  return isFree && (feature === "require-esm" || feature === "import-attributes");
}

export function runsWithoutExtension(project: Project, path: string): boolean {
  const engines = enginesOf(project, path);
  return engines === undefined || isPromised(engines, "extensionless");
}
