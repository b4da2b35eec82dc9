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
