// Declarations that stand above a function or class, for the dependency that it is given.
import { ts } from "ts-morph";
import { refuse } from "../../analysis/refusal";
import { firstOverloadOf } from "../../analysis/region/region";
import { topStatementOf } from "../../analysis/syntax";
import type { FileDraft } from "../../edit/file-draft";
import { wordsOf } from "../../edit/names/words";
import { hasName } from "../../edit/speller/type-text";
import { nameOfHost, type Host } from "../add-parameter/host";

export function declareAbove(file: FileDraft, host: Host, text: string): void {
  file.insertBefore(firstOverloadOf(topStatementOf(host)), text);
}

/** A type parameter of the host that a type mentions, which means nothing outside the host. */
export function typeParameterIn(host: Host, type: string): ts.TypeParameterDeclaration | undefined {
  return host.typeParameters?.find(({ name }) => hasName(type, name.text));
}

export function requireTopLevelType(host: Host, type: string): void {
  const parameter = typeParameterIn(host, type);
  if (!parameter) return;
  const cause = `The dependency's type has \`${parameter.name.text}\` in it, and one token serves every \`${nameOfHost(host)}\`.`;
  throw refuse("container", parameter, cause, "Wrap it in a generic function of the file, and inject that.");
}

/** `NOW` for `now`. */
export function claimTokenName(file: FileDraft, name: string): string {
  const wanted = wordsOf(name).join("_").toUpperCase();
  return file.claimName([wanted, `${wanted}_TOKEN`]);
}
