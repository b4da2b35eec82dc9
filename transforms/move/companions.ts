// What belongs beside a file, where tools find it by that file's name, and so goes with it.
import { basename, dirname, extname, join } from "node:path";
import { declarationPathOf, isDeclarationFile, PLATFORM_SUFFIXES } from "../../src/sdk/index.js";

const stemOf = (path: string): string => path.slice(0, path.length - extname(path).length);
const inFolder = (name: string, path: string): string => join(dirname(path), name, basename(path));

const SCRIPT_EXTENSIONS = [".js", ".jsx", ".ts", ".tsx", ".mjs", ".cjs", ".mts", ".cts"];

/** Each gives the path of one companion of a file. */
const COMPANIONS: readonly ((path: string) => string)[] = [
  (path) => `${path}.d.ts`,
  (path) => `${stemOf(path)}.d${extname(path)}.ts`,
  (path) => `${path}.flow`,
  (path) => inFolder("__mocks__", path),
  (path) => inFolder("__snapshots__", `${path}.snap`),
  // Node's test runner, and Playwright's folder of screenshots.
  (path) => `${path}.snapshot`,
  (path) => `${path}-snapshots`,
];

/** `a.ios.js` and `a.android.tsx` are one module with `a.js`. */
function platformFilesOf(from: string, to: string): [string, string][] {
  const suffix = PLATFORM_SUFFIXES.find((each) => stemOf(from).endsWith(each)) ?? "";
  if (!stemOf(to).endsWith(suffix)) return [];
  const [oldStem, newStem] = [from, to].map((path) => stemOf(path).slice(0, stemOf(path).length - suffix.length));
  return ["", ...PLATFORM_SUFFIXES]
    .filter((other) => other !== suffix)
    .flatMap((other) => SCRIPT_EXTENSIONS.slice(0, 4).map((extension) => other + extension))
    .map((ending) => [oldStem + ending, newStem + ending]);
}

/** The paths at which a file may have companions, each with the place that it would go to. */
export function companionsOf(from: string, to: string): [from: string, to: string][] {
  const pairs = COMPANIONS.map((pathOf): [string, string] => [pathOf(from), pathOf(to)]);
  if (!SCRIPT_EXTENSIONS.includes(extname(from)) || isDeclarationFile(from)) return pairs;
  // Jest also takes `__mocks__/a.js` for the mock of `a.ts`.
  for (const extension of SCRIPT_EXTENSIONS.filter((each) => each !== extname(from)))
    pairs.push([inFolder("__mocks__", stemOf(from) + extension), inFolder("__mocks__", stemOf(to) + extension)]);
  if (/jsx?$/.test(from) && /jsx?$/.test(to)) pairs.push([declarationPathOf(from), declarationPathOf(to)]);
  return [...pairs, ...platformFilesOf(from, to)];
}
