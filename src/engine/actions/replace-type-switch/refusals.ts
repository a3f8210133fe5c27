// What the user is told where the branches cannot become methods.
import { ts } from "ts-morph";
import { Refusal, refuse } from "../../analysis/refusal";
import type { ControlHindrance } from "../../analysis/region/control";
import type { OutputHindrance } from "../../analysis/region/outputs";

type Obstacle = ControlHindrance | OutputHindrance;

const evenWaiting = "Move the waiting out of the branches, or make every branch wait.";

/** The code, the cause and the advice. */
const refusals: Record<Obstacle["why"], (at: ts.Node) => [string, string, string]> = {
  jump: (at) => [
    "jump",
    `This \`${at.getFirstToken()?.getText()}\` decides where the code around the chain goes on, and a method cannot do that for its caller.`,
    "Move the chain and what follows it into a function of its own, with `return` in every branch.",
  ],
  "async-yield": () => [
    "timing",
    "This branch yields in an async generator, and a second generator would change when each value arrives.",
    evenWaiting,
  ],
  "some-wait": () => [
    "timing",
    "This branch waits and another does not. One awaited call would make the code after the chain wait for both.",
    evenWaiting,
  ],
  "second-result": (at) => [
    "written-variable",
    `This assigns \`${at.getText()}\`, and a method can hand back only one result.`,
    "Gather what the branches work out in one object, and assign that.",
  ],
  observed: (at) => [
    "written-variable",
    `This assigns \`${at.getText()}\`, and other code can read that before the branch has ended.`,
    "Assign it in the last statement of each branch, or keep it in an object.",
  ],
};

export function refusalOf({ why, at }: Obstacle): Refusal {
  const [code, cause, advice] = refusals[why](at);
  return refuse(code, at, cause, advice);
}
