// The process is the command line's own, so it may tune V8. The library leaves that to its host.
import { setFlagsFromString } from "node:v8";
import type { Progress } from "../index.js";

const MANY_FILES = 30_000;

/** Sets the flags once the size of the project is known, and passes all progress on. */
export function tuningV8(show: (progress: Progress) => void): (progress: Progress) => void {
  return (progress) => {
    const { phase, done, total } = progress;
    if (phase === "reading" && done === 1) {
      // Code that sees every kind of syntax node is compiled again and again: inlining costs more than it gains.
      setFlagsFromString("--no-turbo-inlining");
      // Given the memory, V8 lets a heap grow fourfold before it collects.
      if (total > MANY_FILES) setFlagsFromString("--heap-growing-percent=20");
    }
    show(progress);
  };
}
