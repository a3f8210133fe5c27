import { ts } from "ts-morph";
import { isPrimitive } from "../../analysis/shape/effort";
import {
  callsOf,
  constructs,
  type CallShape,
  type MemberShape,
  type ObjectShape,
  type Shape,
  shapesIn,
} from "../../analysis/shape/shape";
import { unionParts } from "../../analysis/symbols";
import type { FileDraft } from "../file-draft";
import { isIdentifier, isPropertyName, keyText } from "../names/words";
import { signatureText, type SpelledSignature } from "../speller/signature";
import { angled, binds, primary, union, within, withoutUndefined, type Spelled } from "../speller/spelled";
import type { Speller } from "../speller/speller";
import { indented } from "../text-edit";

const longestLiterals = 80;

/** Spells shapes for one file. A type that the file cannot name is refused, as by the speller. */
export class ShapeWriter {
  constructor(
    private readonly file: FileDraft,
    private readonly speller: Speller,
  ) {}

  type(shape: Shape): string {
    return this.spell(shape).text;
  }

  signature({ typeParameters, parameters, result }: CallShape): SpelledSignature {
    return {
      doc: "",
      typeParameters: angled(typeParameters.map(({ name }) => name)),
      parameters: parameters.map(({ name, shape, isOptional, isRest }) => {
        const type = this.spell(shape);
        const isShort = isOptional && (type.parts?.length ?? 0) > 1;
        // A parameter would hide the value that its own type asks for.
        const hides = parameters.some((next) =>
          shapesIn(next.shape).some((part) => part.kind === "typeof" && part.root.name === name),
        );
        const label = isIdentifier(name) && !hides ? name : `${name}Value`;
        return { name: label, type: (isShort ? withoutUndefined(type) : type).text, isOptional, isRest };
      }),
      returns: this.type(result),
    };
  }

  /** A call or construct signature, without its semicolon. */
  call(shape: CallShape): string {
    return (constructs(shape) ? "new " : "") + signatureText(this.signature(shape));
  }

  /** A member as an interface declares it, without its semicolon: one text, or one for each overload. */
  member({ name, shape, isOptional, isWritten }: MemberShape, isOfInterface = true): string[] {
    const key = (/^\d+$/.test(name) ? name : keyText(name)) + (isOptional ? "?" : "");
    const overloads = callsOf(shape);
    if (overloads.length > 0 && isMethod(shape))
      return overloads.map((overload) => key + signatureText(this.signature(overload)));
    const isFixed = !isWritten && (isOfInterface || shapesIn(shape).some(isMethod));
    const type = this.spell(shape);
    const isShort =
      isOptional && (type.parts?.length ?? 0) > 1 && !this.file.project.options.exactOptionalPropertyTypes;
    return [`${isFixed ? "readonly " : ""}${key}: ${(isShort ? withoutUndefined(type) : type).text}`];
  }

  private spell(shape: Shape): Spelled {
    switch (shape.kind) {
      case "type":
        return this.asItIs(shape.type);
      case "written":
        return this.speller.spelledNode(shape.node);
      case "word":
        return primary(shape.text);
      case "typeof": {
        const root = this.file.imports.symbol(shape.root);
        const isReachable = root !== undefined && shape.path.every(isPropertyName);
        return isReachable
          ? { text: `typeof ${[root, ...shape.path].join(".")}`, binds: binds.operator }
          : this.asItIs(shape.type);
      }
      case "object":
        return this.object(shape);
      case "tuple":
        return primary(`[${shape.parts.map((part) => this.type(part)).join(", ")}]`);
      case "union":
        return emptyLast(shape.parts.map((part) => this.spell(part)));
      case "intersection": {
        const parts = shape.parts.map((part) => within(binds.intersection, this.spell(part)));
        return { text: parts.join(" & "), binds: binds.intersection };
      }
      case "container": {
        const content = this.spell(shape.content);
        if (shape.name === "Array") return primary(`${within(binds.primary, content)}[]`);
        if (shape.name !== "ReadonlyArray") return primary(`${shape.name}<${content.text}>`);
        return { text: `readonly ${within(binds.primary, content)}[]`, binds: binds.operator };
      }
    }
  }

  /** A package's name for a few literals is not worth an import. */
  private asItIs(type: ts.Type): Spelled {
    const { project } = this.file;
    const isOwnAlias = type.aliasSymbol?.declarations?.some((declaration) => project.isOwn(declaration));
    const isEnum = unionParts(type).some(({ flags }) => flags & ts.TypeFlags.EnumLike);
    if (type.isUnion() && isPrimitive(type) && !isOwnAlias && !isEnum) {
      const literals = emptyLast(type.types.map((part) => this.speller.spelled(part)));
      if (literals.text.length <= longestLiterals) return literals;
    }
    return emptyLast([this.speller.spelled(type)]);
  }

  private object(shape: ObjectShape): Spelled {
    const [only, ...others] = callsOf(shape);
    if (only && others.length === 0)
      return { text: signatureText(this.signature(only), " => "), binds: binds.function };
    if (shape.entry) return primary(`Record<string, ${this.type(shape.entry)}>`);
    const members = [
      ...shape.calls.map((call) => this.call(call)),
      ...shape.members.flatMap((member) => this.member(member, false)),
    ];
    const steps = shapesIn(shape).filter(isMethod).length;
    const isBlock = steps > 1 || (steps > 0 && members.length > 1) || members.some((member) => member.includes("\n"));
    return primary(isBlock ? `{\n${indented(members.join(";\n"))};\n}` : `{ ${members.join("; ")} }`);
  }
}

/** A function that the project calls, as opposed to a callback that it passes. */
function isMethod(shape: Shape): boolean {
  return shape.kind === "object" && shape.calls.some(({ sites }) => sites.length > 0);
}

/** The checker lists `undefined` and `null` first, and people last. It also takes `boolean` apart. */
function emptyLast(types: readonly Spelled[]): Spelled {
  const parts = types.flatMap((type) => type.parts ?? [type]);
  const has = (text: string): boolean => parts.some((part) => part.text === text);
  const isBoolean = ({ text }: Spelled): boolean =>
    has("true") && has("false") && (text === "true" || text === "false");
  const rank = ({ text }: Spelled): number => ["null", "undefined"].indexOf(text);
  return union(
    parts.map((part) => (isBoolean(part) ? primary("boolean") : part)).sort((one, other) => rank(one) - rank(other)),
  );
}
