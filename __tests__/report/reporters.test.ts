import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { formatGithub } from "../../dist/src/report/github.js";
import { formatJson } from "../../dist/src/report/json.js";
import { formatSarif } from "../../dist/src/report/sarif.js";
import { formatErrors, formatSummary } from "../../dist/src/report/summary.js";
import type { Finding, Result } from "../../dist/src/run/result.js";

const ODD = "a,b: 100%\n\x1b[2J\x9b.js";

const finding = (line: number, rest: Partial<Finding> = {}): Finding => ({
  file: "src/a.js",
  line,
  column: 1,
  transform: "t",
  reason: "unknown",
  message: "It is unknown",
  wayOut: "Vouch for it",
  flag: line > 2 ? "--trust big" : "--trust small",
  ...rest,
});

const result: Result = {
  version: 1,
  files: [
    {
      file: "src/b.js",
      status: "modified",
      changes: [2, 3].map((line) => ({ transform: "t", line, column: 1, message: "m" })),
    },
    { file: "src/index.js", status: "deleted", changes: [] },
  ],
  findings: [
    finding(1, { file: ODD, reason: "escapes", flag: undefined, cause: { file: "src/c.js", line: 4, column: 5 } }),
    ...[1, 2, 3, 4, 5, 6, 7].map((line) => finding(line)),
  ],
  notes: [finding(9, { reason: "no-longer-global", message: "`x` is local now", flag: undefined })],
  errors: [{ file: ODD, line: 2, column: 3, message: "Unexpected \x1b" }, { message: "No place" }],
  summary: {
    filesRead: 9,
    filesChanged: 2,
    converted: 2,
    left: 8,
    transforms: [{ transform: "t", unit: "import", converted: 2, left: 8 }],
    written: false,
  },
};

const context = { prefix: "app", check: true, version: "1.0.0" };

test("the summary groups by reason, cuts long lists and ranks flags", () => {
  const summary = formatSummary(result, { color: false });
  expect(summary).toMatch(/^t: unknown \(7 left\)\n {2}src\/a\.js:1:1 {2}It is unknown\n/);
  expect(summary).toContain("… and 4 more (--verbose shows all)\n  → Vouch for it\n");
  expect(summary).toContain("(see src/c.js:4:5)");
  expect(summary).toContain("5  --trust big\n  2  --trust small\n");
  expect(summary).toContain("`x` is local now");
  expect(summary).toContain("t: 2 imports to convert, 8 left\n2 files would change");
  expect(formatSummary(result, { color: false, verbose: true })).toContain("src/a.js:7:1");
});

test("the summary ranks the effects that hold imports back, and gives a long explanation once, wrapped", () => {
  const message = `Skipping it would drop the effects of ${"src/some/module.js, ".repeat(12)}and more`;
  const heldBy = (file: string, line: number) =>
    finding(line, { reason: "load-effects", message, cause: { file, line: 7, column: 1 } });
  const findings = [heldBy("rare.js", 1), heldBy("common.js", 2), heldBy("common.js", 3)];
  const summary = formatSummary({ ...result, findings }, { color: false, width: 60 });
  expect(summary).toContain("Effects that hold back the most imports:\n  2  common.js:7:1\n  1  rare.js:7:1\n");
  expect(summary).toContain("  src/a.js:2:1\n  src/a.js:3:1\n    Skipping it");
  expect(summary.split("(see common.js:7:1)")).toHaveLength(2);
  expect(summary.split("\n").filter(({ length }) => length > 60)).toEqual([]);
});

test("no report passes an escape code on", () => {
  const reports = [
    formatSummary(result, { color: false }),
    formatErrors(result.errors, { color: false }),
    formatJson(result),
    formatSarif(result, context),
    formatGithub(result, context),
  ];
  for (const report of reports) expect(report.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
  expect(JSON.parse(formatJson(result))).toEqual(result);
});

test("annotations are escaped, and name files from the top of the repository", () => {
  const lines = formatGithub(result, context).trimEnd().split("\n");
  expect(lines).toHaveLength(14);
  expect(lines[0]).toBe(
    "::error file=app/a%2Cb%3A 100%25%0A\\u001b[2J\\u009b.js,line=2,col=3,title=error::Unexpected \\u001b",
  );
  expect(lines).toContain("::warning file=app/src/a.js,line=1,col=1,title=t/unknown::It is unknown%0AVouch for it");
});

test("SARIF has a result for each pending change, and none once they are written", () => {
  const runOf = (of: Result) => JSON.parse(formatSarif(of, context)).runs[0];
  const pending = (of: Result) => runOf(of).results.filter(({ level }: { level: string }) => level === "error");
  expect(pending(result)).toHaveLength(3);
  expect(pending({ ...result, summary: { ...result.summary, written: true } })).toEqual([]);
  const { results, invocations } = runOf(result);
  expect(decodeURIComponent(results[3].locations[0].physicalLocation.artifactLocation.uri)).toBe(`app/${ODD}`);
  expect(invocations[0].executionSuccessful).toBe(false);
});

describe("SARIF that GitHub would reject", () => {
  const sarifOf = (findings: Finding[]) => {
    const onCut: string[] = [];
    const report = formatSarif({ ...result, findings }, { ...context, onCut: (notice) => onCut.push(notice) });
    const [{ results, invocations }] = JSON.parse(report).runs;
    return { report, onCut, results, notifications: invocations[0].toolExecutionNotifications };
  };
  // The result has three changes and a note besides.
  const findingsFor = (total: number) => Array.from({ length: total - 4 }, (_, index) => finding(index + 1));

  test("keeps the gravest 25,000 results and says what it cut", () => {
    const { results, notifications, onCut } = sarifOf(findingsFor(25_003));
    expect(results).toHaveLength(25_000);
    expect(results.filter(({ level }) => level === "error")).toHaveLength(3);
    expect(onCut).toEqual([expect.stringMatching(/leaves out 3 results.*2 of t\/unknown, 1 of t\/no-longer-global/)]);
    expect(notifications.slice(2)).toEqual([{ level: "warning", message: { text: onCut[0] } }]);
  });

  test("is whole at exactly 25,000", () => {
    const { results, onCut } = sarifOf(findingsFor(25_000));
    expect([results.length, onCut]).toEqual([25_000, []]);
  });

  test("is cut until it compresses to 10 MB", () => {
    const noise = (seed: number) => createHash("shake128", { outputLength: 11_000 }).update(`${seed}`).digest("base64");
    const { report, results, onCut } = sarifOf(findingsFor(1004).map((each, at) => ({ ...each, message: noise(at) })));
    expect(gzipSync(report).length).toBeLessThan(10_000_000);
    expect(onCut).toEqual([expect.stringContaining(`leaves out ${1004 - results.length} results`)]);
  });
});
