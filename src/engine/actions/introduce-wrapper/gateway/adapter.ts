// Writes the adapter module: the interface, the function that implements it over a real client, and what makes one.
import { StructureKind, ts } from "ts-morph";
import { isAccess, isWritten } from "../../../analysis/syntax";
import type { Draft } from "../../../edit/draft";
import type { FileDraft } from "../../../edit/file-draft";
import { camelCase, freeName } from "../../../edit/names";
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
import type { ShapeReader } from "../../../analysis/shape/reader";
import type { Input } from "./inputs";
import { methodNames } from "./method-names";
import { arrowText, movedCode, namesUsedBy, takesObject, typeParametersNamedBy } from "./moved-code";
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
  /** The client's type parameters, which the interface has too, as in `<T>`. */
  readonly typeArguments: string;
  readonly entries = new Map<Move, Entry>();
  private readonly checker: ts.TypeChecker;
  private readonly reader: ShapeReader;
  private readonly real: string;
  private readonly realType: string;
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
    const used = survey.uses.flatMap(namesUsedBy);
    this.real = freeName("real", (candidate) => used.includes(candidate));
    const types = this.newTypes();
    this.realType = this.typeOfClient(types, chosen);
    this.generic = types.typeParameters([]);
    this.typeArguments = angled(this.generic.names);
    this.writeGateway();
    for (const construction of survey.constructions) this.writeConstruction(construction);
  }

  /** The name of the gateway over an imported client. */
  valueOver(imported: Declared): string {
    const known = this.values.get(imported);
    if (known) return known;
    const name = this.file.claimName(camelCase(this.name));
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
    const move = read && {
      expression: read,
      clients: [],
      inputs: [],
      preparation: { statements: [], between: [], isApart: false },
    };
    return move ? movedCode(this.draft, this.file, move, new Map(), this.real).value : "";
  }

  private typeOfClient({ speller }: SignatureTypes, chosen: Declared): string {
    const written = clientPartOf(chosen);
    if (written) return speller.typeNode(written);
    const type = clientTypeOf(this.checker, chosen);
    const text = speller.tryType(type);
    const isPlain = text !== undefined && text.length <= longestClientType && !/\bany\b|\{|^typeof/.test(text);
    if (isPlain || !isImported(chosen)) return text ?? speller.type(type);
    const query = `typeof ${this.importOf(chosen)}`;
    return chosen.name && this.checker.getTypeAtLocation(chosen.name) !== type ? `NonNullable<${query}>` : query;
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
    return { names, parameters, types, code: movedCode(this.draft, this.file, move, names, this.real) };
  }

  /** Expressions that differ only in their arguments share a method. */
  private groups(): [Use, ...Use[]][] {
    const groups = new Map<string, [Use, ...Use[]]>();
    const types = this.newTypes();
    for (const use of this.survey.uses) {
      const numbered = new Map(use.inputs.map((input, index) => [input, `$${index}`]));
      const { statements, value } = movedCode(this.draft, this.file, use, numbered, this.real);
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
        typeParameters: typeParameterList(this.generic.list),
        members: members.map(({ declared }) => declared),
      },
      { ...functionDeclaration(this.factory, signature, [`return ${literal};`]), isExported: true },
    );
  }

  private member(name: string, uses: readonly [Use, ...Use[]]): { declared: Code; body: string } {
    const [first, ...alike] = uses;
    const written = this.written(first, alike);
    const { parameters, code, types } = written;
    const returns = types.result(uses);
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
    const body = `return ${this.factory}(${code.value});`;
    this.declarations.push({ ...functionDeclaration(name, signature, [body]), isExported: true });
  }
}
