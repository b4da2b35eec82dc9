import { readArguments } from "../../dist/src/cli/arguments.js";
import { TRANSFORM } from "./app.ts";

const optionsOf = (...args: string[]) => (readArguments([TRANSFORM, ...args]) as { options: object }).options;

test.each([
  [["--skip", "react", "src", "--skip=node:*"], { skip: ["react", "node:*"], paths: ["src"] }],
  [["--verify", "false", "007", "1e3"], { verify: "false", paths: ["007", "1e3"] }],
  [['--verify="my node" "x.js"'], { verify: '"my node" "x.js"' }],
  [["--format", '"my tool" "-w"'], { format: '"my tool" "-w"' }],
  [["--check", "true", "-d", "src"], { check: true, dryRun: true, paths: ["true", "src"] }],
  [["a", "--", "--force", "-x.js", "010"], { paths: ["a", "--force", "-x.js", "010"] }],
  [["--no-keep-prefix", "--no-verify", "--no-skip"], { keepPrefix: false, verify: "", skip: [] }],
  [["--jobs", "1", "--jobs", "2"], { jobs: 2 }],
])("%j", (args, options) => {
  expect(optionsOf(...args)).toEqual({ transforms: [TRANSFORM], ...options });
});

test("flags may come before the command", () => {
  expect(readArguments(["-d", "run", "a,b", "src"])).toMatchObject({
    options: { dryRun: true, transforms: ["a", "b"], paths: ["src"] },
  });
});

test.each([
  [["namespace-to-name"], /Did you mean "namespace-to-named"/],
  [[TRANSFORM, "--dryrun"], /Did you mean --dry-run/],
  [[TRANSFORM, "--keep-prefx", "src"], /Did you mean --keep-prefix/],
  [[TRANSFORM, "--verify"], /--verify needs a value/],
  [[TRANSFORM, "--skip", "--check"], /--skip needs a value/],
  [[TRANSFORM, "--dry-run=yes"], /--dry-run takes no value/],
  [[TRANSFORM, "--constructor"], /Unknown option --constructor/],
  [["--check"], /Name a transform/],
])("%j is a usage error", (args, message) => {
  expect(() => readArguments(args)).toThrow(message);
});
