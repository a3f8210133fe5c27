// Writes the adapter module: the interface, the function that implements it over a real client, and what makes one.
import { StructureKind, ts, VariableDeclarationKind } from "ts-morph";
import { isTopLevel, outerTypeParametersIn } from "../../../analysis/region/inputs";
import type { ShapeReader } from "../../../analysis/shape/reader";
import { symbolAt } from "../../../analysis/symbols";
import { descendants, isAccess, isWritten } from "../../../analysis/syntax";
import type { Draft } from "../../../edit/draft";
import { exportingTo } from "../../../edit/exporting";
import type { FileDraft } from "../../../edit/file-draft";
import { functionNames } from "../../../edit/names/function-names";
import { namesUsedBy } from "../../../edit/names/parameter-names";
import { camelCase, freeName } from "../../../edit/names/words";
import { moduleOf, relocate } from "../../../edit/relocate";
import { shapeReaderFor } from "../../../edit/shapes/shapes";
import { angled } from "../../../edit/speller/spelled";
import type { TextEdit } from "../../../edit/text-edit";
import {
  functionDeclaration,
  methodSignature,
  objectLiteral,
  printAll,
  typeParameterList,
  type Code,
} from "../../../edit/writer";
import { bindingsOf } from "../../../modules/bindings";
import { parseText } from "../../../program/parse";
import { argumentList } from "../../../transforms/extract-function/arguments";
import {
  arrowText,
  dividedText,
  inputEdits,
  spanWithComments,
  withoutLayout,
} from "../../../transforms/extract-function/body";
import { ExtractedFunction, requiredParameter } from "../../../transforms/extract-function/extract-function";
import type { TypeParameters } from "../../../transforms/extract-function/input-types";
import { helperNameOf } from "./helpers";
import { isImported, type ClientDeclaration } from "./offer";
import { SignatureTypes } from "./signatures";
import { clientTypeOf, isNullOrUndefined, type ClientCall, type GatewaySurvey, type MovedCall } from "./survey";

/** How the old place of an expression reaches it now. */
export interface GatewayEntry {
  readonly name: string;
  readonly extracted: ExtractedFunction;
  readonly typeArguments: string;
  readonly isProperty: boolean;
}

const longestClientType = 60;
const mostParameters = 4;

/** The part of an annotation that is the client, without `| undefined`. */
export function clientPartOf(declaration: ClientDeclaration): ts.TypeNode | undefined {
  const written = "type" in declaration ? declaration.type : undefined;
  const parts = written && ts.isUnionTypeNode(written) ? written.types.filter((part) => !isNullOrUndefined(part)) : [];
  return parts.length === 1 ? parts[0] : written;
}

/** Whether a type is a short name, with no `any` or object type among its arguments. */
function isPlainName(type: string): boolean {
  const [alias] = parseText("client.ts", `type Client = ${type};`).statements.filter(ts.isTypeAliasDeclaration);
  const isVague = (node: ts.Node): boolean =>
    node.kind === ts.SyntaxKind.AnyKeyword || ts.isTypeLiteralNode(node) || ts.isMappedTypeNode(node);
  const isShort = type.length <= longestClientType;
  return isShort && !!alias && !ts.isTypeQueryNode(alias.type) && descendants(alias.type, isVague).length === 0;
}

export class GatewayModule {
  readonly factory: string;
  /** Those of the client's type parameters that the interface needs, as in `<T>`. */
  typeArguments = "";
  readonly entries = new Map<MovedCall, GatewayEntry>();
  private readonly checker: ts.TypeChecker;
  private readonly reader: ShapeReader;
  private readonly real: string;
  private readonly realType: string;
  private readonly rename: (symbol: ts.Symbol) => string | undefined;
  /** The type parameters that the members name. */
  private readonly needed = new Set<ts.Symbol>();
  /** The function that makes the real client, where its type has no other name. */
  private opener: string | undefined;
  private readonly generic: TypeParameters;
  private readonly declarations: Code[] = [];
  private readonly values = new Map<ClientDeclaration, string>();

