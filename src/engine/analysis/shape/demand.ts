import { ts } from "ts-morph";
import { cached } from "../../workspace/cached";
import { unionParts } from "../symbols";
import type { Call } from "../syntax";
import { isLoose } from "../types/kinds";

/** Hears what code does with an expression. An answer of `undefined` means that nothing more is of interest. */
export interface Listener {
  member(name: string): Listener | undefined;
  /** An element or entry whose key is not known. */
  element(): Listener | undefined;
  /** `type` is that of each item. */
  iterate(type: ts.Type, isAsync: boolean): Listener | undefined;
  awaited(): Listener | undefined;
  call(call: Call): Listener | undefined;
  /** The value goes where this type is expected. */
  expect(type: ts.Type): void;
  mark(mark: Mark): void;
}

export type Mark =
  /** It goes where any type would do, as into `console.log`. */
  | "handed-on"
  /** It is used in a way that only its own type is sure to allow. */
  | "whole"
  /** It goes back to a method of a package, whose shape may say what is passed. */
  | "handed-back"
  | "written"
  /** It is tested or compared, so it cannot be `void`. */
  | "read"
  /** It needs `catch` or `finally`, which a `PromiseLike` lacks. */
  | "promise";

/** What the project asks of one value. */
export class Demand implements Listener {
  readonly members = new Map<string, Demand>();
  /** What is asked of the result of each call of the value. */
  readonly calls = new Map<Call, Demand>();
  readonly expected = new Set<ts.Type>();
  readonly marks = new Set<Mark>();
  ofElement?: Demand;
  ofAwaited?: Demand;
  iteration?: { readonly type: ts.Type; readonly isAsync: boolean };

  constructor(private readonly depth = 0) {}

  member(name: string): Demand | undefined {
    return this.isTooDeep() ? undefined : cached(this.members, name, () => this.inner());
  }

  element(): Demand | undefined {
    return this.isTooDeep() ? undefined : (this.ofElement ??= this.inner());
  }

  iterate(type: ts.Type, isAsync: boolean): Demand | undefined {
    this.iteration ??= { type, isAsync };
    return this.element();
  }

  awaited(): Demand | undefined {
    return this.isTooDeep() ? undefined : (this.ofAwaited ??= this.inner());
  }

  call(call: Call): Demand | undefined {
    return this.isTooDeep() ? undefined : cached(this.calls, call, () => this.inner());
  }

  expect(type: ts.Type): void {
    if (unionParts(type).some(isVague)) this.mark("handed-on");
    else if (!(type.flags & ts.TypeFlags.Void)) this.expected.add(type);
  }

  mark(mark: Mark): void {
    this.marks.add(mark);
  }

  private inner(): Demand {
    return new Demand(this.depth + 1);
  }

  /** A loop such as `node = node.next` asks for ever more. */
  private isTooDeep(): boolean {
    if (this.depth >= 40) this.mark("whole");
    return this.depth >= 40;
  }
}

function isVague(type: ts.Type): boolean {
  return isLoose(type) && !type.getStringIndexType() && !type.getNumberIndexType();
}

/** Where a value sits in another: as a property, as an element, at a position of a tuple, or in a promise. */
export type Position = { readonly name: string } | "element" | "promise";

/** Listens to something that holds the value, such as `{ user }` or `[user]`, and passes on what reaches the value. */
export class Holder implements Listener {
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly position: Position,
    private readonly inner: Listener,
  ) {}

  member(name: string): Listener | undefined {
    const { position } = this;
    const isHere = position === "element" ? /^\d+$/.test(name) : position !== "promise" && position.name === name;
    return isHere ? this.inner : undefined;
  }

  element(): Listener {
    return this.inner;
  }

  iterate(): Listener {
    return this.inner;
  }

  awaited(): Listener {
    return this.position === "promise" ? this.inner : this;
  }

  call(): undefined {
    this.mark("whole");
  }

  expect(type: ts.Type): void {
    for (const part of unionParts(type.getNonNullableType())) {
      const inner = isVague(part) ? part : this.typeIn(part);
      if (inner) this.inner.expect(inner);
    }
  }

  mark(mark: Mark): void {
    if (mark === "whole" || mark === "handed-on" || mark === "handed-back") this.inner.mark(mark);
  }

  private typeIn(type: ts.Type): ts.Type | undefined {
    const { checker, position } = this;
    if (position === "promise") return checker.getAwaitedType(type);
    const member = position === "element" ? undefined : type.getProperty(position.name);
    const found = member ? checker.getTypeOfSymbol(member) : (type.getNumberIndexType() ?? type.getStringIndexType());
    if (!found && position === "element") this.mark("whole");
    return found;
  }
}
