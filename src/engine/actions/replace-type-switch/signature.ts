// The method's signature, as each file has to spell it.
import { ts } from "ts-morph";
import { classOfType, instanceTypeOf } from "../../analysis/class-family";
import { runnerOf, thisScopeOf } from "../../analysis/effects/evaluation";
import { isWithin } from "../../analysis/region/region";
import { isTypeReference, symbolAt, unionParts } from "../../analysis/symbols";
import { descendants, hasModifier, isWritten } from "../../analysis/syntax";
import { widened } from "../../analysis/widening";
import type { Draft } from "../../edit/draft";
import { exportingTo } from "../../edit/exporting";
import type { FileDraft } from "../../edit/file-draft";
import { bodyOf } from "../../edit/interfaces/interface-text";
import { signatureText, type SpelledSignature } from "../../edit/speller/signature";
import type { Speller } from "../../edit/speller/speller";
import { isStatic } from "../../transforms/add-parameter/host";
import type { Control } from "./control";
import type { Input } from "./inputs";
import type { Output } from "./outputs";
import { type Scope } from "./subject";

export interface Method extends Scope {
  readonly draft: Draft;
  readonly name: string;
  readonly control: Control;
  readonly inputs: readonly Input[];
  /** The inputs that are passed. */
  readonly parameters: readonly Input[];
  readonly output: Output | undefined;
}

/** What a class or interface calls the type parameters that the subject's type gives it. */
export type TypeNames = ReadonlyMap<ts.Symbol, string>;

export function typeNamesIn(scope: Scope, declaration: ts.ClassLikeDeclaration | ts.InterfaceDeclaration): TypeNames {
  const { project, chain } = scope;
  const { checker } = project;
  const argumentsOf = (type: ts.Type): readonly ts.Type[] =>
    isTypeReference(type) ? checker.getTypeArguments(type) : [];
  const own = ts.isClassLike(declaration)
    ? instanceTypeOf(checker, declaration)
    : checker.getTypeAtLocation(declaration);
  const given = unionParts(checker.getTypeAtLocation(chain.subject)).find((part) => part.symbol === own.symbol);
  const pairs = (outer: readonly ts.Type[], inner: readonly ts.Type[]): [ts.Symbol, string][] =>
    outer.flatMap((type, index) => {
      const parameter = inner[index];
      return type.isTypeParameter() && parameter?.isTypeParameter() && index < (declaration.typeParameters?.length ?? 0)
        ? [[type.symbol, parameter.symbol.name]]
        : [];
    });
  if (given) return new Map(pairs(argumentsOf(given), argumentsOf(own)));
  const inherited = (declaration.heritageClauses ?? [])
    .flatMap(({ types }) => types)
    .flatMap((clause) => {
      const type = checker.getTypeAtLocation(clause);
      const base = classOfType(type) ?? type.getSymbol()?.declarations?.find(ts.isInterfaceDeclaration);
      return [...(base ? typeNamesIn(scope, base) : [])].flatMap(([symbol, name]): [ts.Symbol, string][] => {
        const argument = argumentsOf(type)[base?.typeParameters?.findIndex((each) => each.name.text === name) ?? -1];
        return argument?.isTypeParameter() ? [[symbol, argument.symbol.name]] : [];
      });
    });
  return new Map(inherited);
}

export function spellerFor({ draft, chain, project }: Method, file: FileDraft, names: TypeNames): Speller {
  const exporting = exportingTo(draft, file);
  const owner = ts.findAncestor(chain.subject, ts.isClassLike);
  const rename = (symbol: ts.Symbol): string | undefined =>
    names.get(symbol) ?? (symbol.flags & ts.SymbolFlags.Type ? exporting(symbol) : undefined);
  const thisType = owner && file.speller().tryType(instanceTypeOf(project.checker, owner));
  return file.speller(undefined, { rename, thisType });
}

