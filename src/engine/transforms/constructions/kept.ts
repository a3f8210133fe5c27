import type { ts } from "ts-morph";
import type { Draft } from "../../edit/draft";

/** The constructions that an edit leaves as they are, each with its reason. */
export class KeptConstructions {
  private readonly reasons = new Map<ts.NewExpression, string>();

  /** `reason` goes on from "because". The first one given for a place counts. */
  add(construction: ts.NewExpression, reason: string): void {
    if (!this.has(construction)) this.reasons.set(construction, reason);
  }

  has(construction: ts.NewExpression): boolean {
    return this.reasons.has(construction);
  }

  get all(): [ts.NewExpression, string][] {
    return [...this.reasons];
  }

  /** One note for each reason, which lists its places. */
  report(draft: Draft, className: string): void {
    for (const reason of new Set(this.reasons.values())) {
      const places = this.all.filter(([, own]) => own === reason).map(([node]) => draft.lineOf(node));
      draft.note(`\`new ${className}\` stays at ${[...new Set(places)].join(", ")}, because ${reason}.`);
    }
  }
}
