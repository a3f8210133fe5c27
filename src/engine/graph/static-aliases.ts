import { ts } from "ts-morph";
import { hasModifier } from "../program/nodes";

/** The variable that a class passes on under this name, as `static readonly CLOSED = CLOSED` does. */
export function aliasedByStatic(owner: ts.ClassDeclaration, name: string | undefined): string | undefined {
  const field = owner.members.find(
    (member) => member.name?.getText() === name && hasModifier(member, ts.SyntaxKind.StaticKeyword),
  );
  if (!field || !ts.isPropertyDeclaration(field)) return undefined;
  const { initializer, type, modifiers = [] } = field;
  const isPlain = !type && hasModifier(field, ts.SyntaxKind.ReadonlyKeyword) && !modifiers.some(ts.isDecorator);
  return isPlain && initializer && ts.isIdentifier(initializer) ? initializer.text : undefined;
}
