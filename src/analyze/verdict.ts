import type { ComparedWithIdeal, Verdict } from "./analysis.js";

/** The share of the modules that must go for a migration to be worth its review. */
const WORTHWHILE_SHARE = 0.1;

/** Averages are rounded numbers, and a gain of exactly the share must count. */
const TOLERANCE = 1e-9;

export const isGain = (from: number, to: number): boolean =>
  from > 0 && (from - to) / from >= WORTHWHILE_SHARE - TOLERANCE;

export function verdictOf({ before, after, ideal }: ComparedWithIdeal<number>): Verdict {
  if (isGain(before, after)) return "worthwhile";
  return isGain(before, ideal) ? "blocked" : "no-gain";
}
