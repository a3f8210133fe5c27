import type { Merit, Options, PlanContext, Site } from "../transforms/context";
import type { Span } from "../workspace/place";

export type { Merit, Options, PlanContext, Site };

export interface OptionSpec {
  readonly name: string;
  /**
   * An `identifier` is checked as it is typed. A `path` reaches the planner as an absolute path in the workspace.
   * `names` is a list with commas, which the planner checks.
   */
  readonly type: "identifier" | "path" | "boolean" | "choice" | "names";
  readonly choices?: readonly string[];
  /** For a `boolean` or `choice`. Other options have defaults that the planner derives from the code. */
  readonly default?: string;
  /** For a `path`: no file of the project will import that module, so it can lie apart, as among the tests. */
  readonly isStandalone?: true;
  /** For a `path`: `false` stands for no file at all. */
  readonly mayBeFalse?: true;
  readonly description: string;
}

/** One way in which an action applies at a site: an entry of the lightbulb. */
export interface Form {
  readonly title: string;
  /** The code that the action would work on. The same target gives the same span, and its start is a valid cursor. */
  readonly span: Span;
  readonly options?: Options;
}

export interface ActionInfo {
  readonly id: string;
  /** As the palette shows it, after "Seamwright: ". */
  readonly title: string;
  /** An LSP code action kind. */
  readonly kind: string;
  readonly summary: string;
  readonly options: readonly OptionSpec[];
}

export interface Action extends ActionInfo {
  /**
   * The action is first planned without a costly search that seldom finds anything, and again with it unless that
   * gives an edit that compiles. This suits only a search for what the compiler would report, never for a hazard.
   */
  readonly hasQuickPlan?: true;
  /** Every file goes on exporting what it did, so the files that import an edited one need no change. */
  readonly keepsExports?: true;
  /** Answers from the syntax and the import graph alone: it runs on every move of the cursor. */
  offer(site: Site): Form[];
  /** Judges a form that `offer` gave, from the syntax too. Without it, every form is useful. */
  merit?(site: Site, form: Form): Merit;
  /** Writes the edit into the draft, or throws a `Refusal` or `Unavailable`. */
  plan(context: PlanContext): void;
}
