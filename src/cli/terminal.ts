import type { Progress } from "../index.js";
import type { TerminalStyle } from "../report/layout.js";

const isCapable = (stream: NodeJS.WriteStream): boolean => stream.isTTY === true && process.env.TERM !== "dumb";

export const hasColor = (stream: NodeJS.WriteStream): boolean => isCapable(stream) && !process.env.NO_COLOR;

export const styleOf = (stream: NodeJS.WriteStream, verbose?: boolean): TerminalStyle => ({
  color: hasColor(stream),
  width: stream.columns,
  verbose,
});

/** `| head` closes the pipe early: the run still ends as it would have, with its own exit code. */
export function tolerateClosedPipes(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code === "EPIPE" || error.code === "ERR_STREAM_DESTROYED") return;
      // A patch that a full disk cut short must not pass for a whole one.
      if (stream === process.stdout) process.stderr.write(`error: Cannot write to standard output: ${error.message}\n`);
      process.once("exit", () => {
        process.exitCode = 2;
      });
    });
  }
}

export interface ProgressLine {
  show(progress: Progress): void;
  clear(): void;
  /** Writes other text to the same stream, without mixing it into the line. */
  print(text: string): void;
}

const FIRST_AFTER_MS = 400;
const REDRAW_MS = 80;

/** One line on standard error that is redrawn in place; short runs, and pipes, never see it. */
export function progressLine(): ProgressLine {
  const stream = process.stderr;
  let due = performance.now() + FIRST_AFTER_MS;
  let isShown = false;
  const clear = () => {
    if (isShown) stream.write("\r\x1b[K");
    isShown = false;
  };
  return {
    show({ phase, done, total, detail }) {
      // These lines stay, also in a log: they tell one run's output from the next.
      if (phase === "bisecting") {
        clear();
        stream.write(`bisect: run ${done + 1} of at most ${total}: ${detail}\n`);
        return;
      }
      if (!isCapable(stream) || performance.now() < due) return;
      due = performance.now() + REDRAW_MS;
      isShown = true;
      stream.write(`\r${phase} ${detail ?? `${done}/${total}`}\x1b[K`);
    },
    clear,
    print(text) {
      clear();
      stream.write(text);
    },
  };
}
