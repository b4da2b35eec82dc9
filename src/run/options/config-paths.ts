import fs from "node:fs";
import path from "node:path";
import type { Options } from "../../sdk/contract/options.js";
import { pathFrom } from "../../util/paths.js";

/** Rewrites the paths and globs of a config in `dir` so that they mean the same from `cwd`, a folder below it. */
export function rebaseConfig(
  values: Record<string, unknown>,
  known: Options,
  dir: string,
  cwd: string,
): Record<string, unknown> {
  const up = pathFrom(cwd, dir);
  if (up === "") return values;

  const asPath = (value: string) => (path.isAbsolute(value) ? value : `${up}/${value.replace(/^\.\//, "")}`);
  const asGlob = (value: string): string => {
    if (/^!(?!\()/.test(value)) return `!${asGlob(value.slice(1))}`;
    // A name without a slash matches at any depth.
    return asPath(/^(?!\.\.?\/?$)[^/]+\/?$/.test(value) ? `**/${value}` : value);
  };
  const isPath = (value: string) => /^[.*!{]/.test(value) || fs.existsSync(path.join(dir, value.split("/")[0] ?? ""));
  const byPlaceholder: Record<string, (value: string) => string> = {
    PATH: asPath,
    FILE: asPath,
    "FILE:NAME": asPath,
    GLOB: asGlob,
    "GLOB|PKG": (value) => (isPath(value) ? asGlob(value) : value),
    MODULE: (value) => (isPath(value) ? asPath(value) : value),
  };

  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => {
      const option = known[name];
      const placeholder = option && "placeholder" in option ? option.placeholder : "";
      // The GLOB of `--skip "node:*"` matches specifiers and not files.
      const usual = name === "skip" ? undefined : byPlaceholder[placeholder];
      const own = option && "rebase" in option ? option.rebase : undefined;
      const rebase = own ? (item: string) => own(item, asPath) : usual;
      if (!rebase) return [name, value];
      return [name, Array.isArray(value) ? value.map((item) => rebase(item)) : rebase(value as string)];
    }),
  );
}
