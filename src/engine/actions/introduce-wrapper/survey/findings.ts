import type { ts } from "ts-morph";
import type { Refusal } from "../../../analysis/refusal";
import type { Boundary, Member, Surface, WrappedType } from "./boundary";
import type { Mention } from "./mentions";
import type { Direction, Shape } from "./shape";

/** What a mention of the package becomes. */
export type Move =
  /** `whole` is replaced where the interface stands for more than the name, as for `Page<Book>`. */
  | { readonly kind: "type"; readonly wrapped: WrappedType; readonly whole: ts.Node | undefined }
  | { readonly kind: "new" | "static"; readonly wrapped: WrappedType }
  | { readonly kind: "alias" | "data" }
  | { readonly kind: "function"; readonly name: string }
  | { readonly kind: "module"; readonly path: readonly string[] };

/** An expression of the project that has to be converted where it stands. */
export interface Crossing {
  readonly shape: Shape;
  readonly direction: Direction;
}

/** What one pass over the project has found. */
export interface Findings {
  readonly boundary: Boundary;
  /** The adapter that an earlier run wrote. */
  readonly adapter: ts.SourceFile | undefined;
  /** Whether code moves onto the adapter, and so holds wrappers. */
  readonly isInScope: (node: ts.Node) => boolean;
  readonly mentions: ReadonlyMap<ts.Node, Mention>;
  /** By the mention's node. A mention with no move stays as it is. */
  readonly moves: Map<ts.Node, Move>;
  /** The calls and `new`s of the adapter's members. */
  readonly served: Map<ts.Node, { readonly owner: Surface; readonly member: Member }>;
  readonly crossings: Map<ts.Node, Crossing>;
  /** The calls of a `wrapX` whose argument becomes a wrapper, so that they go. */
  readonly rewrappings: Set<ts.CallExpression | ts.NewExpression>;
  /** Only those of the last pass count, when all wrapped types are known. */
  readonly obstacles: Refusal[];
}
