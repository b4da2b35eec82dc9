/** A table shows so many rows until it is asked for all: laying out 30,000 would stall the page. */
export const SHOWN_ROWS = 25;

export const STYLE = `
:root { color-scheme: light dark; --page: #fff; --text: #1c2128; --faint: #59636e; --line: #d5dbe1; --panel: #f4f6f8;
  --before: #848f9b; --after: #0b63ce; --ideal: #1a7f37; --warning: #9a6700; }
@media (prefers-color-scheme: dark) {
  :root { --page: #12161c; --text: #e4e9ef; --faint: #9ba6b2; --line: #343c46; --panel: #1b212a;
    --before: #6b7683; --after: #5aa7ff; --ideal: #56d364; --warning: #e3b341; }
}
body { max-width: 68rem; margin: 0 auto; padding: 1.5rem 1rem 3rem; font: 15px/1.5 system-ui, sans-serif;
  background: var(--page); color: var(--text); }
header { --verdict: var(--faint); border-left: 6px solid var(--verdict); padding-left: 1rem; margin-bottom: 1.5rem; }
header.worthwhile { --verdict: var(--ideal); }
header.blocked { --verdict: var(--warning); }
header p { margin: 0 0 .75rem; max-width: 48rem; }
header .faint { margin: 0; }
header svg { display: block; max-width: 36rem; }
h1 { font-size: 2rem; line-height: 1.2; margin: 0 0 .5rem; color: var(--verdict); }
h2 { font-size: 1.1rem; margin: 2rem 0 .5rem; }
li, .name { overflow-wrap: anywhere; }
.name { font: 13px/1.4 ui-monospace, monospace; white-space: pre-wrap; }
.faint { color: var(--faint); }
.verdict { display: grid; gap: 1rem; grid-template-columns: repeat(auto-fit, minmax(min(22rem, 100%), 1fr)); }
.verdict section { background: var(--panel); border-radius: 8px; padding: 1rem 1.25rem; }
.verdict h2 { margin-top: 0; }
ul { margin: 0; padding-left: 1.1rem; }
li + li { margin-top: .35rem; }
.chart { display: grid; grid-template-columns: fit-content(36%) 1fr 1fr; gap: .6rem 1.25rem; align-items: center; }
.chart b { font: inherit; font-weight: 600; }
svg { width: 100%; overflow: visible; font-size: 12px; fill: var(--text); }
.before { fill: var(--before); background: var(--before); }
.after { fill: var(--after); background: var(--after); }
.ideal { fill: var(--ideal); background: var(--ideal); }
.key { display: inline-block; width: .75em; height: .75em; border-radius: 2px; }
.legend { display: flex; flex-wrap: wrap; gap: 0 1.25em; font-size: 13px; }
.rows { overflow-x: auto; }
table { border-collapse: collapse; width: 100%; }
th, td { padding: .3rem .6rem; border-bottom: 1px solid var(--line); text-align: left; }
td.name { min-width: 5ch; }
tbody tr:hover { background: var(--panel); }
.quantity { width: 1%; text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
button, input { font: inherit; color: inherit; }
th button { padding: 0; border: 0; background: none; cursor: pointer; white-space: nowrap; }
th button::after { content: " ↕"; color: var(--faint); }
th[aria-sort=ascending] button::after { content: " ↑"; color: var(--after); }
th[aria-sort=descending] button::after { content: " ↓"; color: var(--after); }
:focus-visible { outline: 2px solid var(--after); outline-offset: 2px; }
.controls { display: flex; flex-wrap: wrap; gap: .25rem 1.25rem; align-items: center; margin: 0 0 .5rem; }
@media (max-width: 40rem) {
  .chart { grid-template-columns: 1fr 1fr; }
  .chart .name { grid-column: 1 / -1; }
  td.name { min-width: 16ch; }
}
`;

export const SCRIPT = `
const collator = new Intl.Collator(undefined, { numeric: true });
for (const section of document.querySelectorAll("section.table")) {
  const body = section.querySelector("tbody");
  const headers = [...section.querySelectorAll("th")];
  const [filter, all] = section.querySelectorAll("input");
  let rows = [...body.rows];
  const show = () => {
    const word = filter?.value.toLowerCase();
    const names = (row) => [...row.querySelectorAll(".name")].map((cell) => cell.textContent.toLowerCase());
    const matching = word ? rows.filter((row) => names(row).some((name) => name.includes(word))) : rows;
    const shown = all?.checked ? matching : matching.slice(0, ${SHOWN_ROWS});
    body.replaceChildren();
    for (const row of shown) body.appendChild(row).hidden = false;
    if (filter) section.querySelector("output").value = shown.length + " of " + rows.length + " rows";
  };
  headers.forEach((header, column) => header.addEventListener("click", () => {
    const isQuantity = header.classList.contains("quantity");
    const ascends = header.ariaSort ? header.ariaSort === "descending" : !isQuantity;
    for (const other of headers) other.ariaSort = null;
    header.ariaSort = ascends ? "ascending" : "descending";
    const keyOf = (cell) => (isQuantity ? Number(cell.dataset.value) : cell.textContent);
    const compare = isQuantity ? (a, b) => a - b : collator.compare;
    rows = rows
      .map((row) => ({ row, key: keyOf(row.cells[column]) }))
      .sort((a, b) => (ascends ? compare(a.key, b.key) : compare(b.key, a.key)))
      .map(({ row }) => row);
    show();
  }));
  section.addEventListener("input", show);
  show();
}
`;
