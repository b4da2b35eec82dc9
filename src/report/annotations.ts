import path from "node:path";
import type { Finding, Location, Result } from "../run/result.js";

/** One remark on a place in the code, as SARIF and GitHub show them. */
export interface Annotation extends Partial<Location> {
  kind: "change" | "finding" | "note" | "error";
  level: "error" | "warning" | "note";
  rule: string;
  message: string;
  cause?: Location;
}

export interface AnnotationContext {
  /** The working folder, from the top of the repository: code hosts name files from there. */
  prefix: string;
  /** Pending changes fail the run. */
  check: boolean;
}

/** The gravest come first, as GitHub shows only the first few of a step. */
export function annotationsOf(result: Result, { prefix, check }: AnnotationContext): Annotation[] {
  const fromTop = <Place extends Partial<Location>>(place: Place): Place =>
    place.file === undefined ? place : { ...place, file: path.posix.join(prefix, place.file) };

  const errors = result.errors.map((error): Annotation => ({ ...error, kind: "error", level: "error", rule: "error" }));
  const changes = (result.summary.written ? [] : result.files).flatMap(
    ({ file, status, renamedTo, created, changes }) => {
      const fate = renamedTo ? `renamed to ${path.posix.join(prefix, renamedTo)}` : created ? "created" : status;
      // A file may change only because a conversion in another one needs it to.
      const whole = { transform: "pending-change", line: 1, column: 1, message: `This file would be ${fate}` };
      return (changes.length > 0 ? changes : [whole]).map(
        ({ transform, ...change }): Annotation => ({
          ...change,
          file,
          kind: "change",
          level: check ? "error" : "warning",
          rule: transform,
        }),
      );
    },
  );
  const remark = (kind: "finding" | "note") => {
    return ({ file, line, column, transform, reason, message, wayOut, cause }: Finding): Annotation => ({
      file,
      line,
      column,
      kind,
      level: kind === "finding" ? "warning" : "note",
      rule: `${transform}/${reason}`,
      message: `${message}\n${wayOut}`.trimEnd(),
      cause: cause && fromTop(cause),
    });
  };
  const remarks = [...result.findings.map(remark("finding")), ...result.notes.map(remark("note"))];
  return [...errors, ...changes, ...remarks].map(fromTop);
}
