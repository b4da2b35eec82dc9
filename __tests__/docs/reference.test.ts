import fs from "node:fs";
import path from "node:path";
import { engineReasons } from "../../dist/src/sdk/contract/transform.js";
import { transforms } from "../../dist/transforms/index.js";
import { fixturesOf } from "../support/fixtures.ts";
import { repository } from "../support/folders.ts";

const read = (file) => fs.readFileSync(path.join(repository, file), "utf8");

const reasonsIn = (page) =>
  [
    ...page
      .split(/^\| Reason +\|.*$/m)
      .slice(1)
      .join("")
      .matchAll(/^\| `([a-z-]+)` +\|/gm),
  ].map(([, id]) => id);

describe.each(transforms.map((transform) => [transform.name, transform]))("%s", (name, { reasons, options }) => {
  const page = read(`docs/transforms/${name}.md`);
  // The page of remove-barrels refers to that of flatten-reexports for the reasons that they share.
  const shared =
    name === "remove-barrels" ? transforms.find((each) => each.name === "flatten-reexports").reasons : engineReasons;
  const own = Object.keys(reasons).filter((id) => !(id in shared));

  test("has a page with exactly its reasons, and all its options", () => {
    expect(reasonsIn(page).sort()).toEqual(own.sort());
    for (const option of Object.keys(options))
      expect(page).toContain(`--${option.replace(/[A-Z]/g, "-$&").toLowerCase()}`);
  });

  test("has a fixture for each reason", () => {
    const reported = fixturesOf(name).flatMap(
      ([, { recorded }]) => recorded.split("=== report\n")[1]?.match(/(?<=^\S+ )[a-z-]+/gm) ?? [],
    );
    expect(own.filter((id) => !reported.includes(id))).toEqual([]);
  });
});

test("the engine's reasons are documented", () => {
  expect(reasonsIn(read("docs/safety.md") + read("docs/components.md"))).toEqual(
    expect.arrayContaining(Object.keys(engineReasons)),
  );
});

test("links between the docs lead somewhere", () => {
  const pages = [
    "README.md",
    ...fs.readdirSync(path.join(repository, "docs"), { recursive: true }).map((name) => `docs/${name}`),
  ];
  const broken = pages
    .filter((page) => page.endsWith(".md"))
    .flatMap((page) =>
      [...read(page).matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, link]) => path.join(path.dirname(page), link)),
    )
    .filter((file) => !fs.existsSync(path.join(repository, file)));
  expect(broken).toEqual([]);
});
