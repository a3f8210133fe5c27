import { expect, test } from "vitest";
import { fold, isFolder, openedAtFirst, opening } from "../../src/webview/fold";
import { layOut } from "../../src/webview/layout";

function groupOf(paths) {
  const edge = (from, to, isInLoop = false) => ({ from, to: to % paths.length, isInLoop, isCut: false, names: [] });
  const imports = paths.flatMap((_, index) => [edge(index, index + 1, index === 0), edge(index, index * 7 + 3)]);
  return {
    files: paths.map((path) => ({ path, uri: path })),
    imports: [...imports, edge(1, 0, true)],
    crashes: [{ file: 5 }],
  };
}

const paths = (pathOf) => Array.from({ length: 200 }, (_, index) => pathOf(index));
const shapes = {
  "ten folders": paths((index) => `src/f${index % 10}/m${index}.ts`),
  "one folder": paths((index) => `src/m${index}.ts`),
  "deep folders": paths((index) => `packages/p${index % 3}/src/lib/d${index % 20}/m${index}.ts`),
  "files beside folders": paths((index) => (index < 50 ? `m${index}.ts` : `f${index % 4}/m${index}.ts`)),
};

test.each(Object.entries(shapes))(
  "200 files in %s fold into a small picture that keeps the loop and the crash",
  (_, files) => {
    const graph = groupOf(files);
    const { boxes } = fold(graph, openedAtFirst(graph));
    expect(boxes.length).toBeLessThanOrEqual(20);
    expect(boxes.flatMap((box) => box.files).sort((a, b) => a - b)).toEqual([...files.keys()]);
    expect(boxes.map(({ id }) => id)).toEqual(expect.arrayContaining([files[0], files[1], files[5]]));
  },
);

test("each opening shows more, down to every file, and no two boxes overlap", () => {
  const graph = groupOf(shapes["deep folders"]);
  let opened = openedAtFirst(graph);
  let picture = fold(graph, opened);
  while (picture.boxes.some(isFolder)) {
    opened = opening(graph, opened, picture.boxes.find(isFolder));
    expect(fold(graph, opened).boxes.length).toBeGreaterThan(picture.boxes.length);
    picture = fold(graph, opened);
  }
  expect(picture.links.flatMap(({ imports }) => imports)).toHaveLength(graph.imports.length);
  const frames = [...layOut(picture, () => ({ width: 100, height: 30 }), { width: 800, height: 600 }).frames.values()];
  const overlap = (a, b) => a !== b && Math.abs(a.x - b.x) < a.width && Math.abs(a.y - b.y) < a.height;
  expect(frames).toHaveLength(200);
  expect(frames.filter((a) => frames.some((b) => overlap(a, b)))).toEqual([]);
});

test("a small group shows every file, from their common folder", () => {
  const graph = { ...groupOf(["src/a/one.ts", "src/a/two.ts", "src/b/three.ts"]), crashes: [] };
  expect(fold(graph, openedAtFirst(graph)).boxes.map(({ label }) => label)).toEqual([
    "a/one.ts",
    "a/two.ts",
    "b/three.ts",
  ]);
});

test.each(Object.entries(shapes))("the current file stays in sight among %s", (_, files) => {
  const graph = { ...groupOf(files), current: files[137] };
  const { boxes } = fold(graph, openedAtFirst(graph));
  expect(boxes.length).toBeLessThanOrEqual(20);
  expect(boxes.map(({ id }) => id)).toContain(files[137]);
});
