import { ts } from "ts-morph";
import { isPublic, publicMembers } from "../../analysis/members";
import type { Need } from "../../analysis/retyping/needs";
import { CALL, INDEX } from "../../analysis/retyping/seam";
import { memberOf } from "../../analysis/types/parts";
import { unionOf } from "../../program/internals";
import type { TypedProject } from "../../program/typed-project";
import type { Draft } from "../draft";
import type { FileDraft } from "../file-draft";
import type { Surroundings } from "../names/new-names";
import { bodyOf, placeInterface } from "./interface-text";
import { MemberLines } from "./member-lines";
import { claimInterfaceName } from "./naming";

export interface DeclaredInterface {
  readonly file: FileDraft;
  readonly name: string;
  /** The provider's type parameters that the interface kept, which are those that its members mention. */
  readonly parameters: readonly ts.TypeParameterDeclaration[];
  /** Its type arguments where those parameters are in scope: `<T>`, or nothing. */
  readonly typeArguments: string;
}

export interface Placement {
  /** The user's choice of name. It is refused if it is taken. */
  readonly name?: string;
  /** Where else that name has to be free. */
  readonly around?: Surroundings;
  /** Another file to declare the interface in. */
  readonly file?: string;
  /** What the members call a type, such as the class that the interface takes the place of. */
  readonly rename?: (symbol: ts.Symbol) => string | undefined;
}

/** Declares an interface of the public members that the types share, above the top-level statement that holds `before`. */
export function declareCommonInterface(
  draft: Draft,
  types: readonly ts.Type[],
  before: ts.Node,
  placement: Placement = {},
): DeclaredInterface {
  const { checker } = draft.project;
  const file = placement.file ? draft.open(placement.file, before.getSourceFile()) : draft.file(before);
  const owner = unionOf(checker, types);
  const keys = [
    ...(owner.getCallSignatures().length > 0 ? [CALL] : []),
    // The compiler makes an index signature of members whose keys it cannot tell, and that would admit any name.
    ...(checker.getIndexInfosOfType(owner).some(({ components }) => !components) ? [INDEX] : []),
    ...publicMembers(checker, owner).map((member) => member.escapedName as string),
  ];
  const needs = keys.map((key): Need => ({ key, calls: undefined, isWritten: undefined }));
  const name = placement.name
    ? file.requireName(placement.name, placement.around)
    : claimInterfaceName(file, types, needs, undefined);
  const speller = file.speller(undefined, { rename: placement.rename });
  const lines = new MemberLines(file, speller, owner);
  const base = libraryBaseOf(draft.project, owner);
  const extended = base && speller.tryType(base);
  const declarationsOf = (key: string): readonly ts.Node[] =>
    key === INDEX
      ? checker.getIndexInfosOfType(owner).flatMap(({ declaration }) => declaration ?? [])
      : (memberOf(owner, key)?.declarations ?? []);
  const isInherited = ({ key }: Need): boolean =>
    !!extended && declarationsOf(key).every((each) => !draft.project.isOwn(each));
  const members = needs.filter((need) => !isInherited(need)).map((need) => lines.of(need));
  const body = { ...bodyOf(speller, members, { withDefaults: true }), extended };
  placeInterface(file, name, body, before);
  const { parameters } = body;
  const typeArguments = parameters.length > 0 ? `<${parameters.map((each) => each.name.text).join(", ")}>` : "";
  return { file, name, parameters, typeArguments };
}

/** A library's class that the type derives from, if an interface can extend it instead of copying all of its members. */
function libraryBaseOf(project: TypedProject, type: ts.Type): ts.Type | undefined {
  const [base] = type.isClass() ? project.checker.getBaseTypes(type) : [];
  const declarations = base?.getSymbol()?.declarations;
  if (!base || !declarations) return undefined;
  if (declarations.some((each) => project.isOwn(each))) return libraryBaseOf(project, base);
  return base.getProperties().every(isPublic) ? base : undefined;
}

/** Declares an interface of a class's public instance members, inherited ones too, and makes the class implement it. */
export function declarePublicInterface(
  draft: Draft,
  owner: ts.ClassDeclaration,
  placement: Placement = {},
): DeclaredInterface {
  const declared = declareCommonInterface(draft, [draft.project.checker.getTypeAtLocation(owner)], owner, placement);
  const file = draft.file(owner);
  const name =
    declared.file === file ? declared.name : file.imports.named(declared.file.path, declared.name, { isType: true });
  addImplements(file, owner, name + declared.typeArguments);
  return declared;
}

export function addImplements(file: FileDraft, owner: ts.ClassLikeDeclaration, type: string): void {
  const clause = owner.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ImplementsKeyword);
  if (clause) return file.insert(clause.types.at(-1)?.end ?? clause.end, `, ${type}`);
  const brace = owner.getChildren().find((child) => child.kind === ts.SyntaxKind.OpenBraceToken);
  file.insert(brace?.pos ?? owner.members.pos, ` implements ${type}`);
}
