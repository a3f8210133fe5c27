// The cycle graph view. It runs in a webview, and knows the editor only through messages.
import type { CycleGraph } from "../protocol";
import { button, html } from "./dom";
import { Drawing } from "./drawing";
import { fold, homeOf, openedAtFirst, opening, type Box } from "./fold";
import { fitOf, type Size } from "./layout";
import { listsOf } from "./lists";
import type { Destination, FromView, ToView } from "./messages";

declare function acquireVsCodeApi(): { postMessage(message: FromView): void };

const editor = acquireVsCodeApi();
const zoomStep = 1.25;
/** Until the user zooms, a large picture scrolls rather than get too small to read. */
const smallestAtFirst = 0.7;
const largestFit = 1.25;

let graphs: readonly CycleGraph[] = [];
let shown: CycleGraph | undefined;
let opened: ReadonlySet<string> = new Set();
let drawing: Drawing | undefined;
/** Undefined until the user zooms. */
let zoom: number | undefined;

const chooser = html("select", { "aria-label": "Cycle" });
const foldButton = button({ title: "Fold the folders again" }, () => show(shown, true), "Fold");
const toolbar = html(
  "header",
  {},
  chooser,
  foldButton,
  button({ title: "Zoom out (-)", "aria-label": "Zoom out" }, () => zoomBy(1 / zoomStep), "−"),
  button({ title: "Zoom in (+)", "aria-label": "Zoom in" }, () => zoomBy(zoomStep), "+"),
  button({ title: "Fit the view (0)" }, () => zoomBy(fit() / scale()), "Fit"),
);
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

function unfold(graph: CycleGraph, box: Box): void {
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
  canvas.replaceChildren(drawing?.element ?? html("p", { role: "status" }, "No import cycles."));
  resize();
  const keyed = [...document.querySelectorAll<HTMLElement | SVGElement>("[data-key]")];
  if (focused) keyed.find(({ dataset }) => dataset.key === focused)?.focus();
}

function show(graph: CycleGraph | undefined, isFresh: boolean): void {
  shown = graph;
  chooser.selectedIndex = graph ? graphs.indexOf(graph) : -1;
  if (graph && isFresh) {
    opened = openedAtFirst(graph);
    zoom = undefined;
  }
  draw();
  if (isFresh) canvas.querySelector(".loop")?.scrollIntoView({ block: "center", inline: "center" });
}

function titleOf(graph: CycleGraph): string {
  const home = homeOf(graph);
  const names = graph.files.map(({ path }) => path.slice(home.length));
  const files = names.length <= 3 ? names.join(", ") : `${names.length} files`;
  return `${graph.crashes.length > 0 ? "⚠ " : ""}${files}${home && ` in ${home}`}`;
}

function receive({ graphs: latest, reveal }: ToView): void {
  const earlier = new Set(shown?.files.map(({ uri }) => uri));
  const revealed = latest.find(({ files }) => files.some(({ uri }) => uri === reveal));
  if (!revealed && canvas.hasChildNodes() && JSON.stringify(latest) === JSON.stringify(graphs)) return;
  const successor = latest.find(({ files }) => files.some(({ uri }) => earlier.has(uri)));
  const next = revealed ?? successor ?? latest.find(({ crashes }) => crashes.length > 0) ?? latest[0];
  graphs = latest;
  chooser.replaceChildren(
    ...latest.map((graph, index) => html("option", {}, `${index + 1} of ${latest.length}: ${titleOf(graph)}`)),
  );
  show(next, next !== successor);
}

document.body.append(toolbar, canvas, lists);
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
