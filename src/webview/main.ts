// The cycle graph view. It runs in a webview, and knows the editor only through messages.
import type { CycleGraph } from "../protocol";
import { button, html } from "./dom";
import { Drawing } from "./drawing";
import { fold, homeOf, openedAtFirst, opening, type Box, type Group } from "./fold";
import { fitOf, type Size } from "./layout";
import { listsOf } from "./lists";
import type { Destination, FromView, ToView } from "./messages";

declare function acquireVsCodeApi(): { postMessage(message: FromView): void };

const editor = acquireVsCodeApi();
const zoomStep = 1.25;
/** Until the user zooms, a large picture scrolls rather than get too small to read. */
const smallestAtFirst = 0.7;
const largestFit = 1.25;

let graphs: readonly Group[] = [];
let shown: Group | undefined;
/** The file from which the view was opened last. */
let current: string | undefined;
/** What stands in place of a picture. */
let emptyText = "";
let opened: ReadonlySet<string> = new Set();
let drawing: Drawing | undefined;
/** Undefined until the user zooms. */
let zoom: number | undefined;

const chooser = html("select", { "aria-label": "Cycle" });
const foldButton = button({ title: "Fold the folders again" }, refold, "Fold");
const toolbar = html(
  "header",
  {},
  chooser,
  foldButton,
  button({ title: "Zoom out (-)", "aria-label": "Zoom out" }, () => zoomBy(1 / zoomStep), "−"),
  button({ title: "Zoom in (+)", "aria-label": "Zoom in" }, () => zoomBy(zoomStep), "+"),
  button({ title: "Fit the view (0)" }, () => zoomBy(fit() / scale()), "Fit"),
);
const notices = html("div", { class: "notices", role: "status" });
const canvas = html("main");
const lists = html("aside");

function open(destinations: readonly Destination[]): void {
  editor.postMessage({ type: "open", destinations });
}

function viewSize(): Size {
  return { width: canvas.offsetWidth - 2, height: canvas.offsetHeight - 2 };
}

function fit(): number {
  return drawing ? Math.min(largestFit, fitOf(drawing.layout, viewSize())) : 1;
}

function scale(): number {
  return zoom ?? Math.max(smallestAtFirst, fit());
}

function resize(): void {
  drawing?.element.setAttribute("width", String(drawing.layout.width * scale()));
  drawing?.element.setAttribute("height", String(drawing.layout.height * scale()));
}

/** Keeps the middle of the view where it is. */
function zoomBy(factor: number): void {
  const before = scale();
  const { scrollLeft, scrollTop, clientWidth, clientHeight } = canvas;
  zoom = Math.min(4, Math.max(0.05, before * factor));
  resize();
  const growth = zoom / before;
  canvas.scrollTo(
    (scrollLeft + clientWidth / 2) * growth - clientWidth / 2,
    (scrollTop + clientHeight / 2) * growth - clientHeight / 2,
  );
}

/** The button goes with the last open folder, so the keyboard goes on in the picture. */
function refold(): void {
  show(shown, true);
  drawing?.focusFile(Math.max(0, shown?.files.findIndex(({ uri }) => uri === current) ?? 0));
}

function unfold(graph: Group, box: Box): void {
  opened = opening(graph, opened, box);
  draw();
  drawing?.focusFile(box.files[0]);
}

function draw(): void {
  const graph = shown;
  const focused = document.hasFocus() ? document.activeElement?.getAttribute("data-key") : undefined;
  toolbar.hidden = lists.hidden = !graph;
  foldButton.hidden = !graph || opened.size <= openedAtFirst(graph).size;
  lists.replaceChildren(...(graph ? listsOf(graph, open) : []));
  drawing = graph && new Drawing(graph, fold(graph, opened), viewSize(), { open, unfold: (box) => unfold(graph, box) });
  canvas.replaceChildren(drawing?.element ?? html("p", { role: "status" }, emptyText));
  resize();
  const keyed = [...document.querySelectorAll<HTMLElement | SVGElement>("[data-key]")];
  // What had the focus may be gone, after an edit or into a folder.
  if (focused)
    (keyed.find(({ dataset }) => dataset.key === focused) ?? canvas.querySelector<SVGElement>(".box"))?.focus();
}

function show(graph: Group | undefined, isFresh: boolean): void {
  shown = graph;
  chooser.selectedIndex = graph ? graphs.indexOf(graph) : -1;
  if (graph && isFresh) {
    opened = openedAtFirst(graph);
    zoom = undefined;
  }
  draw();
  const centre = canvas.querySelector("[aria-current]") ?? canvas.querySelector(".loop");
  if (isFresh) centre?.scrollIntoView({ block: "center", inline: "center" });
}

function titleOf(graph: CycleGraph): string {
  const home = homeOf(graph);
  const names = graph.files.map(({ path }) => path.slice(home.length));
  const files = names.length <= 3 ? names.join(", ") : `${names.length} files`;
  return `${graph.crashes.length > 0 ? "⚠ " : ""}${files}${home && ` in ${home}`}`;
}

/** A fault or a baseline can hide cycles, and is never passed off as their absence. */
function showNotices({ graphs: { length }, accepted, gaps, failures }: ToView): void {
  const hidden = `The baseline accepts ${accepted} ${length > 0 ? "more " : ""}${accepted === 1 ? "cycle" : "cycles"}.`;
  notices.replaceChildren(
    ...failures.map((failure) => html("p", { class: "fault" }, `⚠ ${failure}`)),
    ...(accepted > 0 ? [html("p", {}, hidden)] : []),
  );
  emptyText =
    failures.length > 0
      ? "Cycles may be missing until this is mended."
      : `No ${accepted > 0 ? "new " : ""}import cycles${gaps.length > 0 ? `, with ${gaps.join(" and ")}` : ""}.`;
}

function receive(message: ToView): void {
  const { reveal } = message;
  const isOtherFile = reveal !== undefined && reveal !== current;
  current = reveal ?? current;
  const latest = message.graphs.map((graph): Group => ({ ...graph, current }));
  showNotices(message);
  const earlier = new Set(shown?.files.map(({ uri }) => uri));
  const revealed = latest.find(({ files }) => files.some(({ uri }) => uri === reveal));
  if (!revealed && drawing && JSON.stringify(latest) === JSON.stringify(graphs)) return;
  const successor = latest.find(({ files }) => files.some(({ uri }) => earlier.has(uri)));
  const next = revealed ?? successor ?? latest.find(({ crashes }) => crashes.length > 0) ?? latest[0];
  graphs = latest;
  chooser.replaceChildren(
    ...latest.map((graph, index) => html("option", {}, `${index + 1} of ${latest.length}: ${titleOf(graph)}`)),
  );
  show(next, next !== successor || (isOtherFile && next === revealed));
}

document.body.append(toolbar, notices, canvas, lists);
toolbar.hidden = lists.hidden = true;
chooser.addEventListener("change", () => show(graphs[chooser.selectedIndex], true));
new ResizeObserver(resize).observe(document.body);
window.addEventListener("message", (event: MessageEvent<ToView>) => receive(event.data));
window.addEventListener("keydown", ({ key, ctrlKey, metaKey, target }) => {
  if (ctrlKey || metaKey || target === chooser) return;
  if (key === "+" || key === "=") zoomBy(zoomStep);
  else if (key === "-") zoomBy(1 / zoomStep);
  else if (key === "0") zoomBy(fit() / scale());
});
editor.postMessage({ type: "ready" });
