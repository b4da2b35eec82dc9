import type { Importer, Module, Refusal, Request } from "../../src/sdk/index.js";
import type { Rewriting } from "./options.js";
import { disagreement, type RewriteObstacle } from "./reasons.js";

/** Where a specifier stands. */
export interface SpecifierSite {
  context: Rewriting;
  importer: Importer;
  /** Absent in a page or a stylesheet. */
  module: Module | undefined;
  /** Absent where the specifier is not a plain string in code. */
  request: Request | undefined;
  /** A query or a loader stands beside it, as in `./a.js?raw`. */
  isDecorated: boolean;
}

/** One option's part. It gives the specifier back if it has nothing to change. */
export type Restyling = (site: SpecifierSite, specifier: string) => string | RewriteObstacle;

/** Only the type checker follows it. */
export const isErasedAt = ({ context, module, request }: SpecifierSite): boolean =>
  module !== undefined &&
  request !== undefined &&
  request.kind !== "mock" &&
  request.kind !== "path" &&
  !context.graph.loads(module, request);

const REASON_FOR = {
  unresolved: "unresolved",
  "needs-extension": "needs-extension",
  "other-package": "other-package",
  conditions: "several-files",
  platform: "several-files",
  "unknown-build": "no-spelling",
  spelling: "no-spelling",
} as const;

export function obstacleFor({
  cause,
  tool = "",
}: {
  cause: Refusal["cause"] | keyof typeof REASON_FOR;
  tool?: string | undefined;
}): RewriteObstacle {
  if (cause !== "resolver") return { reason: REASON_FOR[cause] };
  return disagreement(tool, "another path", "Keep it as it is: that tool would load another file, or none");
}
