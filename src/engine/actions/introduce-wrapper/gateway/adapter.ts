// Writes the adapter module: the interface, the function that implements it over a real client, and what makes one.
import { StructureKind, ts } from "ts-morph";
import { isTopLevel } from "../../../analysis/region/inputs";
import type { ShapeReader } from "../../../analysis/shape/reader";
import { symbolAt } from "../../../analysis/symbols";
import { isAccess, isWritten } from "../../../analysis/syntax";
import type { Draft } from "../../../edit/draft";
import { exportingTo } from "../../../edit/exporting";
import type { FileDraft } from "../../../edit/file-draft";
import { bindingsOf } from "../../../edit/imports/bindings";
import { camelCase, freeName } from "../../../edit/names/words";
import { moduleOf, relocate } from "../../../edit/relocate";
import { shapeReaderFor } from "../../../edit/shapes/shapes";
import type { SpelledParameter, SpelledSignature } from "../../../edit/speller/signature";
import { angled } from "../../../edit/speller/spelled";
import { block } from "../../../edit/text-edit";
import {
  functionDeclaration,
  inlineTypeLiteral,
  methodSignature,
  objectLiteral,
  printAll,
  typeParameterList,
  type Code,
} from "../../../edit/writer";
import { parseText } from "../../../program/parse";
import { helperNameOf } from "./helpers";
import type { Input } from "./inputs";
import { methodNames } from "./method-names";
import {
  arrowText,
  listText,
  movedCode,
  namesUsedBy,
  takesObject,
  typeParametersNamedBy,
  withComments,
} from "./moved-code";
import { isImported, type Declared } from "./offer";
import { parameterNames } from "./parameter-names";
import { SignatureTypes } from "./signatures";
import { clientTypeOf, isNullish, type Move, type Survey, type Use } from "./survey";

/** How the old place of an expression reaches it now. */
export interface Entry {
  readonly name: string;
  /** The names of its inputs, in their order. */
  readonly parameters: readonly string[];
  readonly typeArguments: string;
  readonly isProperty: boolean;
}

/** One function of the adapter, before it has a name. */
interface Written {
  readonly names: ReadonlyMap<Input, string>;
  readonly parameters: readonly SpelledParameter[];
  readonly code: ReturnType<typeof movedCode>;
  readonly types: SignatureTypes;
}

const longestClientType = 60;

/** The part of an annotation that is the client, without `| undefined`. */
export function clientPartOf(declaration: Declared): ts.TypeNode | undefined {
  const written = "type" in declaration ? declaration.type : undefined;
  const parts = written && ts.isUnionTypeNode(written) ? written.types.filter((part) => !isNullish(part)) : [];
  return parts.length === 1 ? parts[0] : written;
}

