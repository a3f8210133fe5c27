import type { CycleGraph, GraphImport } from "../protocol";
import { homeOf } from "./fold";
import type { Destination } from "./messages";

/** Names a group's files and imports, from the folder that holds them all. */
export class Destinations {
  private readonly home: string;

  constructor(private readonly graph: CycleGraph) {
    this.home = homeOf(graph);
  }

  ofFile(index: number): Destination {
    const { uri = "", path = "" } = this.graph.files[index] ?? {};
    return { label: path.slice(this.home.length), uri };
  }

  ofImport({ from, to, location }: GraphImport): Destination {
    return {
      label: `${this.ofFile(from).label}:${location.range.start.line + 1} → ${this.ofFile(to).label}`,
      ...location,
    };
  }
}
