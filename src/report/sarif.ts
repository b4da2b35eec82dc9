import { gzipSync } from "node:zlib";
import type { Location, Result } from "../run/result.js";
import { groupBy } from "../util/collections.js";
import { type Annotation, type AnnotationContext, annotationsOf } from "./annotations.js";
import { formatJson } from "./json.js";
import { counted } from "./text.js";

export interface SarifContext extends AnnotationContext {
  /** Of this package. */
  version: string;
  /** Gets the report's own notice of what it leaves out. */
  onCut?: (notice: string) => void;
}

/** GitHub rejects a run with more results, and a file that is larger once it is compressed with gzip. */
const MAX_RESULTS = 25_000;
const MAX_BYTES = 10_000_000;

const fitsUpload = (report: string): boolean =>
  Buffer.byteLength(report) <= MAX_BYTES || gzipSync(report).length <= MAX_BYTES;

/** The gravest annotations come first, so it is the others that are left out of a report that would be too large. */
export function formatSarif(result: Result, context: SarifContext): string {
  const annotations = annotationsOf(result, context);
  const errors = annotations.filter(({ kind }) => kind === "error").length;
  for (let count = Math.min(annotations.length, errors + MAX_RESULTS); ; count = Math.floor(count / 2)) {
    const notice = describeCut(annotations.slice(count));
    const report = formatRun(annotations.slice(0, count), { ...context, notice, isSuccessful: errors === 0 });
    if (!fitsUpload(report)) continue;
    if (notice) context.onCut?.(notice);
    return report;
  }
}

function describeCut(cut: readonly Annotation[]): string | undefined {
  if (cut.length === 0) return undefined;
  const rules = [...groupBy(cut, ({ rule }) => rule)].map(([rule, { length }]) => `${length} of ${rule}`);
  return (
    `The SARIF report leaves out ${counted(cut.length, "result")} to stay within GitHub's limits ` +
    `(25,000 results, 10 MB compressed): ${rules.join(", ")}. --reporter json lists them all`
  );
}

function formatRun(
  annotations: readonly Annotation[],
  { version, notice, isSuccessful }: { version: string; notice: string | undefined; isSuccessful: boolean },
): string {
  const notifications = annotations.filter(({ kind }) => kind === "error").map(remark);
  if (notice) notifications.push({ level: "warning", message: { text: notice } });
  const results = annotations.filter(({ kind }) => kind !== "error");
  const rules = [...new Map(results.map((annotation) => [annotation.rule, annotation])).values()].map(describeRule);
  return formatJson({
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "import-codemods", version, rules } },
        columnKind: "utf16CodeUnits",
        invocations: [{ executionSuccessful: isSuccessful, toolExecutionNotifications: notifications }],
        results: results.map((annotation) => ({
          ruleId: annotation.rule,
          ...remark(annotation),
          relatedLocations: annotation.cause && [{ ...location(annotation.cause), message: { text: "The cause" } }],
        })),
      },
    ],
  });
}

function describeRule({ rule, kind }: Annotation): object {
  const title = kind === "change" ? "A change is pending" : kind === "finding" ? "Left as it is" : "Note";
  return { id: rule, shortDescription: { text: `${title}: ${rule}` } };
}

function remark(annotation: Annotation): object {
  const locations = annotation.file === undefined ? undefined : [location(annotation)];
  return { level: annotation.level, message: { text: annotation.message }, locations };
}

function location({ file = "", line, column }: Partial<Location>): object {
  return {
    physicalLocation: {
      artifactLocation: { uri: file.split("/").map(encodeURIComponent).join("/"), uriBaseId: "%SRCROOT%" },
      region: line === undefined ? undefined : { startLine: line, startColumn: column },
    },
  };
}
