import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/editor/browser/*.browser.ts"],
    globalSetup: "test/editor/browser/start-editor.ts",
    fileParallelism: false,
    isolate: false,
    // The workbench has races of its own. A second try gets a new window, and the report marks it.
    retry: 1,
    reporters: "verbose",
    testTimeout: 600_000,
    hookTimeout: 600_000,
    expect: { poll: { timeout: 120_000, interval: 200 } },
  },
});
