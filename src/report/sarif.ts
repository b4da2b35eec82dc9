import type { Location, Result } from "../run/result.js";
import { type Annotation, type AnnotationContext, annotationsOf } from "./annotations.js";
import { formatJson } from "./json.js";

export interface SarifContext extends AnnotationContext {
  /** Of this package. */
  version: string;
}

export function formatSarif(result: Result, context: SarifContext): string {
  const annotations = annotationsOf(result, context);
  const errors = annotations.filter(({ kind }) => kind === "error");
  const results = annotations.filter(({ kind }) => kind !== "error");
  const rules = [...new Map(results.map((annotation) => [annotation.rule, annotation])).values()].map(describeRule);
  return formatJson({
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "import-codemods", version: context.version, rules } },
        columnKind: "utf16CodeUnits",
        invocations: [{ executionSuccessful: errors.length === 0, toolExecutionNotifications: errors.map(remark) }],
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
