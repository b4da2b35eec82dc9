// `import-codemods/sdk/testing`: runs fixtures as the built-in transforms' tests do, under any test runner.
export { type CheckOptions, checkFixture } from "./check.js";
export { type Fixture, fixturesIn, readFixture } from "./fixture.js";
