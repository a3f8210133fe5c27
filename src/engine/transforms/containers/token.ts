import { decoratorsOf, topStatementOf } from "../../analysis/syntax";
import { exportsNeedTypes } from "../../edit/annotations";
import type { Draft } from "../../edit/draft";
import { oldToken, type TokenAlias } from "./alias";
import { aliasForAngular } from "./angular-alias";
import { type Injection, nameToken } from "./injection";
import { aliasForInversify } from "./inversify-alias";
import { aliasForNest } from "./nest-alias";

/** Declares a token beside the receiver, injects by it, and makes it an alias of the old token wherever the receiver is built. */
export function introduceToken(draft: Draft, injection: Injection, name: string, type: string): void {
  const { owner, framework } = injection;
  const alias: TokenAlias = { ...injection, draft, name, type };
  const file = draft.file(owner);
  file.requireName(name);
  nameToken(draft, injection, name);
  const token =
    framework.id === "angular"
      ? aliasForAngular(alias)
      : { value: `Symbol(${JSON.stringify(name)})`, type: "unique symbol" };
  const annotation = exportsNeedTypes(file) ? `: ${token.type}` : "";
  file.insertBefore(topStatementOf(owner), `export const ${name}${annotation} = ${token.value};`);
  if (framework.id === "tsyringe") aliasForTsyringe(alias);
  else if (framework.id === "inversify") aliasForInversify(alias);
  else if (framework.id === "nest") aliasForNest(alias);
}

function aliasForTsyringe(alias: TokenAlias): void {
  const { draft, owner, framework, name } = alias;
  const file = draft.file(owner);
  const registry = file.imports.named(framework.package, "registry");
  const [first] = decoratorsOf(owner);
  file.insertAfter(first ?? owner, `@${registry}([{ token: ${name}, useToken: ${oldToken(file, alias)} }])`, "\n");
}
