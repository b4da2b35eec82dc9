export default {
  testMatch: ["<rootDir>/__tests__/**/*.test.ts"],
  // Fixtures are projects of their own: jest must not index their manifests and mocks.
  roots: ["<rootDir>/__tests__"],
  extensionsToTreatAsEsm: [".ts"],
  transform: { "\\.ts$": ["@swc/jest", { jsc: { target: "es2022" } }] },
  testTimeout: 120_000,
};
