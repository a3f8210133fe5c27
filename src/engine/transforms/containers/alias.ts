import type { ts } from "ts-morph";
import { type Refusal, refuse } from "../../analysis/refusal";
import { decoratorsOf } from "../../analysis/syntax";
import type { Draft } from "../../edit/draft";
import type { FileDraft } from "../../edit/file-draft";
import { relocate } from "../../edit/relocate";
import { originOfDecorator } from "./frameworks";
import type { Injection } from "./injection";

/** A new token, which has to give what the old one gave. */
export interface TokenAlias extends Injection {
  readonly draft: Draft;
  readonly name: string;
  /** The interface, as the receiver's file names it. */
  readonly type: string;
}

/** The token so far, as `file` can name it. */
export function oldToken(file: FileDraft, { call, provider }: Injection): string {
  const [given] = call?.arguments ?? [];
  return given ? relocate(file, given) : (file.imports.symbol(provider) ?? provider.name);
}

export function newToken(file: FileDraft, { owner, name }: TokenAlias): string {
  const home = owner.getSourceFile().fileName;
  return file.path === home ? name : file.imports.named(home, name);
}

/** The decorators that say how to inject, by their exported names. */
export function qualifiersOf({ declaration, framework }: Injection): Map<string, ts.Decorator> {
  const named = decoratorsOf(declaration).map((each) => [originOfDecorator(each).name, each] as const);
  return new Map(named.filter(([name]) => framework.qualifiers.includes(name)));
}

export function unregistered({ owner }: Injection, cause: string): Refusal {
  return refuse(
    "no-registration",
    owner.name ?? owner,
    `${cause}, so there is no place to register the token.`,
    "Register the class first, or leave out `token` to keep the provider's class as the token.",
  );
}
