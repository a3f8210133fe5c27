import type { CycleGraph, GraphImport } from "../protocol";
import { Destinations } from "./destinations";
import { button, html } from "./dom";
import type { Destination } from "./messages";

interface Row extends Destination {
  readonly detail: string;
}

/** What the picture marks, in words: the crashes and the imports to cut. */
export function listsOf(graph: CycleGraph, open: (destinations: readonly Destination[]) => void): HTMLElement[] {
  const destinations = new Destinations(graph);
  const section = (kind: string, title: string, rows: readonly Row[]): HTMLElement[] => {
    const items = rows.map((row) => {
      const link = button({ class: "go", "data-key": `${kind} ${row.label}` }, () => open([row]), row.label);
      return html("li", {}, link, html("span", { class: "detail" }, row.detail));
    });
    const heading = html("h2", { class: kind }, `${title} (${rows.length})`);
    return rows.length === 0 ? [] : [html("section", {}, heading, html("ul", {}, ...items))];
  };
  const importRow = (edge: GraphImport): Row => ({ ...destinations.ofImport(edge), detail: edge.names.join(", ") });
  const crashRows = graph.crashes.map(({ file, location, name, message }): Row => {
    const where = file === undefined ? "" : ` in ${destinations.ofFile(file).label}:${location.range.start.line + 1}`;
    return { label: name + where, detail: message, ...location };
  });
  return [
    ...section("crash", "Reads that crash on load", crashRows),
    ...section("cut", "Imports to cut", graph.imports.filter(({ isCut }) => isCut).map(importRow)),
  ];
}
