// Tells the user where the real client and its package are still in use, and why.
import type { ts } from "ts-morph";
import { lookupsOf } from "../../../analysis/name-uses";
import { isMoved } from "../../../analysis/region/inputs";
import { isWithin } from "../../../analysis/region/region";
import type { Draft } from "../../../edit/draft";
import { bindingsOf } from "../../../modules/bindings";
import { nameOf } from "../../../workspace/paths";
import { clientPartOf } from "./adapter";
import { isImported } from "./offer";
import type { GatewaySurvey } from "./survey";

export function noteRealClients(draft: Draft, { holders, kept }: GatewaySurvey): void {
  for (const holder of holders) {
    const { declaration, unseenCaller } = holder;
    const obstacle = kept.get(holder) ?? unseenCaller;
    if (!obstacle || isImported(declaration)) continue;
    const state = kept.has(holder) ? "stays the real client" : "is still passed as the real client";
    draft.note(
      `\`${declaration.name?.getText()}\` ${state}, because ${obstacle.reason} (${draft.lineOf(obstacle.at)}).`,
    );
  }
}

export function noteCallsLeft(draft: Draft, { stays }: GatewaySurvey): void {
  for (const { at, reason } of stays) draft.note(`${draft.lineOf(at)} still uses the real client, because ${reason}.`);
}

export function noteImportsLeft(draft: Draft, survey: GatewaySurvey): void {
  const { source, holders, kept, uses, constructions, helpers, sdk } = survey;
  const retyped = holders.filter((holder) => !kept.has(holder) && !holder.unseenCaller);
  const imported = holders.filter(({ declaration }) => isImported(declaration));
  const gone = [
    ...helpers,
    ...retyped.flatMap(({ declaration }) => clientPartOf(declaration) ?? []),
    ...retyped.flatMap(({ sources }) => sources).filter((value) => imported.some(({ reads }) => reads.includes(value))),
  ];
  const stays = (name: ts.Node): boolean =>
    !isWithin(name, gone) && ![...uses, ...constructions].some((move) => isMoved(name, move));
  const ofClient = holders.flatMap(({ declaration, sources }) => [clientPartOf(declaration) ?? [], sources].flat());
  const mentions = bindingsOf(source).map((binding) => ({
    ...binding,
    all: lookupsOf(source, binding.name, draft.project.options),
  }));
  const isClient = (node: ts.Node): boolean => imported.some(({ declaration }) => declaration === node);
  const involved = mentions.filter(
    ({ specifier, all }) => sdk.isSpecifier(specifier) && all.some((use) => !stays(use) || isWithin(use, ofClient)),
  );
  const left = mentions.filter(
    ({ specifier, node }) => isClient(node) || involved.some((each) => each.specifier === specifier),
  );
  for (const specifier of new Set(left.map((each) => each.specifier))) {
    const places = left
      .flatMap((each) => (each.specifier === specifier && each.all.find(stays)) || [])
      .map((use) => `\`${use.text}\` (${draft.lineOf(use)})`);
    if (places.length > 0)
      draft.note(
        `${nameOf(source.fileName)} still imports ${specifier}, for what is no part of a moved call: ${places.join(", ")}.`,
      );
  }
}
