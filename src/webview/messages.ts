import type { CycleGraph } from "../protocol";

export interface ToView {
  readonly graphs: readonly CycleGraph[];
  /** How many cycles a baseline keeps out of `graphs`. */
  readonly accepted: number;
  /** What was not seen, such as "2 files skipped". */
  readonly gaps: readonly string[];
  /** Why `graphs` may lack cycles. */
  readonly failures: readonly string[];
  /** A file whose group is to be shown. Without it, the view stays with the group that it shows. */
  readonly reveal?: string;
}

export interface Destination {
  readonly label: string;
  readonly uri: string;
  readonly range?: CycleGraph["imports"][number]["location"]["range"];
}

export type FromView =
  | { readonly type: "ready" }
  /** The user picks one where there are several, as for the imports between two folders. */
  | { readonly type: "open"; readonly destinations: readonly Destination[] };
