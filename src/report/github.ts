import type { Result } from "../run/result.js";
import { type AnnotationContext, annotationsOf } from "./annotations.js";
import { formatLocation, visible } from "./text.js";

const escapeData = (text: string): string => visible(text.replace(/[%\r\n]/g, encodeURIComponent));

const escapeProperty = (text: string): string => escapeData(text).replace(/[:,]/g, encodeURIComponent);

/** Workflow commands, which GitHub Actions shows as annotations. */
export function formatGithub(result: Result, context: AnnotationContext): string {
  return annotationsOf(result, context)
    .map(({ level, file, line, column, rule, message, cause }) => {
      const properties = Object.entries({ file, line, col: column, title: rule })
        .filter(([, value]) => value !== undefined)
        .map(([key, value]) => `${key}=${escapeProperty(String(value))}`);
      const text = cause ? `${message}\nSee ${formatLocation(cause)}` : message;
      return `::${level === "note" ? "notice" : level} ${properties.join(",")}::${escapeData(text)}\n`;
    })
    .join("");
}