  constructor(
    private readonly draft: Draft,
    readonly file: FileDraft,
    readonly name: string,
    private readonly survey: GatewaySurvey,
    chosen: ClientDeclaration,
    private readonly keepsAny: boolean,
  ) {
    this.checker = draft.project.checker;
    this.reader = shapeReaderFor(file);
    this.factory = file.claimName(`create${name}`);
    // Moved code keeps the names that its file imports. Only those that it mentions are written.
    for (const { name: local, specifier, imported } of bindingsOf(survey.source)) {
      const module = moduleOf(file, specifier, survey.source);
      if (module !== file.path) file.imports.named(module, imported, { as: local });
    }
    const helpers = survey.helpers.flatMap((helper) => helperNameOf(helper) ?? []);
    for (const { text } of helpers) file.requireName(text);
    const exporting = exportingTo(draft, file);
    this.rename = (symbol) =>
      helpers.some((each) => each.parent === symbol.valueDeclaration) ? symbol.name : exporting(symbol);
    const used = survey.uses.flatMap(namesUsedBy);
    this.real = freeName("real", (candidate) => used.includes(candidate));
    const types = this.newTypes();
    this.realType = this.typeOfClient(types, chosen);
    this.generic = types.typeParameters([]);

    this.writeGateway();
    for (const construction of survey.constructions) this.writeConstruction(construction);
  }

  /** The name of the gateway over an imported client. */
  valueOver(imported: ClientDeclaration): string {
    const known = this.values.get(imported);
    if (known) return known;
    const plain = camelCase(this.name);
    const isTaken = this.file.names.isTaken(plain) || this.draft.file(imported).names.isTaken(plain);
    const name = this.file.claimName(isTaken && !plain.endsWith("Gateway") ? `${plain}Gateway` : plain);
    this.values.set(imported, name);
    this.declarations.push({
      kind: StructureKind.VariableStatement,
      declarationKind: VariableDeclarationKind.Const,
      isExported: true,
      declarations: [{ name, type: this.name, initializer: `${this.factory}(${this.importOf(imported)})` }],
    });
    return name;
  }

  finish(): void {
    this.file.append(printAll(this.declarations));
  }

  private newTypes(): SignatureTypes {
    return new SignatureTypes(this.draft, this.file, this.survey.source, this.reader, this.keepsAny);
  }

  private importOf(imported: ClientDeclaration): string {
    const read = this.survey.holders.find(({ declaration }) => declaration === imported)?.reads[0];
    return read ? relocate(this.file, read) : "";
  }

  private typeOfClient({ speller }: SignatureTypes, chosen: ClientDeclaration): string {
    const written = clientPartOf(chosen);
    if (written) return speller.typeNode(written);
    const type = clientTypeOf(this.checker, chosen);
    const text = speller.tryType(type);
    if (text !== undefined && isPlainName(text)) return text;
    const derived = this.derivedTypeOf(chosen);
    if (derived === undefined) return text ?? speller.type(type);
    return chosen.name && this.checker.getTypeAtLocation(chosen.name) !== type ? `NonNullable<${derived}>` : derived;
  }

  /** The client's type by way of its value, where the package has no short name for it. */
  private derivedTypeOf(chosen: ClientDeclaration): string | undefined {
    if (isImported(chosen)) return `typeof ${this.importOf(chosen)}`;
    if (this.survey.constructions.length > 0) {
      this.opener = this.file.claimName("openClient");
      return `ReturnType<typeof ${this.opener}>`;
    }
    const symbol = isTopLevel(chosen) && chosen.name ? symbolAt(this.checker, chosen.name) : undefined;
    const isKept = [...this.survey.kept.keys()].some(({ declaration }) => declaration === chosen);
    return symbol && isKept ? `typeof ${this.rename(symbol) ?? this.file.imports.symbol(symbol)}` : undefined;
  }

  private textOf(move: MovedCall, edits: readonly TextEdit[]): ReturnType<typeof dividedText> {
    return dividedText(this.file, move, edits, { receiver: this.real, rename: this.rename });
  }

  /** `alike` are the other expressions that the function stands for. */
  private extract(move: MovedCall, alike: readonly MovedCall[] = []): ExtractedFunction {
    const varying = move.inputs.filter(({ mentions: [node] }, index) =>
      alike.some(({ inputs }) => inputs[index]?.mentions[0].getText() !== node.getText()),
    );
    return new ExtractedFunction(this.checker, move, { reserved: [this.real], varying, mostParameters });
  }

