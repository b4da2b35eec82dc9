// Tells a transform that is written against the sdk from one for jscodeshift, without running either: the one has to be
// loaded into this process, and the other never is.
import { readFileSync } from "node:fs";
import { factsOf } from "../../facts/facts.js";
import type { Facts, Request } from "../../facts/types.js";
import { isScript } from "../../source/kinds.js";
import { Unreadable } from "../../source/unreadable.js";
import { library } from "../../util/library.js";

export const SDK = "import-codemods/sdk";

export const jiti = library<typeof import("jiti")>("jiti");

/** A transform may be spread over several files, or be passed on from a package. */
function isPartOfTransform({ kind, specifier, use }: Request, { commonjs }: Facts): boolean {
  const isPassedOn = kind === "reexport" || kind === "star" || (use !== undefined && use.end === commonjs?.end);
  return isPassedOn || (specifier.startsWith(".") && (kind === "import" || kind === "require"));
}

function partsOf(path: string, text: string): string[] {
  try {
    const facts = factsOf(path, text);
    return facts.requests
      .filter((request) => isPartOfTransform(request, facts))
      .flatMap(({ specifier }) => resolved(specifier, path) ?? []);
  } catch (error) {
    if (error instanceof Unreadable) return [];
    throw error;
  }
}

/** Whatever is wrong with a part is reported once the transform is loaded. */
function resolved(specifier: string, from: string): string | undefined {
  try {
    return jiti().createJiti(from, { fsCache: false }).resolve(specifier);
  } catch {
    return undefined;
  }
}

function textOf(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

/** The texts of a transform's files by their paths, if one of them names the sdk. */
export function sdkSourcesOf(file: string): Map<string, string> | undefined {
  const sources = new Map([[file, textOf(file)]]);
  for (const [path, text] of sources) {
    for (const part of partsOf(path, text)) if (isScript(part) && !sources.has(part)) sources.set(part, textOf(part));
  }
  return [...sources.values()].some((text) => text.includes(SDK)) ? sources : undefined;
}
