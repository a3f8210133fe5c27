import { isAbsolute, type Breach, type Coverage, type Cycle, type Edge } from "../../engine";
import { shownPath, shownPlace } from "../terminal";
import { coverageJson } from "./coverage";
import { shownMember } from "./findings";

const version = 1;

function importJson({ from, to, specifier, names, kind, place }: Edge): object {
  return {
    from: shownPath(from),
    to: isAbsolute(to) ? shownPath(to) : to,
    place: shownPlace(place),
    specifier,
    names,
    kind,
  };
}

export function cyclesJson(cycles: readonly Cycle[], accepted: number, coverage: Coverage): object {
  const cycleJson = ({ members, crashesFrom, loop, cut, crashes }: Cycle): object => ({
    members: members.map(shownMember),
    crashesFrom: crashesFrom.map(shownPath),
    loop: loop.map(importJson),
    cut: cut.map(importJson),
    crashes: crashes.map(({ entry, read, name, order, message }) => ({
      entry: shownPath(entry),
      place: shownPlace(read),
      name,
      order: order.map(shownPath),
      message,
    })),
  });
  return { version, cycles: cycles.map(cycleJson), accepted, coverage: coverageJson(coverage) };
}

export function breachesJson(breaches: readonly Breach[], coverage: Coverage): object {
  return {
    version,
    breaches: breaches.map(({ edge, message }) => ({ ...importJson(edge), message })),
    coverage: coverageJson(coverage),
  };
}
