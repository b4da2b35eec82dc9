// The process is the command line's own, so it may tune V8. The library leaves that to its host.
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import type { Progress } from "../index.js";

/** Code that sees every kind of syntax node is compiled again and again: these steps cost more than they gain. */
const COMPILER_FLAGS = ["--no-turbo-inlining", "--no-turbo-escape", "--no-turbo-loop-peeling"];

/** It leaves room within 2 GiB for the other threads, and for what is allocated between two looks at the heap. */
const HEAP_BUDGET = 1600 * 2 ** 20;

/** The share of the budget that may be taken when the rounds are over: the result is then made in one go. */
const SHARE_BEFORE_RESULT = 0.75;

/** A project that needs more than the budget must not spend its time collecting. */
const LEAST_GROWTH = 1.12;

function collect(): void {
  setFlagsFromString("--expose-gc");
  runInNewContext("gc()");
}

const heapSize = (): number => getHeapStatistics().used_heap_size;

/** Tunes V8 as the run goes on, and passes all progress on. */
export function tuningV8(show: (progress: Progress) => void, budget = HEAP_BUDGET): (progress: Progress) => void {
  // Each round leaves the facts of the files that it edited behind as garbage. Given the memory, V8 lets a heap grow
  // fourfold before it collects, and a container with a limit would kill a run that needs far less.
  let limit = budget;
  return (progress) => {
    const { phase, done, total } = progress;
    if (phase === "reading" && done === 1) for (const flag of COMPILER_FLAGS) setFlagsFromString(flag);
    const share = phase === "checking" && done === total ? SHARE_BEFORE_RESULT : 1;
    if ((phase !== "reading" || done % 1000 === 0) && heapSize() > limit * share) {
      collect();
      limit = Math.max(budget, heapSize() * LEAST_GROWTH);
    }
    show(progress);
  };
}
