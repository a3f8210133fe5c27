import { StructureKind, ts, type TypeAliasDeclarationStructure } from "ts-morph";
import { firstOverloadOf } from "../../analysis/region/region";
import { limitOnExports } from "../../modules/framework-calls";
import type { FileDraft } from "../file-draft";
import type { Speller } from "../speller/speller";
import { print, typeParameterList, type InterfaceCode } from "../writer";

export interface InterfaceBody {
  /** The type parameters that the members mention, and those that their constraints do, in the order declared. */
  readonly parameters: readonly ts.TypeParameterDeclaration[];
  /** `parameters` with their angle brackets, or nothing. */
  readonly parametersText: string;
  readonly members: readonly string[];
  /** The type that it extends. */
  readonly extended?: string;
}

/** Declares the type parameters that `speller` has met while it spelled the members. */
export function bodyOf(speller: Speller, members: readonly string[], { withDefaults = false } = {}): InterfaceBody {
  const texts = new Map<ts.TypeParameterDeclaration, string>();
  // Spelling a constraint can add to the set, and the loop takes that in.
  for (const symbol of speller.freeTypeParameters) {
    const parameter = symbol.declarations?.find(ts.isTypeParameterDeclaration);
    if (!parameter) continue;
    const constraint = parameter.constraint ? ` extends ${speller.typeNode(parameter.constraint)}` : "";
    const fallback = withDefaults && parameter.default ? ` = ${speller.typeNode(parameter.default)}` : "";
    texts.set(parameter, parameter.name.text + constraint + fallback);
  }
  const parameters = [...texts.keys()].sort((one, other) => one.pos - other.pos);
  const parametersText = parameters.length > 0 ? `<${parameters.map((each) => texts.get(each)).join(", ")}>` : "";
  return { parameters, parametersText, members };
}

export function placeInterface(file: FileDraft, name: string, body: InterfaceBody, before: ts.Node | undefined): void {
  const { members, parametersText, extended } = body;
  const typeParameters = typeParameterList(parametersText);
  const heritage = extended === undefined ? [] : [extended];
  placeDeclaration(file, { kind: StructureKind.Interface, name, typeParameters, extends: heritage, members }, before);
}

/** Declares a type above the statement at the top of the file that holds `before`, or else at the file's end. */
export function placeDeclaration(
  file: FileDraft,
  declaration: InterfaceCode | TypeAliasDeclarationStructure,
  before: ts.Node | undefined,
): void {
  const { source } = file;
  // An `export` would turn a script into a module, and take its globals away.
  const isScript = source.statements.length > 0 && !ts.isExternalModule(source);
  const text = print({ ...declaration, isExported: !isScript && !limitOnExports(file.project.snapshot, file.path) });
  const statement = source.statements.find(
    (each) => each === ts.findAncestor(before, (node) => node.parent === source),
  );
  if (statement) file.insertBefore(firstOverloadOf(statement), text);
  else file.append(text);
}
