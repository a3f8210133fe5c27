import { ts } from "ts-morph";
import { symbolAt } from "../symbols";
import { descendants, isAssignment, namesIn, type Call } from "../syntax";
import { isInTemplate } from "../templates";
import { alternativesOf } from "../types/parts";
import type { Inferring } from "./seam";
import { annotationOf, anyCarrier, dependsOn, infersNothing, outerCarriers } from "./type-parameters";

/** Where a type comes from: an annotation, or a declaration that has none. */
export type Origin = ts.TypeNode | Inferring;

/** The origins of a declaration's type, or of a signature's result, nearest first. */
export function originsOfDeclaration(checker: ts.TypeChecker, declaration: ts.Node): Origin[] {
  return new OriginSearch(checker).ofDeclaration(declaration);
}

/** The origins of an expression's type, nearest first. */
export function originsOf(checker: ts.TypeChecker, expression: ts.Node): Origin[] {
  return new OriginSearch(checker).of(expression);
}

/** The origins of the type that a call expects of an argument. */
export function originsOfParameter(
  checker: ts.TypeChecker,
  call: Call,
  argument: ts.Node,
  parameter: ts.Declaration | undefined,
): Origin[] {
  return new OriginSearch(checker).ofParameter(call, argument, parameter);
}

class OriginSearch {
  private readonly seen = new Set<ts.Node>();

  constructor(private readonly checker: ts.TypeChecker) {}

  of(node: ts.Node): Origin[] {
    if (ts.isAssertionExpression(node) && !ts.isConstTypeReference(node.type)) return [node.type];
    if (ts.isCallOrNewExpression(node)) return this.ofResult(node);
    if (ts.isIdentifier(node)) return this.ofSymbol(symbolAt(this.checker, node));
    if (ts.isPropertyAccessExpression(node)) return this.ofMember(symbolAt(this.checker, node.name), node.expression);
    if (ts.isElementAccessExpression(node)) {
      const key = this.checker.getTypeAtLocation(node.argumentExpression);
      const members = this.checker.getTypeAtLocation(node.expression).getNonNullableType().getProperties();
      const name = key.isStringLiteral()
        ? ts.escapeLeadingUnderscores(key.value)
        : (key as ts.UniqueESSymbolType).escapedName;
      return this.ofMember(
        members.find((member) => member.escapedName === name),
        node.expression,
      );
    }
    if (node.kind === ts.SyntaxKind.ThisKeyword || node.kind === ts.SyntaxKind.SuperKeyword) {
      const heritage = ts.findAncestor(node, ts.isClassLike)?.heritageClauses ?? [];
      return heritage.flatMap((clause) => clause.types.flatMap((base) => base.typeArguments ?? []));
    }
    return operandsOf(node).flatMap((operand) => this.of(operand));
  }

  ofDeclaration(declaration: ts.Node): Origin[] {
    if (this.seen.has(declaration)) return [];
    this.seen.add(declaration);
    const annotation = annotationOf(declaration);
    if (annotation) return [annotation];
    if (isImplemented(declaration))
      return [declaration, ...resultsOf(declaration).flatMap((result) => this.of(result))];
    if (ts.isBindingElement(declaration)) return this.ofBinding(declaration);
    if (ts.isPropertyAssignment(declaration)) return this.of(declaration.initializer);
    if (ts.isShorthandPropertyAssignment(declaration)) {
      return this.ofSymbol(this.checker.getShorthandAssignmentValueSymbol(declaration));
    }
    if (ts.isParameter(declaration) && !declaration.initializer) return this.ofCallbackParameter(declaration);
    if (ts.isVariableDeclaration(declaration) && ts.isForOfStatement(declaration.parent.parent)) {
      return this.of(declaration.parent.parent.expression);
    }
    if (ts.isVariableDeclaration(declaration) || ts.isPropertyDeclaration(declaration) || ts.isParameter(declaration)) {
      const later = ts.isVariableDeclaration(declaration) && !declaration.initializer ? this.valuesOf(declaration) : [];
      return [
        declaration,
        ...(declaration.initializer ? [declaration.initializer] : later).flatMap((value) => this.of(value)),
      ];
    }
    return [];
  }

