// What a declaration's value is, as far as the syntax shows. The lightbulb may not ask the type checker.
import { ts } from "ts-morph";
import { unwrapped } from "../analysis/syntax";
import { signalTypeIn } from "../ecosystem/angular/signals";
import { isContainerName } from "../ecosystem/built-ins";
import { isPureGlobal } from "../ecosystem/pure-library";
import type { Snapshot } from "../workspace/snapshot";
import { sourceOfName } from "./modules/name-source";

type Holder =
  ts.ParameterDeclaration | ts.PropertyDeclaration | ts.PropertySignature | ts.VariableDeclaration | ts.BindingElement;

export type ObjectDeclaration = ts.ClassDeclaration | ts.InterfaceDeclaration | ts.TypeLiteralNode;

/** An object type of the project, or one that the syntax cannot see into. A value with no member to narrow has none. */
export type WrittenType = ObjectDeclaration | "unseen";

/** Aliases can refer to each other for ever. */
const deepest = 6;
const views = /^(?:Readonly|Partial|Required|NonNullable|Awaited|Pick|Omit)$/;
const plainUtilities = /^(?:Parameters|ConstructorParameters|Uppercase|Lowercase|PropertyKey|Exclude|Extract)$/;

function firstNameOf(name: ts.Node): ts.Node {
  if (ts.isQualifiedName(name)) return firstNameOf(name.left);
  return ts.isPropertyAccessExpression(name) ? firstNameOf(name.expression) : name;
}

function typeParameterAt(name: ts.Node): ts.TypeParameterDeclaration | undefined {
  const declaredBy = (node: ts.Node): ts.TypeParameterDeclaration | undefined =>
    ts.forEachChild(node, (child) =>
      ts.isTypeParameterDeclaration(child) && child.name.text === name.getText() ? child : undefined,
    );
  const holder = ts.findAncestor(name, (node) => declaredBy(node) !== undefined);
  return holder && declaredBy(holder);
}

function typesNamed(snapshot: Snapshot, name: ts.Node, given: readonly ts.TypeNode[], depth: number): WrittenType[] {
  const inner = (node: ts.TypeNode | undefined): WrittenType[] => (node ? typesIn(snapshot, node, depth + 1) : []);
  const first = firstNameOf(name);
  if (!ts.isIdentifier(first)) return ["unseen"];
  const source = sourceOfName(snapshot, first);
  const parameter = source.kind === "unknown" ? typeParameterAt(name) : undefined;
  if (parameter) return inner(parameter.constraint);
  if (source.kind === "global" && first === name) {
    if (views.test(first.text)) return inner(given[0]);
    if (isContainerName(first.text) || first.text === "Record") return given.flatMap(inner);
    const isMessage = /^(?:Request|Response|Headers|FormData|Blob|AbortController|Event)$/.test(first.text);
    if ((isPureGlobal(first.text) && !isMessage) || plainUtilities.test(first.text)) return [];
  }
  if (source.kind !== "own") return ["unseen"];
  return source.declarations.flatMap((node): WrittenType[] => {
    if (ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node)) return [node];
    if (ts.isTypeAliasDeclaration(node)) return inner(node.type);
    return ts.isModuleDeclaration(node) ? ["unseen"] : [];
  });
}

function typesIn(snapshot: Snapshot, node: ts.TypeNode, depth = 0): WrittenType[] {
  const inner = (part: ts.TypeNode): WrittenType[] => typesIn(snapshot, part, depth);
  if (depth > deepest) return ["unseen"];
  if (ts.isTypeReferenceNode(node)) return typesNamed(snapshot, node.typeName, node.typeArguments ?? [], depth);
  if (ts.isUnionTypeNode(node) || ts.isIntersectionTypeNode(node)) return node.types.flatMap(inner);
  if (ts.isTupleTypeNode(node)) return node.elements.flatMap(inner);
  if (ts.isArrayTypeNode(node)) return inner(node.elementType);
  if (ts.isTypeOperatorNode(node)) return node.operator === ts.SyntaxKind.ReadonlyKeyword ? inner(node.type) : [];
  if (ts.isParenthesizedTypeNode(node) || ts.isNamedTupleMember(node)) return inner(node.type);
  if (ts.isTypeLiteralNode(node))
    return node.members.some(({ name }) => name && !ts.isComputedPropertyName(name)) ? [node] : [];
  const isPlain =
    ts.isToken(node) || ts.isLiteralTypeNode(node) || ts.isFunctionLike(node) || ts.isTemplateLiteralTypeNode(node);
  return isPlain ? [] : ["unseen"];
}

function typesOfValue(snapshot: Snapshot, value: ts.Expression): WrittenType[] | undefined {
  if (ts.isAssertionExpression(value) && !ts.isConstTypeReference(value.type)) return typesIn(snapshot, value.type);
  const held = signalTypeIn(value);
  if (held) return typesIn(snapshot, held);
  const made = unwrapped(value);
  if (ts.isNewExpression(made)) return typesNamed(snapshot, made.expression, made.typeArguments ?? [], 0);
  const source =
    ts.isCallExpression(made) && ts.isIdentifier(made.expression) && sourceOfName(snapshot, made.expression);
  const maker = source && source.kind === "own" ? source.declarations.find(ts.isFunctionDeclaration) : undefined;
  return maker?.type && !maker.typeParameters ? typesIn(snapshot, maker.type) : undefined;
}

/** The property that a name in a parameter's pattern takes, where the project annotates it. */
function propertyTakenBy(snapshot: Snapshot, element: ts.BindingElement): ts.TypeNode | undefined {
  const owners = writtenTypesOf(snapshot, element.parent.parent) ?? [];
  const name = (element.propertyName ?? element.name).getText();
  const members = owners.flatMap((owner): readonly ts.Node[] => (owner === "unseen" ? [] : owner.members));
  return members.filter(ts.isPropertySignature).find((member) => member.name.getText() === name)?.type;
}

/** The object types in a holder's type, through unions and containers. Undefined where it is written nowhere. */
export function writtenTypesOf(snapshot: Snapshot, holder: Holder): WrittenType[] | undefined {
  const type = ts.isBindingElement(holder) ? propertyTakenBy(snapshot, holder) : holder.type;
  if (type) return typesIn(snapshot, type);
  const value = ts.isPropertySignature(holder) || ts.isBindingElement(holder) ? undefined : holder.initializer;
  return value && typesOfValue(snapshot, value);
}
