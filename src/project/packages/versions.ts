import { library } from "../../util/library.js";

const semver = library<{
  satisfies(version: string, range: string, options: { includePrerelease: boolean }): boolean;
  validRange(range: string): string | null;
  subset(range: string, of: string): boolean;
}>("semver");

export const satisfies = (version: string, range: string): boolean =>
  semver().satisfies(version, range, { includePrerelease: true });

/** Whether every version that `range` allows is one of `versions`. Text that is no range allows any. */
export const allowsOnly = (range: string, versions: string): boolean =>
  semver().validRange(range) !== null && semver().subset(range, versions);

/** `^5.9` gives `5.9.0`. Undefined for a range that names no version, such as `latest` or `catalog:`. */
export function lowestVersionOf(range: string): string | undefined {
  const [, major, minor = "0", patch = "0"] = /^(?:npm:.+@)?[\^~>=v ]*(\d+)(?:\.(\d+))?(?:\.(\d+))?/.exec(range) ?? [];
  return major && `${major}.${minor}.${patch}`;
}

/** Whether a package manager may answer this range with a workspace member, rather than with a download. */
export function acceptsMember(range: string, version: unknown): boolean {
  if (range === "" || range === "*" || /^(?:workspace|catalog):/.test(range)) return true;
  // `npm:other`, a URL and `user/repository` all name something else.
  if (/[:/]/.test(range)) return false;
  return typeof version !== "string" || satisfies(version, range);
}
