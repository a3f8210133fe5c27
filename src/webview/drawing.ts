import type { CycleGraph } from "../protocol";
import { Destinations } from "./destinations";
import { svg } from "./dom";
import { isFolder, type Box, type Group, type Link, type Picture } from "./fold";
import { layOut, type Frame, type Layout, type Point, type Size } from "./layout";
import type { Destination } from "./messages";

export interface Reactions {
  open(destinations: readonly Destination[]): void;
  unfold(box: Box): void;
}

const crashMark = "⚠ ";
const padding = 10;
/** As the style sheet scales the line that names the folder. */
const folderScale = 0.85;

const directions: Readonly<Record<string, Point | undefined>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** A curve from the first point to the last, drawn toward those between. */
function curveOf([first, ...rest]: readonly Point[]): string {
  const steps = rest.slice(0, -1).map((point, index) => {
    const next = rest[index + 1] ?? point;
    const end = index === rest.length - 2 ? next : { x: (point.x + next.x) / 2, y: (point.y + next.y) / 2 };
    return `Q${point.x},${point.y} ${end.x},${end.y}`;
  });
  return `M${first?.x},${first?.y} ${steps.join(" ")}`;
}

function arrowHead(id: string): SVGElement {
  const size = { markerWidth: 10, markerHeight: 10, markerUnits: "userSpaceOnUse" };
  const head = svg("path", { d: "M0,1 L10,5 L0,9 z" });
  return svg("marker", { id, viewBox: "0 0 10 10", refX: 9, refY: 5, orient: "auto", ...size }, head);
}

function pressable(
  key: string,
  label: string,
  className: string,
  onPress: () => void,
  ...children: Node[]
): SVGGElement {
  const attributes = { class: className, role: "button", tabindex: 0, "aria-label": label, "data-key": key };
  const element = svg("g", attributes, svg("title", {}, label), ...children);
  element.addEventListener("click", onPress);
  element.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    onPress();
  });
  return element;
}

/** One picture of a group, as SVG. */
export class Drawing {
  readonly element: SVGSVGElement;
  readonly layout: Layout;
  private readonly destinations: Destinations;
  private readonly boxes = new Map<Box, SVGGElement>();
  private readonly links = new Map<Link, SVGGElement>();

  constructor(
    private readonly graph: Group,
    picture: Picture,
    view: Size,
    private readonly reactions: Reactions,
  ) {
    const ruler = document.createElement("canvas").getContext("2d");
    const { fontSize, fontFamily } = getComputedStyle(document.body);
    if (ruler) ruler.font = `${fontSize} ${fontFamily}`;
    this.destinations = new Destinations(graph);
    const widthOf = (text: string): number => ruler?.measureText(text).width ?? 0;
    const sizeOf = (box: Box): Size => {
      const { name, folder } = this.linesOf(box);
      return { width: Math.max(widthOf(name), widthOf(folder) * folderScale) + 2 * padding, height: folder ? 42 : 30 };
    };
    this.layout = layOut(picture, sizeOf, view);
    const { width, height, frames, routes, isDense } = this.layout;
    for (const [link, route] of routes) this.links.set(link, this.drawLink(link, route));
    for (const [box, frame] of frames) this.boxes.set(box, this.drawBox(box, frame));
    this.element = svg(
      "svg",
      { viewBox: `0 0 ${width} ${height}`, class: isDense ? "dense" : "", role: "group", "aria-label": "Import graph" },
      svg("defs", {}, ...["arrow", "arrow-cut", "arrow-lit"].map(arrowHead)),
      ...this.links.values(),
      ...this.boxes.values(),
    );
  }

  focusFile(index: number | undefined): void {
    [...this.boxes].find(([box]) => box.files.some((file) => file === index))?.[1].focus();
  }

  private crashesIn(box: Box): CycleGraph["crashes"] {
    return this.graph.crashes.filter(({ file }) => file !== undefined && box.files.includes(file));
  }

