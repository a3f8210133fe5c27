import { groupsWithin } from "../groups";
import { targetsAfterErasing } from "./erased";
import { perGroup } from "./sketch";

/** What is left of a suspect group once types are erased. Only these need the compiler. */
export const likelyGroupsIn = perGroup((snapshot, { members }): readonly string[][] =>
  groupsWithin(members, (file) => targetsAfterErasing(snapshot, file)),
);
