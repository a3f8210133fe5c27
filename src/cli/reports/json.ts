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
  const cycleJson = ({ members, crashesFrom, loop, cut, causes, deferral, crashes }: Cycle): object => ({
    members: members.map(shownMember),
    crashesFrom: crashesFrom.map(shownPath),
    loop: loop.map(importJson),
    cut: cut.map(importJson),
    causes: causes.map(({ cause, target, edges, frees }) => ({
      cause,
      target: target === undefined ? null : shownMember(target),
      places: edges.map(({ place }) => shownPlace(place)),
      frees,
    })),
    deferral: deferral ?? null,
    crashes: crashes.map(({ entry, read, name, order, reachedFrom, message }) => ({
      entry: shownPath(entry),
      place: shownPlace(read),
      name,
      order: order.map(shownPath),
      reachedFrom: reachedFrom === undefined ? null : shownPath(reachedFrom),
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
