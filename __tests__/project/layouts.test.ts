import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const campaign = fileURLToPath(new URL("layouts/campaign.js", import.meta.url));

test("Node and TypeScript agree with our resolution, and follow each specifier that we write", () => {
  const flags = ["--experimental-import-meta-resolve", "--no-warnings"];
  const output = execFileSync(process.execPath, [...flags, campaign], { encoding: "utf8", maxBuffer: 2 ** 28 });
  const { resolved, written, failures } = JSON.parse(output);
  expect(failures.slice(0, 3)).toEqual([]);
  // Writing nothing would agree with every oracle.
  expect(written).toBeGreaterThan(2 * resolved);
  expect(resolved).toBeGreaterThan(0);
});