/** The same text for code that differs only in its layout. */
function tokensOf(code: string): string {
  return ts
    .createPrinter()
    .printFile(parseText("moved.ts", code))
    .replace(
      /("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|`[^]*`)|,?\s+(?=[)\]}])|\s+/g,
      (_gap, literal?: string) => literal ?? "",
    );
}

export class Adapter {
  readonly factory: string;
  /** Those of the client's type parameters that the interface needs, as in `<T>`. */
  typeArguments = "";
  readonly entries = new Map<Move, Entry>();
  private readonly checker: ts.TypeChecker;
  private readonly reader: ShapeReader;
  private readonly real: string;
  private readonly realType: string;
  private readonly rename: (symbol: ts.Symbol) => string | undefined;
  /** The type parameters that the members name. */
  private readonly needed = new Set<ts.Symbol>();
  /** The function that makes the real client, where its type has no other name. */
  private opener: string | undefined;
  private readonly generic: { list: string; names: string[] };
  private readonly declarations: Code[] = [];
  private readonly values = new Map<Declared, string>();

  constructor(
    private readonly draft: Draft,
    readonly file: FileDraft,
    readonly name: string,
    private readonly survey: Survey,
    chosen: Declared,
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
  valueOver(imported: Declared): string {
    const known = this.values.get(imported);
    if (known) return known;
    const plain = camelCase(this.name);
    const isTaken = this.file.names.isTaken(plain) || this.draft.file(imported).names.isTaken(plain);
    const name = this.file.claimName(isTaken && !plain.endsWith("Gateway") ? `${plain}Gateway` : plain);
    this.values.set(imported, name);
    this.declarations.push(`export const ${name}: ${this.name} = ${this.factory}(${this.importOf(imported)});`);
    return name;
  }

  finish(): void {
    this.file.append(printAll(this.declarations));
  }

  private newTypes(): SignatureTypes {
    return new SignatureTypes(this.draft, this.file, this.survey.source, this.reader, this.keepsAny);
  }

  private importOf(imported: Declared): string {
    const read = this.survey.holders.find(({ declaration }) => declaration === imported)?.reads[0];
    return read ? relocate(this.file, read) : "";
  }

  private typeOfClient({ speller }: SignatureTypes, chosen: Declared): string {
    const written = clientPartOf(chosen);
    if (written) return speller.typeNode(written);
    const type = clientTypeOf(this.checker, chosen);
    const text = speller.tryType(type);
    if (text !== undefined && text.length <= longestClientType && !/\bany\b|\{|^typeof/.test(text)) return text;
    const derived = this.derivedTypeOf(chosen);
    if (derived === undefined) return text ?? speller.type(type);
    return chosen.name && this.checker.getTypeAtLocation(chosen.name) !== type ? `NonNullable<${derived}>` : derived;
  }

  /** The client's type by way of its value, where the package has no short name for it. */
  private derivedTypeOf(chosen: Declared): string | undefined {
    if (isImported(chosen)) return `typeof ${this.importOf(chosen)}`;
    if (this.survey.constructions.length > 0) {
      this.opener = this.file.claimName("openClient");
      return `ReturnType<typeof ${this.opener}>`;
    }
    const symbol = isTopLevel(chosen) && chosen.name ? symbolAt(this.checker, chosen.name) : undefined;
    const isKept = [...this.survey.kept.keys()].some(({ declaration }) => declaration === chosen);
    return symbol && isKept ? `typeof ${this.rename(symbol) ?? this.file.imports.symbol(symbol)}` : undefined;
  }

  /** `alike` are the other expressions that the function stands for. */
  private written(move: Move, alike: readonly Move[] = []): Written {
    const types = this.newTypes();
    const varying = move.inputs.filter(({ nodes: [node] }, index) =>
      alike.some(({ inputs }) => inputs[index]?.nodes[0].getText() !== node.getText()),
    );
    const names = parameterNames(this.checker, move.inputs, [this.real, ...namesUsedBy(move)], varying);
    const each = [...names].map(([input, name]) => ({
      name,
      type: types.input(input),
      isOptional: false,
      isRest: false,
    }));
    const whole = { name: "input", type: inlineTypeLiteral(each.map(({ name, type }) => `${name}: ${type};`)) };
    const parameters = takesObject(move) ? [{ ...whole, isOptional: false, isRest: false }] : each;
    return { names, parameters, types, code: movedCode(this.file, this.rename, move, names, this.real) };
  }

  /** Expressions that differ only in their arguments share a method. */
  private groups(): [Use, ...Use[]][] {
    const groups = new Map<string, [Use, ...Use[]]>();
    const types = this.newTypes();
    for (const use of this.survey.uses) {
      const numbered = new Map(use.inputs.map((input, index) => [input, `$${index}`]));
      const { statements, value } = movedCode(this.file, this.rename, use, numbered, this.real);
      const key = [tokensOf([...statements, value].join("\n")), ...use.inputs.map((input) => types.input(input))].join(
        "\0",
      );
      const known = groups.get(key);
      if (known) known.push(use);
      else groups.set(key, [use]);
    }
    return [...groups.values()];
  }

  private writeGateway(): void {
    const groups = this.groups();
    const names = methodNames(this.checker, groups);
    const members = groups.map((uses, index) => this.member(names[index] ?? "", uses));
    const shared = this.newTypes().typeParameters(
      [...this.needed].filter(({ name }) => this.generic.names.includes(name)),
    );
    this.typeArguments = angled(shared.names);
    const helpers = this.survey.helpers.map((helper) =>
      relocate(this.file, helper, [], { rename: this.rename, span: withComments(helper) }),
    );
    const real = { name: this.real, type: this.realType, isOptional: false, isRest: false };
    const signature = {
      doc: "",
      typeParameters: this.generic.list,
      parameters: [real],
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

  private member(name: string, uses: readonly [Use, ...Use[]]): { declared: Code; body: string } {
    const [first, ...alike] = uses;
    const written = this.written(first, alike);
    const { parameters, code, types } = written;
    const returns = types.result(uses);
    for (const symbol of types.speller.freeTypeParameters) this.needed.add(symbol);
    const named = typeParametersNamedBy(this.checker, first);
    const own = types.typeParameters(named, this.generic.names);
    const names = [...written.names.values()];
    const { expression, preparation } = first;
    // A property stays one, so that a test of it still narrows its type.
    const isProperty =
      isAccess(expression) && !isWritten(expression) && names.length + preparation.statements.length === 0;
    for (const use of uses)
      this.entries.set(use, { name, parameters: names, typeArguments: angled(own.names), isProperty });
    if (isProperty)
      return { declared: `readonly ${name}: ${returns};`, body: block(`get ${name}()`, [`return ${code.value};`]) };
    const signature: SpelledSignature = { doc: "", typeParameters: own.list, parameters, returns };
    const list = takesObject(first) ? [`{ ${names.join(", ")} }`] : names;
    // Code that names a type parameter has to declare it, and the compiler then infers no parameter's type.
    const isSpelledOut = named.some((symbol) => own.names.includes(symbol.name));
    const typed = list.map((each, index) => `${each}: ${parameters[index]?.type}`);
    const head = isSpelledOut ? `${name}: ${own.list}(${typed.join(", ")})` : `${name}: (${list.join(", ")})`;
    const { width, indent } = this.file.style;
    return { declared: methodSignature(name, signature), body: arrowText(head, code, width - 2 * indent.length) };
  }

  private writeConstruction(construction: Move): void {
    const { names, parameters, code, types } = this.written(construction);
    const name = this.file.claimName(`connect${this.name}`);
    const own = types.typeParameters(typeParametersNamedBy(this.checker, construction));
    const list = [...names.values()];
    const bound = parameters.map((each) =>
      takesObject(construction) ? { ...each, name: `{ ${list.join(", ")} }` } : each,
    );
    const signature = { doc: "", typeParameters: own.list, parameters: bound, returns: this.name + this.typeArguments };
    this.entries.set(construction, { name, parameters: list, typeArguments: angled(own.names), isProperty: false });
    const opener = construction === this.survey.constructions[0] ? this.opener : undefined;
    if (opener)
      this.declarations.push(functionDeclaration(opener, { ...signature, returns: "" }, [`return ${code.value};`]));
    const given = takesObject(construction) ? `{ ${list.join(", ")} }` : list.join(", ");
    const body = `return ${this.factory}(${listText([opener ? `${opener}(${given})` : code.value])});`;
    this.declarations.push({ ...functionDeclaration(name, signature, [body]), isExported: true });
  }
}
