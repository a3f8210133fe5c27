// Code that is handed a function twice may compare the two, so one function has to stand for it in both places.
import { ts } from "ts-morph";
import { topStatementOf } from "../../analysis/syntax";
import type { Draft } from "../../edit/draft";
import { pascalCase } from "../../edit/names/words";
import { argumentsText, parameterText } from "../../edit/speller/signature";
import { block } from "../../edit/text-edit";
import { isJavaScript } from "../../workspace/paths";
import { declarationOf, nameOfHost, replacing, type FunctionHost, type Rewrite } from "./host";

/**
 * Declares a function beside the host that passes on the declared arguments alone, and has the uses name it. Undefined
 * unless the host is a plain function at the top of the file that they all stand in.
 */
export function throughSharedFunction(
  draft: Draft,
  host: FunctionHost,
  uses: readonly ts.Node[],
): Rewrite[] | undefined {
  const { checker } = draft.project;
  const file = draft.file(host);
  const [name, statement] = [nameOfHost(host), topStatementOf(host)];
  const isTopLevel = host === statement || declarationOf(host)?.parent.parent === statement;
  const isNear = (use: ts.Node): boolean => use.getSourceFile() === file.source && use.getText() === name;
  const [first] = uses;
  const [signature, overload] = first ? checker.getTypeAtLocation(first).getCallSignatures() : [];
  if (!isTopLevel || !uses.every(isNear) || !signature || overload || checker.getTypePredicateOfSignature(signature))
    return undefined;
  const spelled = file.speller().signature(signature);
  const parameters = spelled.parameters.map((each) => (isJavaScript(file.path) ? each.name : parameterText(each)));
  const shared = file.claimName(`call${pascalCase(name)}`);
  const head = `function ${shared}${spelled.typeParameters}(${parameters.join(", ")})`;
  file.insertAfter(statement, block(head, [`return ${name}(${argumentsText(spelled)});`]));
  return uses.map((use) => replacing(use, () => shared));
}
