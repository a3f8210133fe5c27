import { expect, test } from "vitest";
import { findCycles } from "../../../src/engine";
import { testFixtures } from "../../support/fixtures";
import { onDisk } from "../workspace/on-disk";

testFixtures("components");

async function cyclesIn(files) {
  const { snapshot, short } = onDisk(files);
  const cycles = await findCycles(snapshot);
  return cycles.map(({ members, crashes }) => [members.map(short).join(" "), crashes.length]);
}

test("an edge is an import that a script or a template needs, and only a module script runs on loading", async () => {
  const lister = (name) => `import C from "./${name}";\nexport const all = () => C, size = 1;\nexport class Kind {}`;
  expect(
    await cyclesIn({
      "Tree.vue": '<script setup>\nimport Tree from "./Tree.vue";\n</script>\n<template><Tree /></template>',
      "a.ts": lister("A.vue"),
      "A.vue": '<script setup lang="ts">\nimport { Kind } from "./a";\nlet k: Kind;\n</script>',
      "b.ts": lister("B.vue"),
      "B.vue": '<template><p :a="size"></template>\n<script setup lang="ts">\nimport { size } from "./b";\n</script>',
      "c.ts": lister("C.svelte"),
      "C.svelte": '<script>\nimport { size } from "./c";\nconst twice = size * 2;\n</script>',
      "d.ts": lister("D.svelte"),
      "D.svelte": '<script module>\nimport { size } from "./d";\nconst twice = size * 2;\n</script>',
    }),
  ).toEqual([
    ["B.vue b.ts", 0],
    ["C.svelte c.ts", 0],
    ["D.svelte d.ts", 1],
  ]);
});

test("Nuxt's auto-imports are edges, unless the name is the file's own, or the tag is lazy or accepted", async () => {
  expect(
    await cyclesIn({
      "nuxt.config.ts": "export default defineNuxtConfig({});",
      "app/components/post/Body.vue": "<template><post-card /><LazyPostMenu /></template>",
      "app/components/post/PostCard.vue": "<template><PostBody /><PostCard /></template>",
      "app/components/post/Menu.vue": "<template><PostBody /></template>",
      "app/components/Ping.vue": "<template>\n  <!-- seamwright-ignore -->\n  <Pong />\n</template>",
      "app/components/Pong.vue": "<template><Ping /></template>",
      "app/composables/user.ts": "export const useUser = () => greeting;\nexport const guest = 1;",
      "app/utils/greeting.ts": "export default guest + 1;",
      "app/utils/one.ts": "export const one = (two: number) => two;",
      "app/utils/two.ts": "export const two = () => one(1);",
    }),
  ).toEqual([
    ["app/components/post/Body.vue app/components/post/PostCard.vue", 0],
    ["app/composables/user.ts app/utils/greeting.ts", 1],
  ]);
});
