// The process is the command line's own, so it may tune V8. The library leaves that to its host.
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import type { Progress } from "../index.js";

/** Code that sees every kind of syntax node is compiled again and again: these steps cost more than they gain. */
const COMPILER_FLAGS = ["--no-turbo-inlining", "--no-turbo-escape", "--no-turbo-loop-peeling"];

const HEAP_BUDGET = 1500 * 2 ** 20;

/** Given the memory, V8 lets a heap grow fourfold before it collects. That is only allowed within the budget. */
function limitHeapGrowth(): void {
  const room = (HEAP_BUDGET / getHeapStatistics().used_heap_size - 1) * 100;
  if (room < 300) setFlagsFromString(`--heap-growing-percent=${Math.max(Math.round(room), 15)}`);
}

/** Sets the flags as the run goes on, and passes all progress on. */
export function tuningV8(show: (progress: Progress) => void): (progress: Progress) => void {
  return (progress) => {
    const { phase, done } = progress;
    if (phase === "reading" && done === 1) for (const flag of COMPILER_FLAGS) setFlagsFromString(flag);
    if (phase !== "reading" || done % 1000 === 0) limitHeapGrowth();
    show(progress);
  };
}
