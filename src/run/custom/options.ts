import { append } from "../../util/collections.js";
import { catalog } from "../catalog.js";
import type { ResolvedOptions } from "../options/request.js";

function parsed(text: unknown): unknown {
  try {
    return JSON.parse(String(text));
  } catch {
    return text;
  }
}

/** What jscodeshift would pass: names as they are typed, JSON where a value parses as that, a list if it is repeated. */
export function customOptionsOf(options: Partial<ResolvedOptions>): Record<string, unknown> {
  const { transformOption = [], transforms: _, paths: __, ...ours } = options;
  // A flag of the transform's may be one of ours too, such as `--skip`.
  const shared = Object.entries(ours).map(([name, value]) => [catalog.kebabCase(name), [value].flat()] as const);
  const own = new Map<string, string[]>();
  for (const pair of transformOption) {
    const [name = "", value = "true"] = pair.split(/=(.*)/s);
    append(own, name, value);
  }
  return {
    dry: Boolean(options.dryRun || options.check),
    ...Object.fromEntries(
      [...shared, ...own].map(([name, values]) => [name, values.length === 1 ? parsed(values[0]) : values.map(parsed)]),
    ),
  };
}