  ofParameter(call: Call, argument: ts.Node, parameter: ts.Declaration | undefined): Origin[] {
    const annotation = parameter && annotationOf(parameter);
    const own = annotation
      ? [annotation, ...this.ofBorrowed(annotation)]
      : parameter
        ? this.ofDeclaration(parameter)
        : [];
    if (parameter && !dependsOn(this.checker, parameter, anyCarrier)) return own;
    const models = parameter && infersNothing(this.checker, parameter) ? (call.arguments ?? []) : [];
    const inferred = models.filter((each) => each !== argument).flatMap((each) => this.ofModel(each));
    return [...own, ...(call.typeArguments ?? []), ...this.ofReceiver(call), ...inferred];
  }

  /** `Parameters<typeof f>` has its types from the parameters of `f`. */
  private ofBorrowed(annotation: ts.TypeNode): Origin[] {
    return descendants(annotation, ts.isTypeReferenceNode)
      .filter(({ typeName }) => /^(Constructor)?Parameters$/.test(typeName.getText()))
      .flatMap(({ typeArguments = [] }) => typeArguments.map((each) => this.checker.getTypeFromTypeNode(each)))
      .flatMap((type) => [...type.getCallSignatures(), ...type.getConstructSignatures()])
      .flatMap(({ parameters }) => parameters.flatMap((each) => this.ofSymbol(each)));
  }

  /** An argument that a parameter's type is computed from: a function by its parameters, or else by its own type. */
  private ofModel(argument: ts.Expression): Origin[] {
    const signatures = alternativesOf(this.checker.getTypeAtLocation(argument)).flatMap((type) =>
      type.getCallSignatures(),
    );
    return [
      ...signatures.flatMap(({ parameters }) => parameters.flatMap((each) => this.ofSymbol(each))),
      ...this.of(argument),
    ];
  }

  private ofSymbol(symbol: ts.Symbol | undefined): Origin[] {
    const isValue = (declaration: ts.Node): boolean => !ts.isFunctionLike(declaration) || ts.isAccessor(declaration);
    return (symbol?.declarations ?? []).filter(isValue).flatMap((declaration) => this.ofDeclaration(declaration));
  }

  private ofMember(member: ts.Symbol | undefined, owner: ts.Expression): Origin[] {
    const declarations = member?.declarations ?? [];
    const isFilledIn = declarations.length === 0 || declarations.some((each) => this.isFilledIn(each));
    return [...this.ofSymbol(member), ...(isFilledIn ? this.of(owner) : [])];
  }

  private isFilledIn(declaration: ts.Declaration): boolean {
    return ts.isIndexSignatureDeclaration(declaration) || dependsOn(this.checker, declaration, anyCarrier);
  }

  private ofBinding(element: ts.BindingElement): Origin[] {
    const name = element.propertyName ?? element.name;
    const owner = this.checker.getTypeAtLocation(element.parent);
    const member = ts.isObjectBindingPattern(element.parent) && ts.isIdentifier(name) && owner.getProperty(name.text);
    const own = member ? this.ofSymbol(member) : [];
    const isFilledIn = !member || member.declarations?.some((each) => this.isFilledIn(each));
    return isFilledIn ? [...own, ...this.ofDeclaration(element.parent.parent).filter(ts.isTypeNode)] : own;
  }

  /** A callback's parameter has its type from the parameter that the callback is given for. */
  private ofCallbackParameter(parameter: ts.ParameterDeclaration): Origin[] {
    const callback = parameter.parent;
    if (!ts.isArrowFunction(callback) && !ts.isFunctionExpression(callback)) return [];
    const [expected] = signaturesExpectedOf(this.checker, callback);
    const model = expected?.parameters[callback.parameters.indexOf(parameter)];
    const call = callback.parent;
    const signature = ts.isCallOrNewExpression(call) && this.checker.getResolvedSignature(call)?.declaration;
    if (!signature || !model?.valueDeclaration) return this.ofSymbol(model);
    const isFromOutside = dependsOn(this.checker, model.valueDeclaration, outerCarriers(this.checker, signature));
    const others = isFromOutside ? this.ofReceiver(call) : (call.arguments ?? []).flatMap((each) => this.of(each));
    return [...this.ofSymbol(model), ...(call.typeArguments ?? []), ...others, ...expectedOf(call)];
  }