  /** A file's folder goes on a line of its own, which keeps the picture narrow. */
  private linesOf(box: Box): { name: string; folder: string } {
    const folder = isFolder(box) ? "" : box.label.slice(0, box.label.lastIndexOf("/") + 1);
    return { name: (this.crashesIn(box).length > 0 ? crashMark : "") + box.label.slice(folder.length), folder };
  }

  private drawLink({ from, to, imports }: Link, route: readonly Point[]): SVGGElement {
    const destinations = imports.map((edge) => this.destinations.ofImport(edge));
    const cuts = imports.filter(({ isCut }) => isCut).length;
    const name =
      destinations.length === 1 ? destinations[0]?.label : `${from.label} → ${to.label}: ${imports.length} imports`;
    const label = `${name}${cuts === 0 ? "" : imports.length === 1 ? ", to cut" : `, ${cuts} to cut`}`;
    const kinds = ["link", cuts > 0 ? "cut" : "", imports.some(({ isInLoop }) => isInLoop) ? "loop" : ""];
    const paths = ["reach", "line"].map((name) => svg("path", { class: name, d: curveOf(route) }));
    const element = pressable(
      `${from.id} ${to.id}`,
      label,
      kinds.join(" "),
      () => this.reactions.open(destinations),
      ...paths,
    );
    // Of hundreds of links, Tab visits only those of the box that had the focus last.
    if (this.layout.isDense) element.tabIndex = -1;
    return element;
  }

  private drawBox(box: Box, { x, y, width, height }: Frame): SVGGElement {
    const [crash] = this.crashesIn(box);
    const { name, folder } = this.linesOf(box);
    const isCurrent = box.files.some((file) => this.graph.files[file]?.uri === this.graph.current);
    const press = (): void => {
      if (isFolder(box)) this.reactions.unfold(box);
      else this.reactions.open(box.files.map((file) => ({ ...this.destinations.ofFile(file), ...crash?.location })));
    };
    const element = pressable(
      box.id,
      `${box.label}${crash ? ", crashes on load" : ""}${isFolder(box) ? ", folded" : ""}`,
      ["box", isFolder(box) ? "folder" : "file", crash ? "crash" : ""].join(" "),
      press,
      svg("rect", { x: x - width / 2, y: y - height / 2, width, height, rx: isFolder(box) ? 0 : 8 }),
      ...(folder ? [svg("text", { x, y: y - 9, class: "place" }, folder)] : []),
      svg("text", { x, y: folder ? y + 7 : y }, name),
    );
    if (isCurrent) element.setAttribute("aria-current", "true");
    for (const type of ["mouseenter", "focus"]) element.addEventListener(type, () => this.light(box));
    for (const type of ["mouseleave", "blur"]) element.addEventListener(type, () => this.light(undefined));
    element.addEventListener("keydown", (event) => {
      const direction = directions[event.key];
      if (!direction) return;
      event.preventDefault();
      this.nearest({ x, y }, direction)?.focus();
    });
    return element;
  }

  private light(box: Box | undefined): void {
    for (const [{ from, to }, element] of this.links) {
      const isLit = from === box || to === box;
      element.classList.toggle("lit", isLit);
      if (box && this.layout.isDense) element.tabIndex = isLit ? 0 : -1;
    }
  }

  private nearest(origin: Point, direction: Point): SVGGElement | undefined {
    const ahead = [...this.layout.frames].flatMap(([box, { x, y }]) => {
      const along = (x - origin.x) * direction.x + (y - origin.y) * direction.y;
      const aside = Math.abs((x - origin.x) * direction.y + (y - origin.y) * direction.x);
      return along > 1 ? [{ box, distance: along + 2 * aside }] : [];
    });
    const [closest] = ahead.sort((a, b) => a.distance - b.distance);
    return closest && this.boxes.get(closest.box);
  }
}