  /** Expressions that differ only in their arguments share a method. */
  private groups(): [ClientCall, ...ClientCall[]][] {
    const groups = new Map<string, [ClientCall, ...ClientCall[]]>();
    const types = this.newTypes();
    for (const use of this.survey.uses) {
      const numbered = new Map(use.inputs.map((input, index) => [input, `$${index}`]));
      const { statements, value } = this.textOf(use, inputEdits(numbered));
      const key = [
        withoutLayout([...statements, value].join("\n")),
        ...use.inputs.map((input) => types.input(input)),
      ].join("\0");
      const known = groups.get(key);
      if (known) known.push(use);
      else groups.set(key, [use]);
    }
    return [...groups.values()];
  }

  private writeGateway(): void {
    const groups = this.groups();
    const names = functionNames(this.checker, groups);
    const members = groups.map((uses, index) => this.member(names[index] ?? "", uses));
    const types = this.newTypes();
    for (const symbol of this.needed)
      if (this.generic.names.includes(symbol.name)) types.speller.freeTypeParameters.add(symbol);
    const shared = types.typeParameters([]);
    this.typeArguments = angled(shared.names);
    const helpers = this.survey.helpers.map((helper) =>
      relocate(this.file, helper, [], { rename: this.rename, span: spanWithComments(helper) }),
    );
    const signature = {
      doc: "",
      typeParameters: this.generic.list,
      parameters: [requiredParameter(this.real, this.realType)],
      returns: this.name + this.typeArguments,
    };
    const literal = objectLiteral(members.map(({ body }) => body));
    this.declarations.push(
      {
        kind: StructureKind.Interface,
        name: this.name,
        isExported: true,
        typeParameters: typeParameterList(shared.list),
        members: members.map(({ declared }) => declared),
      },
      ...helpers,
      { ...functionDeclaration(this.factory, signature, [`return ${literal};`]), isExported: true },
    );
  }

  private member(name: string, uses: readonly [ClientCall, ...ClientCall[]]): { declared: Code; body: Code } {
    const [first, ...alike] = uses;
    const types = this.newTypes();
    const extracted = this.extract(first, alike);
    const parameters = extracted.parameters((input) => types.input(input), false);
    const code = this.textOf(first, extracted.edits());
    const returns = types.result(uses);
    for (const symbol of types.speller.freeTypeParameters) this.needed.add(symbol);
    const own = types.typeParameters([first], (symbol) => this.generic.names.includes(symbol.name));
    const { expression, region, inputs } = first;
    // A property stays one, so that a test of it still narrows its type.
    const isProperty = isAccess(expression) && !isWritten(expression) && inputs.length === 0 && region.length === 1;
    for (const use of uses) this.entries.set(use, { name, extracted, typeArguments: angled(own.names), isProperty });
    if (isProperty)
      return {
        declared: { kind: StructureKind.PropertySignature, name, isReadonly: true, type: returns },
        body: { kind: StructureKind.GetAccessor, name, statements: [`return ${code.value};`] },
      };
    // Code that names a type parameter has to declare it, and the compiler then infers no parameter's type.
    const isSpelledOut = outerTypeParametersIn(this.checker, first).some((each) => own.names.includes(each.getText()));
    const list = extracted.bindings.map((each, index) => (isSpelledOut ? `${each}: ${parameters[index]?.type}` : each));
    const head = `${name}: ${isSpelledOut ? own.list : ""}(${list.join(", ")})`;
    const { width, indent } = this.file.style;
    const declared = methodSignature(name, { doc: "", typeParameters: own.list, parameters, returns });
    return { declared, body: arrowText(head, code, width - 2 * indent.length) };
  }

  private writeConstruction(construction: MovedCall): void {
    const types = this.newTypes();
    const extracted = this.extract(construction);
    const parameters = extracted.parameters((input) => types.input(input));
    const { value } = this.textOf(construction, extracted.edits());
    const name = this.file.claimName(`connect${this.name}`);
    const own = types.typeParameters([construction]);
    const signature = { doc: "", typeParameters: own.list, parameters, returns: this.name + this.typeArguments };
    this.entries.set(construction, { name, extracted, typeArguments: angled(own.names), isProperty: false });
    const opener = construction === this.survey.constructions[0] ? this.opener : undefined;
    if (opener)
      this.declarations.push(functionDeclaration(opener, { ...signature, returns: "" }, [`return ${value};`]));
    const made = opener ? `${opener}(${extracted.bindings.join(", ")})` : value;
    const body = `return ${this.factory}(${argumentList([made])});`;
    this.declarations.push({ ...functionDeclaration(name, signature, [body]), isExported: true });
  }
}
