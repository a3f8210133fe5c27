// Adds an optional member to the type of a component's props, wherever that is written.
import { ts } from "ts-morph";
import { referencesTo } from "../../analysis/references";
import { refuse } from "../../analysis/refusal";
import { isWithin } from "../../analysis/region/region";
import { symbolAt } from "../../analysis/symbols";
import { topStatementOf } from "../../analysis/syntax";
import { propsIndexIn, propsTypeOfWrapper, wrappersAround } from "../../ecosystem/react";
import type { FileDraft } from "../../edit/file-draft";
import { startsLine } from "../../edit/text-edit";
import { fixedTypeOf } from "../add-parameter/callers";
import { nameOfHost, type FunctionHost } from "../add-parameter/host";
import { valueParameters } from "../add-parameter/signature";
import { typeParameterIn } from "./top-level";

type Members = ts.InterfaceDeclaration | ts.TypeLiteralNode;

/** The annotation of a component's variable, with the index of the props among its type arguments. */
export function componentTypeOf(host: FunctionHost): [ts.TypeReferenceNode, number] | undefined {
  const fixed = fixedTypeOf(host);
  if (!fixed) return undefined;
  const index = ts.isTypeReferenceNode(fixed) ? propsIndexIn(fixed) : undefined;
  if (ts.isTypeReferenceNode(fixed) && index !== undefined && index <= (fixed.typeArguments?.length ?? 0))
    return [fixed, index];
  const cause = `\`${nameOfHost(host)}\` has its type from \`${fixed.getText()}\`, which has no room for another prop.`;
  throw refuse("fixed-type", fixed, cause, "Annotate its props in place of the whole component, and try again.");
}

/** The list of members that a type stands for, unless other code uses it too and would gain the prop. */
function ownMembersOf(file: FileDraft, host: FunctionHost, type: ts.TypeNode, canLeave: boolean): Members | undefined {
  if (ts.isTypeLiteralNode(type)) return type;
  if (ts.isIntersectionTypeNode(type))
    return type.types.map((part) => ownMembersOf(file, host, part, canLeave)).findLast(Boolean);
  const symbol = canLeave && ts.isTypeReferenceNode(type) ? symbolAt(file.project.checker, type.typeName) : undefined;
  const [declaration, other] = symbol?.declarations ?? [];
  if (!symbol || !declaration || other || declaration.getSourceFile() !== file.source) return undefined;
  const isOwn = (name: ts.Node): boolean =>
    isWithin(name, [...host.parameters, declaration]) ||
    (topStatementOf(name) === topStatementOf(host) && !isWithin(name, [host]));
  if (!referencesTo(file.project, symbol).every(isOwn)) return undefined;
  if (ts.isTypeAliasDeclaration(declaration)) return ownMembersOf(file, host, declaration.type, false);
  return ts.isInterfaceDeclaration(declaration) ? declaration : undefined;
}

function addMember(file: FileDraft, owner: Members, member: string): void {
  if (ts.isInterfaceDeclaration(owner)) return file.addMember(owner, `${member};`);
  const last = owner.members.at(-1);
  if (!last) return file.insert(owner.members.pos, ` ${member} `);
  const separator = /[,;]$/.exec(last.getText())?.[0];
  if (startsLine(file.source.text, last.getStart())) file.insertAfter(last, member + (separator ?? ";"), "\n");
  else file.insert(last.end, `${separator ? "" : ";"} ${member}`);
}

function intersect(file: FileDraft, type: ts.TypeNode, member: string): void {
  const isLoose = ts.isUnionTypeNode(type) || ts.isConditionalTypeNode(type);
  if (isLoose) file.insert(type.getStart(), "(");
  file.insert(type.end, `${isLoose ? ")" : ""} & { ${member} }`);
}

/** Says whether the props had a type. If not, the parameter has to get one. */
export function addPropType(file: FileDraft, host: FunctionHost, name: string, type: string): boolean {
  const member = `${name}?: ${type}`;
  const [annotated, index = 0] = componentTypeOf(host) ?? [];
  const given = annotated?.typeArguments?.[index];
  if (annotated && !given) {
    if (annotated.typeArguments) file.addListItem(annotated.typeArguments, `{ ${member} }`);
    else file.insert(annotated.end, `<{ ${member} }>`);
  }
  const outer = wrappersAround(host).map((wrapper) => {
    const props = propsTypeOfWrapper(wrapper);
    if (!props && wrapper.typeArguments) file.addListItem(wrapper.typeArguments, `{ ${member} }`);
    return props;
  });
  const written = [valueParameters(host)[0]?.type, given, ...outer].filter((each) => each !== undefined);
  const extended = new Set<Members>();
  for (const props of written.filter(({ kind }) => kind !== ts.SyntaxKind.AnyKeyword)) {
    const members = ownMembersOf(file, host, props, !typeParameterIn(host, type));
    if (members) extended.add(members);
    else intersect(file, props, member);
  }
  for (const members of extended) addMember(file, members, member);
  return written.length > 0 || annotated !== undefined || wrappersAround(host).some((each) => each.typeArguments);
}
