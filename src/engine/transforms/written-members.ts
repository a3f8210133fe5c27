// What the members of a class or an object type show as they are written, with no type checker.
import { ts } from "ts-morph";
import type { Merit } from "./context";

type Member = ts.ClassElement | ts.TypeElement;
type Owner = ts.ClassLikeDeclaration | ts.InterfaceDeclaration | ts.TypeLiteralNode;

export function isHiddenMember(member: Member): boolean {
  const isPrivateName = member.name !== undefined && ts.isPrivateIdentifier(member.name);
  return (
    isPrivateName || Boolean(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.NonPublicAccessibilityModifier)
  );
}

const inherits = (owner: Owner): boolean => !ts.isTypeLiteralNode(owner) && owner.heritageClauses !== undefined;

function publicMembersOf(owner: Owner): Member[] {
  const members: readonly Member[] = owner.members;
  return members.filter(
    (member) => !isHiddenMember(member) && !(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static),
  );
}

/** Of its instances. One that inherits is taken to have some. */
export function declaresPublicMembers(owner: Owner): boolean {
  const isStored = (parameter: ts.ParameterDeclaration): boolean =>
    ts.isParameterPropertyDeclaration(parameter, parameter.parent);
  const counts = (member: Member): boolean =>
    ts.isConstructorDeclaration(member) ? member.parameters.some(isStored) : member.name !== undefined;
  return inherits(owner) || publicMembersOf(owner).some(counts);
}

/** Whether it has behaviour, rather than data alone. A class that inherits is taken to. */
export function hasMethods(owner: Owner): boolean {
  const isMethod = (member: Member): boolean => {
    if (ts.isMethodDeclaration(member) || ts.isMethodSignature(member) || ts.isAccessor(member)) return true;
    const isProperty = ts.isPropertyDeclaration(member) || ts.isPropertySignature(member);
    return (
      isProperty &&
      [member.type, ts.isPropertyDeclaration(member) && member.initializer].some(
        (part) => part && ts.isFunctionLike(part),
      )
    );
  };
  return (ts.isClassLike(owner) && inherits(owner)) || publicMembersOf(owner).some(isMethod);
}

function ownerOf(declaration: Owner | ts.TypeAliasDeclaration): Owner | undefined {
  if (!ts.isTypeAliasDeclaration(declaration)) return declaration;
  return ts.isTypeLiteralNode(declaration.type) ? declaration.type : undefined;
}

export function isCallableOrIndexed(declaration: Owner | ts.TypeAliasDeclaration): boolean {
  const members: readonly Member[] = ownerOf(declaration)?.members ?? [];
  return members.some(
    (member) =>
      ts.isCallSignatureDeclaration(member) ||
      ts.isConstructSignatureDeclaration(member) ||
      ts.isIndexSignatureDeclaration(member),
  );
}

/** A fake or a delegate stands in for behaviour. For plain data, such as a component's props, a literal does. */
export function meritOfStandIn(declaration: Owner | ts.TypeAliasDeclaration | undefined): Merit {
  const owner = declaration && ownerOf(declaration);
  return owner && (hasMethods(owner) || inherits(owner) || isCallableOrIndexed(owner)) ? "useful" : "doubtful";
}
