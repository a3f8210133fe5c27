import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/editor/browser/*.browser.ts"],
    globalSetup: "test/editor/browser/start-editor.ts",
    fileParallelism: false,
    isolate: false,
    reporters: "verbose",
    testTimeout: 600_000,
    hookTimeout: 600_000,
    expect: { poll: { timeout: Number(process.env.SEAMWRIGHT_PATIENCE_MS ?? 120_000), interval: 200 } },
  },
});
