// The components, directives and pipes of a program: the project's by their decorators, and a package's by the
// `ɵcmp`, `ɵdir` and `ɵpipe` members that Angular's compiler leaves in its declaration files.
import type { CssSelector, SelectorMatcher } from "@angular/compiler";
import { ts } from "ts-morph";
import { angularDecorators, angularNameOf, settingIn, constantText } from "./decorators";
import { mayUseAngular } from "./package";
import { angular } from "./parser";

export interface DirectiveInput {
  readonly member: string;
  /** A `transformed` input takes another type than its member has. */
  readonly kind: "plain" | "signal" | "transformed";
}

export interface Bindings {
  readonly inputs: Map<string, DirectiveInput>;
  /** Each event's member. */
  readonly outputs: Map<string, string>;
  readonly exportAs: string[];
  /** Whether it also takes inputs for the directives that it hosts. */
  hostsOthers: boolean;
}

const elementsOf = (list: ts.Expression | undefined): readonly ts.Expression[] =>
  list && ts.isArrayLiteralExpression(list) ? list.elements : [];

function compiledAs(owner: ts.ClassLikeDeclaration, ...names: string[]): readonly ts.TypeNode[] | undefined {
  const member = owner.members.find(({ name }) => name && ts.isIdentifier(name) && names.includes(name.text));
  const type = member && ts.isPropertyDeclaration(member) ? member.type : undefined;
  return type && ts.isTypeReferenceNode(type) ? type.typeArguments : undefined;
}

function literalIn(type: ts.TypeNode | undefined): string | undefined {
  if (!type || !ts.isLiteralTypeNode(type)) return undefined;
  return ts.isStringLiteral(type.literal) ? type.literal.text : String(type.literal.kind === ts.SyntaxKind.TrueKeyword);
}

function entriesIn(type: ts.TypeNode | undefined): Map<string, ts.TypeNode | undefined> {
  const members = type && ts.isTypeLiteralNode(type) ? type.members.filter(ts.isPropertySignature) : [];
  return new Map(members.map(({ name, type: value }) => [ts.isComputedPropertyName(name) ? "" : name.text, value]));
}

function addCompiled(bindings: Bindings, owner: ts.ClassLikeDeclaration): void {
  const [, , exportAs, inputs, outputs, , , , hosted] = compiledAs(owner, "ɵcmp", "ɵdir") ?? [];
  for (const [member, input] of entriesIn(inputs)) {
    const details = entriesIn(input);
    const isTransformed = declaresMember(owner, `ngAcceptInputType_${member}`);
    const kind = literalIn(details.get("isSignal")) === "true" ? "signal" : isTransformed ? "transformed" : "plain";
    bindings.inputs.set(literalIn(details.get("alias") ?? input) ?? member, { member, kind });
  }
  for (const [member, name] of entriesIn(outputs)) bindings.outputs.set(literalIn(name) ?? member, member);
  if (exportAs && ts.isTupleTypeNode(exportAs))
    bindings.exportAs.push(...exportAs.elements.flatMap((name) => literalIn(name) ?? []));
  if (hosted && ts.isTupleTypeNode(hosted)) bindings.hostsOthers = true;
}

/** Whether a class itself declares a member of this name. */
export function declaresMember(owner: ts.ClassLikeDeclaration, wanted: string): boolean {
  return owner.members.some(({ name }) => name && ts.isIdentifier(name) && name.text === wanted);
}

function addMember(checker: ts.TypeChecker, { inputs, outputs }: Bindings, node: ts.ClassElement): void {
  if (!node.name || ts.isComputedPropertyName(node.name)) return;
  const member = node.name.text;
  const nameIn = (options: ts.Expression | undefined): string =>
    constantText(checker, settingIn(options, "alias") ?? options) ?? member;
  for (const { arguments: given } of angularDecorators(node, "Input"))
    inputs.set(nameIn(given[0]), { member, kind: settingIn(given[0], "transform") ? "transformed" : "plain" });
  for (const { arguments: given } of angularDecorators(node, "Output")) outputs.set(nameIn(given[0]), member);
  const call = ts.isPropertyDeclaration(node) ? node.initializer : undefined;
  if (!call || !ts.isCallExpression(call)) return;
  const isRequired = ts.isPropertyAccessExpression(call.expression) && call.expression.name.text === "required";
  const maker = isRequired ? call.expression.expression : call.expression;
  const made = maker.getText() === "outputFromObservable" ? "outputFromObservable" : angularNameOf(maker);
  const name =
    constantText(checker, settingIn(call.arguments[isRequired || made === "output" ? 0 : 1], "alias")) ?? member;
  if (made === "input" || made === "model") inputs.set(name, { member, kind: "signal" });
  if (made === "model") outputs.set(`${name}Change`, member);
  if (made === "output" || made === "outputFromObservable") outputs.set(name, member);
}

