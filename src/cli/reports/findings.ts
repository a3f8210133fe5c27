import { type Edge, type Place, type Snapshot, isAbsolute, placeAt } from "../../engine";
import { shownPath } from "../terminal";

/** A file or folder as a path from the current folder, and a package by its name. */
export function shownMember(member: string): string {
  return isAbsolute(member) ? shownPath(member) : member;
}

/** Where an import names its module, which says more in a code frame than where its statement starts. */
export function specifierPlace(snapshot: Snapshot, edge: Edge): Place {
  const text = snapshot.read(edge.from) ?? "";
  const offset = text.lastIndexOf(edge.specifier, edge.end - edge.specifier.length);
  return offset > edge.start ? placeAt(edge.from, text, offset - 1) : edge.place;
}
