// The method's signature, as each file has to spell it.
import { ts } from "ts-morph";
import { instanceTypeOf } from "../../analysis/class-family";
import type { Control } from "../../analysis/region/control";
import type { Region } from "../../analysis/region/region";
import { typeParameterNamesIn, type TypeParameterNames } from "../../analysis/type-parameter-names";
import { Draft } from "../../edit/draft";
import { exportingTo } from "../../edit/exporting";
import { FileDraft } from "../../edit/file-draft";
import type { SpelledSignature } from "../../edit/speller/signature";
import { ExtractedAlternatives } from "../../transforms/extract-function/alternatives";
import { InputTypes } from "../../transforms/extract-function/input-types";
import type { Branch } from "./chain";
import type { SwitchSite } from "./subject";

export interface NewMethod extends SwitchSite {
  readonly draft: Draft;
  readonly name: string;
  readonly control: Control<Branch>;
  readonly extracted: ExtractedAlternatives;
}

/** What a class or interface calls the type parameters that the subject's type gives it. */
export function typeNamesIn(
  { project: { checker }, chain }: SwitchSite,
  declaration: ts.ClassLikeDeclaration | ts.InterfaceDeclaration,
): TypeParameterNames {
  return typeParameterNamesIn(checker, checker.getTypeAtLocation(chain.subject), declaration);
}

export function typesIn({ draft, chain, project }: NewMethod, file: FileDraft, names: TypeParameterNames): InputTypes {
  const exporting = exportingTo(draft, file);
  const owner = ts.findAncestor(chain.subject, ts.isClassLike);
  const rename = (symbol: ts.Symbol): string | undefined =>
    names.get(symbol) ?? (symbol.flags & ts.SymbolFlags.Type ? exporting(symbol) : undefined);
  const thisType = owner && file.speller().tryType(instanceTypeOf(project.checker, owner));
  return new InputTypes(project, file.speller(undefined, { rename, thisType }));
}

/** The type parameters that `names` lacks become the method's own. `region` is its body, if it has one. */
export function signatureOf(
  { extracted }: NewMethod,
  types: InputTypes,
  names: TypeParameterNames,
  region: Region = [],
): SpelledSignature {
  const parameters = extracted.parameters((input) => types.input(input));
  const returns = extracted.resultType(types);
  const { list } = types.typeParameters([{ region, inputs: [] }], (symbol) => names.has(symbol));
  return { doc: "", typeParameters: list, parameters, returns };
}
