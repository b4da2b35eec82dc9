// A test hook that calls `require` gets a new copy of the module if the runner's module cache was emptied in between.
import type { Explorer, Module, Place } from "../../../src/sdk/index.js";
import { perGraph } from "../../../src/sdk/index.js";
import { mentionsOf } from "../facts/mentions.js";
import { outlineOf } from "../facts/outline.js";
import { mayMention } from "../prefilters.js";
import type { Injection } from "./injection.js";
import { requestOf } from "./injection.js";

const RESETS = ["resetModules", "isolateModules", "doMock", "unstable_mockModule"];
const RUNNER_SETUP = /(?:jest|vitest|setup)[^\\/]*$/i;

function resetIn(module: Module): Place | undefined {
  const offsetsOf = (name: string) => (mayMention(module, name) && module.read(mentionsOf).get(name)) || [];
  const start = RESETS.flatMap(offsetsOf)[0] ?? module.read(outlineOf).requireCache;
  return start === undefined ? undefined : module.at(start);
}

/** Jest's option `resetModules`, or a reset in a file that sets up all tests. */
const resetForAllTests = perGraph((graph: Explorer): Place | undefined => {
  for (const { path, text } of graph.unparsedTexts((path) => /[\\/](?:package|jest\.config)\.json$/.test(path))) {
    const start = text?.search(/"resetModules"\s*:\s*true/) ?? -1;
    if (start >= 0) return { path, start };
  }
  const setups = [...graph.modules.values()].filter(({ path }) => RUNNER_SETUP.test(path));
  return setups.map(resetIn).find(Boolean);
});

/** Where the module cache may be emptied before an injection that stands in a function loads its source. */
export function moduleResetFor(graph: Explorer, { module, sources }: Injection): Place | undefined {
  const loadsLate = sources.some(
    (source) => source.kind !== "import" && requestOf(module, source).declarator?.scope.start !== 0,
  );
  return loadsLate ? (resetIn(module) ?? resetForAllTests(graph)) : undefined;
}
