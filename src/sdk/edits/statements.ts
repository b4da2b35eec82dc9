// Where the statements of requests stand, which transforms and the editor must agree on.
import type { Request, Span } from "../../facts/types.js";
import { withoutComments } from "../../source/comments.js";
import type { Module } from "../contract/change.js";

/** A request's statement. The semicolon in `\n;[1, 2].forEach(…)` belongs to the next line, whatever the parser says. */
export function statementOf(text: string, request: Request): Span {
  return withoutGuard(text, request.declarator?.statement ?? request.declarator ?? request);
}

/** A statement's span, less a semicolon at its end that only guards the next line, as in `;[1].map(f)`. */
export function withoutGuard(text: string, { start, end }: Span): Span {
  if (text[end - 1] !== ";" || !/\s/.test(text[end - 2] ?? "")) return { start, end };
  const before = text.slice(start, end - 1);
  const code = before.replace(/(?:\s*\n\s*\/\/.*)*\s*$/, "");
  return before.includes("\n", code.length) ? { start, end: start + code.length } : { start, end };
}

/** The end of the last request in the run of imports that a file starts with. */
export function endOfImports({ text, facts }: Module): number | undefined {
  let end: number | undefined;
  for (const request of facts.requests) {
    if (!request.topLevel || request.kind === "reexport" || request.kind === "star") continue;
    const statement = statementOf(text, request);
    const between = withoutComments(text.slice(end ?? facts.bodyStart, statement.start));
    const isStatement =
      request.kind !== "require" || request.declarator?.statement || (!request.use && !request.declarator);
    // `import` is hoisted, so it may follow any other; a `require` must run before the code does.
    if (isStatement && (request.kind === "import" || /^[\s;]*$/.test(between))) end = statement.end;
  }
  return end;
}
