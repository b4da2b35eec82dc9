// Rewrites that depend on each other, and so are judged together by playing the program with all of them.
import type { LoadTimeRead, OrderCheck, OrderDifference, Rejection } from "../../src/sdk/index.js";
import { memoize } from "../../src/sdk/index.js";
import { allowsAnything, despite, isAllowed } from "./allow.js";
import type { Flattening } from "./options.js";
import { budgetObstacle, cycleObstacle, effectsObstacle, obstaclesByCause } from "./order-obstacles.js";
import type { FlattenObstacle } from "./reasons.js";
import type { Rewrite } from "./rewrite.js";

export interface Admission {
  rewrites: Rewrite[];
  /** The proposals that were withdrawn, and for which no other way was found. */
  rejected: Map<Rewrite, Rejection>;
}

/**
 * Takes as many proposals as the check admits. One may have been withdrawn for another's fault, so each gets a second
 * try, as it is or in the first of its `alternatives` that looks promising.
 */
export function admit(
  context: Flattening,
  checkWith: (tolerates: (difference: OrderDifference) => boolean) => OrderCheck,
  proposals: readonly Rewrite[],
  alternatives: (proposal: Rewrite, difference: OrderDifference) => Rewrite[] = () => [],
): Admission {
  const { tolerates, waived } = toleranceFor(context, proposals[0] as Rewrite);
  const check = checkWith(tolerates);
  const rejected = check.admit(proposals);
  const rewrites = proposals.filter((proposal) => !rejected.has(proposal));
  const retried = new Map<Rewrite, Rewrite>();
  for (const [proposal, rejection] of rejected) {
    if (rejection === "over-budget") continue;
    const ways = [proposal, ...alternatives(proposal, rejection.difference)];
    const way = ways.find((each) => check.deservesRetry(each, rejection));
    if (way) retried.set(way, proposal);
  }
  const rejectedAgain = check.admit([...retried.keys()]);
  for (const [way, proposal] of retried) {
    if (rejectedAgain.has(way)) continue;
    rewrites.push(way);
    rejected.delete(proposal);
  }
  // They are judged together, so the first stands for all.
  if (rewrites[0]) rewrites[0] = despite(rewrites[0], [...waived]);
  return { rewrites, rejected };
}

export function obstacleOfRejection(context: Flattening, rewrite: Rewrite, rejection: Rejection): FlattenObstacle {
  if (rejection === "over-budget") return budgetObstacle("playing the order of loading");
  const { difference } = rejection;
  return "read" in difference
    ? cycleObstacle(context, rewrite.request, difference.read)
    : effectsObstacle(context, rewrite, difference);
}

/** Tolerates the differences whose causes `--allow` covers, and collects those causes. */
function toleranceFor(context: Flattening, statement: Rewrite) {
  const obstacleOfRead = memoize((read: LoadTimeRead) => cycleObstacle(context, statement.request, read));
  const waived = new Set<FlattenObstacle>();
  const tolerates = (difference: OrderDifference): boolean => {
    if (!allowsAnything(context)) return false;
    const causes =
      "read" in difference ? [obstacleOfRead(difference.read)] : obstaclesByCause(context, statement, difference);
    if (!causes.every((cause) => isAllowed(context, cause))) return false;
    for (const cause of causes) waived.add(cause);
    return true;
  };
  return { tolerates, waived };
}
