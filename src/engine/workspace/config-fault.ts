import { findNodeAtLocation, parseTree } from "jsonc-parser";
import { InputError } from "./input-error";
import type { Place, Span } from "./place";

/** The way from a JSON file's top to one of its values, such as `["layers", 1, "name"]`. */
export type KeyPath = readonly (string | number)[];

/** Something wrong in a config, a manifest or a baseline, which an editor can mark in that file. */
export class ConfigFault extends InputError {
  /** `at` is the key that is at fault, or a place in text that does not parse. */
  constructor(
    readonly file: string,
    readonly problem: string,
    private readonly at: KeyPath | (Place & Span) = [],
  ) {
    super();
    this.message = this.describedAs(file);
  }

  /** The message, with the file named in this way. */
  describedAs(name: string): string {
    return `${name}${"line" in this.at ? `:${this.at.line}:${this.at.column}` : ""}: ${this.problem}`;
  }

  /** Of the key, or of the nearest one above it that is written. */
  spanIn(text: string): Span {
    if ("line" in this.at) return { start: this.at.start, end: this.at.end };
    const top = this.at.length > 0 ? parseTree(text, [], { allowTrailingComma: true }) : undefined;
    for (let depth = this.at.length; top && depth > 0; depth--) {
      const value = findNodeAtLocation(top, this.at.slice(0, depth));
      const node = value?.parent?.type === "property" ? value.parent.children?.[0] : value;
      if (node) return { start: node.offset, end: node.offset + node.length };
    }
    return { start: 0, end: text.search(/[\r\n]|$/) };
  }
}
