import { spawnSync } from "node:child_process";
import { InputError, migrate, patchOf, prepare } from "../../dist/src/index.js";
import { readFolder } from "../support/folders.ts";
import { AFTER, appWith, BEFORE, cli, TRANSFORM } from "./app.ts";

test("it gives the CLI's report and patch, and writes when asked", async () => {
  const cwd = appWith();
  const report = JSON.parse(cli(cwd, TRANSFORM, "-d", "--reporter", "json").stdout);
  expect(await migrate({ cwd, transforms: TRANSFORM, dryRun: true })).toEqual(report);

  const migration = await prepare({ cwd, transforms: [TRANSFORM], paths: ["src"] });
  expect(String(await patchOf(migration))).toBe(cli(cwd, TRANSFORM, "-d").stdout);
  expect(readFolder(cwd)["src/main.js"]).toBe(BEFORE);
  expect((await migration.write()).summary.written).toBe(true);
  expect(readFolder(cwd)["src/main.js"]).toBe(AFTER);
});

test.each([{ transforms: "nothing" }, { transforms: [] }, { dryrun: true }, { paths: ["missing"] }])(
  "%j rejects",
  async (options) => {
    await expect(migrate({ cwd: appWith(), transforms: "all", ...options })).rejects.toBeInstanceOf(InputError);
  },
);

test("it neither prints, nor exits, nor leaves handlers behind", () => {
  const script = `
    import { migrate } from ${JSON.stringify(new URL("../../dist/src/index.js", import.meta.url))};
    const handlers = () => ["SIGINT", "SIGTERM", "SIGHUP", "exit"].map((name) => process.listenerCount(name)).join();
    const before = handlers();
    const { errors, summary } = await migrate({ transforms: "all", verify: "echo out; echo err >&2; false" });
    console.log(errors.length, summary.written, handlers() === before);
  `;
  const cwd = appWith({ "script.mjs": script });
  const run = spawnSync(process.execPath, ["script.mjs"], { cwd, encoding: "utf8" });
  expect(run).toMatchObject({ status: 0, stdout: "1 false true\n", stderr: "" });
});
