/** One line of the table: a piece of work, beside its peer, held against a target. */
export interface Row {
  readonly work: string;
  readonly seamwright: string;
  readonly peer: string;
  readonly target: string;
  readonly holds: boolean;
}

/** Each file in benchmarks/ exports one as `benchmark`, and is run by its name. It throws if a result is wrong. */
export type Benchmark = () => Promise<readonly Row[]>;
