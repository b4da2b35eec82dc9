import { execFileSync } from "node:child_process";
import path from "node:path";
import { migrate } from "../dist/src/index.js";
import { fixturesOf } from "./support/fixtures.ts";
import { lay, readFolder, repository } from "./support/folders.ts";

const renderer = path.join(repository, "__tests__/support/render-component.mjs");
const render = (...args) =>
  execFileSync(process.execPath, [renderer, ...args], { encoding: "utf8", stdio: "pipe" }).split("\0\n");
const migrateAll = (cwd) => migrate({ transforms: ["all"], cwd, paths: ["."] });

const apps = fixturesOf("all").flatMap(([name, { files }]) => {
  const app = Object.keys(files).find((file) => /^src\/App\.(?:vue|svelte)$/.test(file));
  return app ? [[name, app, files]] : [];
});

test.each(apps)(
  "%s renders the same after the migration",
  async (_name, app, files) => {
    const [original, migrated] = [lay(files), lay(files)];
    expect((await migrateAll(migrated)).files.map(({ file }) => file)).toContain(app);
    // In development, Vue decides which imports of a TypeScript component the template gets.
    for (const mode of /<script setup lang="ts"/.test(files[app]) ? ["production", "dev"] : ["production"]) {
      const [before, after] = render(mode, path.join(original, app), path.join(migrated, app));
      expect(before.trim()).not.toBe("");
      expect(after).toBe(before);
    }
  },
  60_000,
);

test.each(apps)("%s gets the same edits with CRLF and a byte-order mark", async (_name, app, files) => {
  const asOnWindows = (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`;
  const [plain, windows] = [lay(files), lay({ ...files, [app]: asOnWindows(files[app]) })];
  await migrateAll(plain);
  await migrateAll(windows);
  expect(readFolder(windows)[app]).toBe(asOnWindows(readFolder(plain)[app]));
});

const KIT = { "kit/a.js": "export const a = 1;\n", "kit/index.js": 'export { a } from "./a.js";\n' };
const IMPORT = 'import { a } from "./kit/index.js"';

async function flattened(name, text) {
  const cwd = lay({ "package.json": '{"private":true,"type":"module"}', ...KIT, [name]: text });
  const { errors } = await migrate({ transforms: ["flatten-reexports"], cwd, paths: ["."] });
  return { errors, after: readFolder(cwd)[name] };
}

test.each([
  ["a.astro", `\uFEFF---\r\n${IMPORT}\r\n---\r\n{a}\r\n`],
  ["a.astro", `<!-- A page. -->\n--- ${IMPORT} ---\n{a}\n`],
  ["a.astro", `---\n/*\n---\n*/\n// ---\n${IMPORT}\n---\n{a}\n`],
  ["a.mdx", `\uFEFF---\r\ntitle: A\r\n---\r\n${IMPORT}\r\n\r\n{a}\r\n`],
  ["a.mdx", `\uFEFF${IMPORT}`],
  ["a.mdx", `Title\n===\n${IMPORT}\n`],
  ["a.mdx", `A \`{\` and {<i>it's</i>}.\n\n<Rule />\n${IMPORT}\n`],
  ["a.mdx", `export const rows = [\n\n  1,\n]\n${IMPORT}\n`],
])("the import in %s is code: %j", async (name, text) => {
  expect(await flattened(name, text)).toEqual({ errors: [], after: text.replace("index.js", "a.js") });
});

test.each([
  ["a.astro", `Text\n---\n${IMPORT}\n---\n{a}\n`],
  ["a.mdx", `Write\n${IMPORT}\n`],
  ["a.mdx", `  ${IMPORT}\n`],
  ["a.mdx", `{/*\n\n${IMPORT}\n\n*/}\n`],
  ["a.mdx", `\`\`\`\`md\n\`\`\`\n${IMPORT}\n\`\`\`\n\`\`\`\`\n`],
  ["a.mdx", `${IMPORT}\nconst b = a\n`],
  ["a.mdx", `${IMPORT}\n\n{/* import-codemods-ignore-file */}\n`],
])("the import in %s is left, without an error: %j", async (name, text) => {
  expect(await flattened(name, text)).toEqual({ errors: [], after: text });
});

test("a syntax error in Astro's frontmatter has its position", async () => {
  const { errors } = await flattened("a.astro", `---\n${IMPORT}\nconst = 1\n---\n`);
  expect(errors).toMatchObject([{ file: "a.astro", line: 3 }]);
});