/** An input's type as the chain starts. A branch's first mention of it has that, since nothing has narrowed it yet. */
export function inputType({ project, control }: Method, speller: Speller, { symbol, mentions }: Input): string {
  const { checker } = project;
  const owner = symbol ? undefined : ts.findAncestor(mentions[0], ts.isClassLike);
  if (owner && thisScopeOf(mentions[0]).parent === owner && !isStatic(thisScopeOf(mentions[0])))
    return speller.type(instanceTypeOf(checker, owner));
  const firsts = [...control.bodies.values()].flatMap(
    ({ code }) => mentions.find((mention) => isWithin(mention, code)) ?? [],
  );
  const declaration = symbol?.valueDeclaration;
  const isAssigned = symbol && mentions.some(isWritten);
  const declared = symbol && checker.getTypeOfSymbol(symbol);
  const isEvolving = declared && declared.flags & ts.TypeFlags.Any;
  const types =
    isAssigned && declared && !isEvolving
      ? [declared]
      : firsts.map((mention) => {
          const { parent } = mention;
          return checker.getTypeAtLocation(
            isWritten(mention) && ts.isBinaryExpression(parent) ? parent.right : mention,
          );
        });
  const written = declaration && "type" in declaration ? (declaration.type as ts.TypeNode | undefined) : undefined;
  const isAsWritten =
    written && !ts.isFunctionLike(declaration) && types.every((type) => type === checker.getTypeFromTypeNode(written));
  if (isAsWritten) return speller.typeNode(written);
  const texts = types.map((type) => {
    const [only, other] = type.getCallSignatures();
    return only && !other && type.symbol?.flags & ts.SymbolFlags.Function
      ? signatureText(speller.signature(only), " => ")
      : speller.type(widened(checker, type, mentions));
  });
  return [...new Set(texts)].join(" | ");
}

function plainResult(method: Method, speller: Speller): string {
  const { project, chain, control, output } = method;
  const { checker } = project;
  const [first] = chain.nodes;
  if (output) return inputType(method, speller, output.input);
  if (ts.isExpression(first)) {
    const expected = checker.getContextualType(first);
    const type = checker.getTypeAtLocation(first);
    const base = checker.getWidenedType(checker.getBaseTypeOfLiteralType(type));
    return speller.type(!expected || checker.isTypeAssignableTo(base, expected) ? base : type);
  }
  const runner = runnerOf(first);
  const signature =
    ts.isFunctionLike(runner) && control.returned.length > 0 ? checker.getSignatureFromDeclaration(runner) : undefined;
  if (!signature || !ts.isFunctionLike(runner)) return "void";
  const type = signature.getReturnType();
  if ("asteriskToken" in runner && runner.asteriskToken)
    return speller.type((isTypeReference(type) && checker.getTypeArguments(type)[1]) || checker.getUnknownType());
  if (hasModifier(runner, ts.SyntaxKind.AsyncKeyword)) return speller.type(checker.getAwaitedType(type) ?? type);
  return runner.type && !ts.isTypePredicateNode(runner.type) ? speller.typeNode(runner.type) : speller.type(type);
}

function resultType(method: Method, speller: Speller): string {
  const { project, chain, control } = method;
  const { checker } = project;
  const plain = plainResult(method, speller);
  const runner = runnerOf(chain.subject);
  if (control.suspension !== "yield" || !ts.isFunctionLike(runner))
    return control.suspension ? `Promise<${plain}>` : plain;
  const generator = checker.getSignatureFromDeclaration(runner)?.getReturnType();
  const [yielded, , sent] = generator && isTypeReference(generator) ? checker.getTypeArguments(generator) : [];
  const isSent = sent && !(sent.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown));
  const rest = isSent ? [plain, speller.type(sent)] : plain === "void" ? [] : [plain];
  return `Generator<${[yielded ? speller.type(yielded) : "unknown", ...rest].join(", ")}>`;
}

/** The mentions of type parameters that are declared around the chain. */
export function outerTypeParametersIn({ project }: Scope, code: readonly ts.Node[]): ts.Identifier[] {
  return code
    .flatMap((root) => descendants(root, ts.isIdentifier))
    .filter((name) => {
      const declaration = ts.isTypeReferenceNode(name.parent)
        ? symbolAt(project.checker, name)?.declarations?.[0]
        : undefined;
      return declaration && ts.isTypeParameterDeclaration(declaration) && !isWithin(declaration, code);
    });
}

/** Type parameters that `speller` has no name for become the method's own. */
export function signatureOf(method: Method, speller: Speller, code: readonly ts.Node[] = []): SpelledSignature {
  const parameters = method.parameters.map((input) => ({
    name: input.name,
    type: inputType(method, speller, input),
    isOptional: false,
    isRest: false,
  }));
  const returns = resultType(method, speller);
  for (const { parent } of outerTypeParametersIn(method, code)) if (ts.isTypeNode(parent)) speller.typeNode(parent);
  return { doc: "", typeParameters: bodyOf(speller, []).parametersText, parameters, returns };
}