  private ofResult(call: Call): Origin[] {
    const given = call.typeArguments ?? [];
    const signature = this.checker.getResolvedSignature(call)?.declaration;
    if (!signature) return [...given];
    // The helpers of a template's code hand on what they get.
    if (isInTemplate(signature)) return (call.arguments ?? []).flatMap((each) => this.of(each));
    // What `debounce(f)` gives takes what `f` takes.
    const isWrapper =
      ts.isFunctionLike(signature) &&
      signature.typeParameters &&
      this.checker.getTypeAtLocation(call).getCallSignatures().length > 0;
    const wrapped = isWrapper ? (call.arguments ?? []).flatMap((each) => this.ofModel(each)) : [];
    const fromOutside = dependsOn(this.checker, signature, outerCarriers(this.checker, signature));
    return [...this.ofDeclaration(signature), ...given, ...(fromOutside ? this.ofReceiver(call) : []), ...wrapped];
  }

  /** The origins of the type arguments that a callee got from elsewhere. */
  private ofReceiver({ expression: callee }: Call): Origin[] {
    if (!ts.isPropertyAccessExpression(callee)) return this.of(callee);
    // A literal has no declaration that could be annotated, so its elements have to change.
    const owners = ts.isArrayLiteralExpression(callee.expression) ? callee.expression.elements : [callee.expression];
    return [...this.ofSymbol(symbolAt(this.checker, callee.name)), ...owners.flatMap((owner) => this.of(owner))];
  }

  /** What is assigned to a variable that starts with nothing. */
  private valuesOf(variable: ts.VariableDeclaration): ts.Expression[] {
    return (namesIn(variable.getSourceFile()).get(variable.name.getText()) ?? []).flatMap((name) => {
      const { parent } = name;
      const isAssigned = isAssignment(parent) && parent.left === name;
      return isAssigned && symbolAt(this.checker, name)?.valueDeclaration === variable ? [parent.right] : [];
    });
  }
}

/** The signatures that a function is written for, also where a plain value could stand instead. */
export function signaturesExpectedOf(checker: ts.TypeChecker, callback: ts.Expression): ts.Signature[] {
  const expected = checker.getContextualType(callback);
  return (expected ? alternativesOf(expected) : []).flatMap((type) => type.getCallSignatures());
}

/** The operands whose value an expression can have. */
export function operandsOf(node: ts.Node): ts.Node[] {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (ts.isBinaryExpression(node)) return [node.left, node.right];
  const isWrapper =
    ts.isParenthesizedExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isAwaitExpression(node) ||
    ts.isSpreadElement(node) ||
    ts.isSatisfiesExpression(node);
  return isWrapper ? [node.expression] : [];
}

function isImplemented(node: ts.Node): node is ts.FunctionLikeDeclaration {
  return ts.isFunctionLike(node) && !ts.isConstructorDeclaration(node) && "body" in node && node.body !== undefined;
}

function resultsOf(owner: ts.FunctionLikeDeclaration): ts.Node[] {
  if (!owner.body || !ts.isBlock(owner.body)) return owner.body ? [owner.body] : [];
  return descendants(owner.body, ts.isReturnStatement)
    .filter((statement) => ts.findAncestor(statement, ts.isFunctionLike) === owner)
    .flatMap((statement) => statement.expression ?? []);
}

/** The annotation that a call infers its type arguments from where its arguments do not tell, as `new Promise` does. */
function expectedOf({ parent }: Call): Origin[] {
  const holder = ts.isReturnStatement(parent) ? ts.findAncestor(parent, ts.isFunctionLike) : parent;
  const annotation = holder && annotationOf(holder);
  return annotation ? [annotation] : [];
}
