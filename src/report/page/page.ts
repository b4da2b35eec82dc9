import { createHash } from "node:crypto";
import type { Analysis } from "../../analyze/analysis.js";
import { type Cell, type Table, tablesOf } from "../analysis-tables.js";
import { formatLocation } from "../text.js";
import { judgedAverageOf, verdictTextOf } from "../verdict.js";
import { SCRIPT, SHOWN_ROWS, STYLE } from "./assets.js";
import { averageChartOf, chartOf } from "./chart.js";
import { html, Markup } from "./markup.js";

const hashOf = (source: string): string => `'sha256-${createHash("sha256").update(source).digest("base64")}'`;

/** One page that needs no other file. Its policy lets it run its own script and style, and load nothing. */
export function formatPage(analysis: Analysis): string {
  const { title, headline, gains, steps } = verdictTextOf(analysis);
  const errors = analysis.errors.map((error) => [formatLocation(error), error.message].filter(Boolean).join(": "));
  const policy = `default-src 'none'; style-src ${hashOf(STYLE)}; script-src ${hashOf(SCRIPT)}`;
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}: import-codemods analysis</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<main>
<header class="${analysis.verdict}"><p class="faint">Is the migration worth it?</p><h1>${title}</h1><p>${headline}</p>${averageChartOf(judgedAverageOf(analysis))}</header>
<div class="verdict">${listOf("Where to start", steps)}${listOf("What would change", gains)}</div>
${listOf("Errors: these files are not counted", errors)}
<section><h2>Before, after and ideal</h2>${chartOf(analysis)}</section>
${tablesOf(analysis).map(tableOf)}
<p class="faint">From a dry run of import-codemods. Sizes are of source text; installed packages count only if named by --into.</p>
</main>
<script>${new Markup(SCRIPT)}</script>
</body>
</html>
`.source;
}

const listOf = (title: string, sentences: readonly string[]): Markup =>
  sentences.length === 0
    ? html``
    : html`<section><h2>${title}</h2><ul>${sentences.map((sentence) => html`<li>${sentence}</li>`)}</ul></section>`;

const cellOf = (cell: Cell): Markup =>
  typeof cell === "string"
    ? html`<td class="name">${cell}</td>`
    : html`<td class="quantity" data-value="${cell.value}">${cell.text}</td>`;

const CONTROLS = html`<p class="controls"><label>Filter <input type="search"></label><label><input type="checkbox"> Show all</label><output class="faint"></output></p>`;

function tableOf({ title, columns, rows }: Table): Markup {
  const headers = columns.map((heading, column) => {
    const kind = typeof rows[0]?.[column] === "string" ? "text" : "quantity";
    return html`<th scope="col" class="${kind}"><button type="button">${heading}</button></th>`;
  });
  const lines = rows.map((row, index) => html`<tr${index < SHOWN_ROWS ? "" : " hidden"}>${row.map(cellOf)}</tr>\n`);
  return html`<section class="table"><h2>${title}</h2>${rows.length > SHOWN_ROWS ? CONTROLS : ""}
<div class="rows"><table aria-label="${title}"><thead><tr>${headers}</tr></thead><tbody>
${lines}</tbody></table></div></section>
`;
}
