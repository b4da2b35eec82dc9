import { setFlagsFromString } from "node:v8";
import type { Progress } from "../index.js";

const MANY_FILES = 30_000;

/** Given the memory, V8 lets a heap grow fourfold before it collects. That is fastest, until the project is huge. */
export function fittingHeap(show: (progress: Progress) => void): (progress: Progress) => void {
  return (progress) => {
    const { phase, done, total } = progress;
    if (phase === "reading" && done === 1 && total > MANY_FILES) setFlagsFromString("--heap-growing-percent=20");
    show(progress);
  };
}
