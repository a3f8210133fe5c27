// The engine's one door. Nothing here may load the compiler before it is called.
export { isTestPath } from "./ecosystem/test-runners";
export { howToWriteBaseline, outdatedNote, readBaseline, unaccepted, type Baseline } from "./graph/baseline";
export { coverageOf, type Coverage, type SkippedFile, type UnresolvedImport } from "./graph/coverage";
export {
  crashesByRead,
  deferralNote,
  type CutGroup,
  type Cycle,
  type Edge,
  type Grouping,
  type Inclusion,
} from "./graph/cycle";
export { findCycles } from "./graph/cycles";
export { findBreaches, hasRules, idleRules, settingsInUse, type Breach } from "./graph/layers";
export type { Crash } from "./graph/load/crash";
export { helpWithCycles, type Answers, type SharedWork, type StartHelper } from "./graph/loading-cycles";
export { loopThrough, membersAlong } from "./graph/loops";
export { packageRuleFor } from "./graph/package-rule";
export { writeBaseline, type FolderCycles } from "./graph/write-baseline";
export type { FileChange } from "./workspace/change";
export { ConfigFault } from "./workspace/config-fault";
export { InputError } from "./workspace/input-error";
export { placeAt } from "./workspace/lines";
export { Cancelled, type Monitor, type Outcome, type PlanRequest } from "./workspace/outcome";
export {
  childOf,
  commonFolder,
  folderOf,
  holdsCode,
  mayBeTemplate,
  isAbsolute,
  isComponent,
  isInside,
  nameOf,
  normalize,
  relativePath,
} from "./workspace/paths";
export type { Place, Span } from "./workspace/place";
export { workspaceRootOf } from "./workspace/root";
export { settingsName } from "./workspace/settings";
export { Snapshot, type Tolerance } from "./workspace/snapshot";
export { unknownName } from "./workspace/suggest";
export { recoverEdits, stoppedEdits } from "./workspace/writing/recover";
export { editedBytes } from "./workspace/writing/edited-bytes";
export { writeChanges } from "./workspace/writing/write";
export type { ActionInfo, Merit } from "./actions/action";
export type { ActionPart } from "./refactoring/composed-action";
export type { Offer } from "./refactoring/offers";
export type { RemainingCycle } from "./refactoring/untangle/remaining";
export type { Untangled, UntangleOptions } from "./refactoring/untangle/untangle";

/** The actions and what plans them. This loads the compiler. */
export function loadRefactoring(): Promise<typeof import("./refactoring")> {
  return import("./refactoring");
}
