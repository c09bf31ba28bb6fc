export default {
  roots: ["test"],
  transform: { "\\.ts$": ["@swc/jest", { jsc: { target: "es2022" } }] },
  globalSetup: "./test/support/build.js",
  testTimeout: 300_000,
  // Else each use of Math is a slow look-up through the sandbox.
  sandboxInjectedGlobals: ["Math"],
};
