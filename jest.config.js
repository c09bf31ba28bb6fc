export default {
  roots: ["test"],
  transform: { "\\.ts$": ["@swc/jest", { jsc: { target: "es2022" } }] },
  globalSetup: "./test/support/build.js",
  testTimeout: 300_000,
};
