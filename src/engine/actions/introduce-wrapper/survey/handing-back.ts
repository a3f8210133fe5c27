// Interfaces alone will not do where the package gets one of its objects back.
import type { ts } from "ts-morph";
import { Refusal } from "../../../analysis/refusal";
import { modulesUnder, type Member, type Surface } from "./boundary";
import type { Findings } from "./findings";
import { overloadsOf } from "./overloads";
import { needsUnwrapping } from "./shape";

export function handedBackAt({ boundary, crossings }: Findings): ts.Node | undefined {
  const direct = [...crossings].find(([, { shape, direction }]) => needsUnwrapping(shape, direction).length > 0)?.[0];
  const takingBack = (owner: Surface, members: readonly Member[]): Member[] =>
    members.filter((member) =>
      overloadsOf(boundary, owner, member).some(({ parameters }) =>
        parameters.some(({ shape }) => needsUnwrapping(shape, "in").length > 0),
      ),
    );
  // Methods and statics need no such care: the real object or class itself stands behind their interface.
  const [taker] = [
    ...boundary.types.flatMap((wrapped) => takingBack(wrapped, wrapped.construction ? [wrapped.construction] : [])),
    ...modulesUnder(boundary.module).flatMap((module) => takingBack(module, [...module.members.values()])),
  ];
  return direct ?? taker?.at;
}

/** Runs a survey that forwards though the user chose otherwise. A refusal says why, and no longer advises that choice. */
export function forwardingAfterAll<T>(why: string, run: () => T): T {
  try {
    return run();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const reason = error.advice.replace(/(, or|\.|^) ?use `forward=false`.*/i, ".");
    throw new Refusal(error.code, error.place, `${why} ${error.cause}`, reason);
  }
}
