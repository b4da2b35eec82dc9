import type { Binding, Change, Edit, Export, Module, Report, Request, Span, UnseenUser } from "../../src/sdk/index.js";
import { append, change, contains, isUsed, leave, perKey } from "../../src/sdk/index.js";
import { carriesAugmentation } from "./augmenters.js";
import { isPureBarrel } from "./barrels.js";
import type { LoadContext } from "./effects.js";
import type { Flattening } from "./options.js";
import type { FlattenObstacle, FlattenReason } from "./reasons.js";
import { copiedImportOf } from "./reexport-chain.js";
import type { Rewrite } from "./rewrite.js";

function explain(user: Exclude<UnseenUser, { kind: "public" }>): { why: string; remedy: string } {
  const remedy = "Remove them by hand if nothing needs them";
  switch (user.kind) {
    case "dynamic":
      return { why: "a computed specifier matches it", remedy };
    case "unresolved":
      return {
        why: "a specifier that does not resolve may mean it",
        remedy: "If the specifier is a bundler's alias, pass --alias FROM=TO; otherwise remove them by hand",
      };
    case "mentioned":
      return { why: "a config, a path in the code or a file that is not parsed names it", remedy };
    case "absent":
      return { why: user.what, remedy: "Check out the whole project, and run this again" };
    case "listed":
      return { why: `${user.what} names it`, remedy: "Take it out of there, and run this again" };
    case "loader":
      return { why: "nothing imports its default export, so a framework or tool may load it", remedy };
  }
}

export const unseenUsersOf = (user: Exclude<UnseenUser, { kind: "public" }>): FlattenObstacle => ({
  reason: "unseen-users",
  cause: user.kind === "loader" ? undefined : user.place,
  details: explain(user),
});

export const deletionOf = (module: Module): Change =>
  change(module.at(0), "The barrel is deleted", [{ kind: "delete-file", module }], { altersInterface: true });

/** What `--prune` does to a module as a whole; `wait` if it will go whole once its importers have. */
export function pruneWhole({ graph }: Flattening, module: Module): Change | Report<FlattenReason> | "wait" | undefined {
  if (!graph.passesAnythingOn(module)) return undefined;
  const isOnlyBarrel = isPureBarrel(graph, module);
  const user = graph.unseenUserOf(module);
  if (user) {
    if (user.kind === "public" || (!isOnlyBarrel && module.facts.commonjs)) return undefined;
    return leave(module.at(0), unseenUsersOf(user));
  }
  if (!isOnlyBarrel) return undefined;

  if (graph.importersOf(module).length === 0) return deletionOf(module);
  const isReached = [...module.facts.exports, ...module.facts.requests].some((part) =>
    graph.isReexportUsed(module, part),
  );
  return isReached ? undefined : "wait";
}

/** The exports that pass on each request's bindings. */
export const passedOnBy = perKey((_graph, module: Module): Map<Request, Export[]> => {
  const passed = new Map<Request, Export[]>();
  for (const entry of module.facts.exports) {
    const request = entry.link ? module.facts.requests[entry.link.request] : copiedImportOf(module, entry)?.request;
    if (request && !entry.merged && !module.isIgnored(entry)) append(passed, request, entry);
  }
  return passed;
});

/** Takes out what nothing asks for, unless the file needs the request for its effects. Without a load context, the caller checks that. */
export function prune(
  { graph }: Flattening,
  module: Module,
  request: Request,
  passed: readonly Export[],
  loadContext: LoadContext | undefined,
): Rewrite | undefined {
  const { kind, bindings } = request;
  const gone = passed.filter((entry) => !graph.isReexportUsed(module, entry));
  const isUnreached =
    kind === "star"
      ? !graph.isReexportUsed(module, request)
      : gone.length > 0 && (kind === "import" || kind === "reexport");
  if (!isUnreached) return undefined;
  if (carriesAugmentation(graph, module, request)) return undefined;

  const isGone = (span: Span) => gone.some((entry) => contains(entry, span));
  const remaining = bindings.map((binding) => ({ ...binding, uses: binding.uses.filter((use) => !isGone(use)) }));
  const isOnlyPassed = (index: number) => {
    const [before, after] = [bindings[index], remaining[index]] as [Binding, Binding];
    return kind === "reexport" ? isGone(before) : before.uses.length > 0 && !isUsed(module, after);
  };
  const drop = bindings.filter((_, index) => isOnlyPassed(index));
  const kept = remaining.filter((_, index) => !isOnlyPassed(index));
  const before = graph.loads(module, request) ? graph.loadablesOf(module, request) : [];
  const targets = kept.length > 0 && graph.loads(module, { ...request, bindings: kept }) ? before : [];
  if (targets !== before && graph.copiesChangingCommonJs(module, request)) return undefined;
  const order = graph.loadOrderOf();
  if (loadContext && targets !== before && order.hasEffects(before)) {
    const earlier = loadContext.earlier();
    const goal = order.after(earlier, before);
    if (goal !== earlier && !loadContext.catchesUp(earlier, goal, [])) return undefined;
  }

  const edits: Edit[] = drop.length > 0 || kind === "star" ? [{ kind: "relink", module, request, drop, add: [] }] : [];
  const listed = gone.filter(({ list }) => list);
  if (listed.length > 0) edits.push({ kind: "unexport", module, exports: listed });
  for (const span of gone) if (kind === "import" && !span.list) edits.push({ kind: "remove", module, span });
  const message = `Re-exports of ${JSON.stringify(request.specifier)} that nothing reaches are removed`;
  return { module, request, message, edits: () => edits, targets, subpaths: [], isPruning: true };
}