function addDecorated(checker: ts.TypeChecker, bindings: Bindings, owner: ts.ClassLikeDeclaration): void {
  const settings = angularDecorators(owner, "Component", "Directive")[0]?.arguments[0];
  const listed = (key: string): { member: string; name: string; entry: ts.Expression }[] =>
    elementsOf(settingIn(settings, key)).map((entry) => {
      const [member = "", alias] = (constantText(checker, settingIn(entry, "name") ?? entry) ?? "").split(/\s*:\s*/);
      return { member, name: constantText(checker, settingIn(entry, "alias")) ?? alias ?? member, entry };
    });
  for (const { member, name, entry } of listed("inputs"))
    bindings.inputs.set(name, { member, kind: settingIn(entry, "transform") ? "transformed" : "plain" });
  for (const { member, name } of listed("outputs")) bindings.outputs.set(name, member);
  bindings.exportAs.push(...(constantText(checker, settingIn(settings, "exportAs"))?.split(/\s*,\s*/) ?? []));
  if (settingIn(settings, "hostDirectives")) bindings.hostsOthers = true;
  for (const member of owner.members) addMember(checker, bindings, member);
}

export function hasOwnView(owner: ts.ClassLikeDeclaration): boolean {
  return declaresMember(owner, "ɵcmp") || angularDecorators(owner, "Component").length > 0;
}

/** Rivals, such as a test's stub and the real component, are told apart by the file that uses one. */
function nearest(rivals: readonly ts.ClassDeclaration[], user: ts.SourceFile): ts.ClassDeclaration | undefined {
  const closeness = (rival: ts.ClassDeclaration): number => {
    const { fileName } = rival.getSourceFile();
    const isNamed = new RegExp(`\\b${rival.name?.text.replaceAll("$", "\\$")}\\b`).test(user.text);
    const shared = [...fileName].findIndex((character, index) => character !== user.fileName[index]);
    return shared < 0 ? Infinity : shared + (isNamed ? 1e4 : 0) - (/\.(spec|test)\./.test(fileName) ? 1e5 : 0);
  };
  return rivals.toSorted((one, other) => closeness(other) - closeness(one))[0];
}

/** Takes every directive of the program to be in scope, which can only find a use too many. */
export class Directives {
  private readonly matcher: SelectorMatcher<ts.ClassDeclaration> = new (angular().SelectorMatcher)();
  private readonly pipes = new Map<string, ts.ClassDeclaration[]>();
  private readonly bindings = new Map<ts.ClassLikeDeclaration, Bindings>();

  constructor(
    readonly checker: ts.TypeChecker,
    sources: readonly ts.SourceFile[],
  ) {
    for (const source of sources.filter(({ text }) => mayUseAngular(text) || text.includes("ɵɵ")))
      for (const owner of source.statements.filter(ts.isClassDeclaration)) this.add(owner);
  }

  matching(element: CssSelector, user: ts.SourceFile): ts.ClassDeclaration[] {
    const found = new Set<ts.ClassDeclaration>();
    this.matcher.match(element, (_, owner) => found.add(owner));
    const component = nearest([...found].filter(hasOwnView), user);
    return [...found].filter((owner) => owner === component || !hasOwnView(owner));
  }

  pipe(name: string, user: ts.SourceFile): ts.ClassDeclaration | undefined {
    return nearest(this.pipes.get(name) ?? [], user);
  }

  /** With those that it inherits. */
  bindingsOf(owner: ts.ClassLikeDeclaration): Bindings {
    const known = this.bindings.get(owner);
    if (known) return known;
    const bindings: Bindings = { inputs: new Map(), outputs: new Map(), exportAs: [], hostsOthers: false };
    const family = new Set([owner]);
    for (const each of family) {
      const base = each.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
      const declaration = base && this.checker.getTypeAtLocation(base).getSymbol()?.valueDeclaration;
      if (declaration && ts.isClassLike(declaration)) family.add(declaration);
    }
    for (const each of [...family].reverse()) {
      if (each.getSourceFile().isDeclarationFile) addCompiled(bindings, each);
      else addDecorated(this.checker, bindings, each);
    }
    this.bindings.set(owner, bindings);
    return bindings;
  }

  /** The name that its file exports a class by. */
  exportOf(owner: ts.ClassLikeDeclaration): string | undefined {
    const { checker } = this;
    const module = checker.getSymbolAtLocation(owner.getSourceFile());
    const isIt = (symbol: ts.Symbol): boolean =>
      (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol).valueDeclaration === owner;
    return module && checker.getExportsOfModule(module).find(isIt)?.name;
  }

  private add(owner: ts.ClassDeclaration): void {
    const setting = (key: string, ...decorators: string[]): string | undefined =>
      constantText(this.checker, settingIn(angularDecorators(owner, ...decorators)[0]?.arguments[0], key));
    const selector = literalIn(compiledAs(owner, "ɵcmp", "ɵdir")?.[1]) ?? setting("selector", "Component", "Directive");
    const pipe = literalIn(compiledAs(owner, "ɵpipe")?.[1]) ?? setting("name", "Pipe");
    if (pipe) this.pipes.set(pipe, [...(this.pipes.get(pipe) ?? []), owner]);
    try {
      if (selector) this.matcher.addSelectables(angular().CssSelector.parse(selector), owner);
    } catch {
      // Angular rejects the selector too, so it matches nothing.
    }
  }
}
