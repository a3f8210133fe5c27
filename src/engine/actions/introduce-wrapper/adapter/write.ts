// Puts the adapter's file together.
import { ts } from "ts-morph";
import { declaredName, genericDeclarationOf } from "../../../analysis/symbols";
import type { Draft } from "../../../edit/draft";
import { camelCase, capitalized } from "../../../edit/names";
import { signatureText } from "../../../edit/speller/signature";
import { cached } from "../../../workspace/cached";
import type { Member, Surface, WrappedModule, WrappedType } from "../survey/boundary";
import type { Findings } from "../survey/findings";
import { isPlain, shapeOf } from "../survey/shape";
import { squeezed, type Adapter } from "./adapter";
import { namedConverter } from "./conversions";
import { reExportData } from "./data-types";
import type { Home } from "./existing";
import { extendWrapFunction, isDeclared } from "./extend";
import { functionText, reach, spelledOverloads } from "./members";
import { definitionOf, mentions } from "./own-types";
import { declaredGenerics, Surfaces } from "./surfaces";
import { literalText, realsText, subclassLines, unwrapText, wrapText } from "./wrap-functions";

/** The names that the adapter exports, by what they stand for: a surface's value, a member, a symbol or a crossing. */
export type Exports = ReadonlyMap<WrappedModule | Member | ts.Symbol | ts.Node, string>;

export const isEmpty = ({ members, namespaces }: WrappedModule): boolean => members.size + namespaces.size === 0;

export class AdapterWriter {
  private readonly exports = new Map<WrappedModule | Member | ts.Symbol | ts.Node, string>();
  private readonly surfaces: Surfaces;
  private readonly aliases: string[] = [];
  private readonly entrances: string[] = [];

  constructor(
    draft: Draft,
    private readonly adapter: Adapter,
  ) {
    this.surfaces = new Surfaces(draft, adapter);
  }

  /** `data` are the package's data types that the project will import from the adapter. */
  write(findings: Findings, root: WrappedType | undefined, data: ReadonlySet<ts.Symbol>): Exports {
    const { adapter } = this;
    const { boundary } = adapter;
    // The package's names come first, so that helpers give way to them.
    for (const wrapped of boundary.types) adapter.typeName(wrapped);
    for (const { symbol } of boundary.types)
      adapter.file.imports.symbol(symbol, undefined, { as: `Real${declaredName(symbol)}` });
    for (const [symbol, type] of boundary.aliases) this.alias(symbol, type);
    if (boundary.module && !isEmpty(boundary.module)) this.module(boundary.module);
    for (const [name, member] of boundary.functions.members) this.function(boundary.functions, member, name);
    if (root) adapter.exported.add(adapter.wrapName(root));
    const literals = new Map(boundary.types.map((wrapped) => [wrapped, this.type(wrapped)]));
    for (const [node, { shape, direction }] of boundary.forwards ? findings.crossings : []) {
      const name = namedConverter(adapter.place(node), shape, direction);
      this.exports.set(node, name);
      adapter.exported.add(name);
    }
    const conversions = this.conversions(literals);
    const exported = (text: string): string =>
      text.replace(/^(?=function ([\w$]+))/m, (_, name: string) => (adapter.exported.has(name) ? "export " : ""));
    // The speller asks for a derived type's name even where its text is not taken.
    const written = [
      ...this.aliases,
      ...this.surfaces.interfaces,
      ...this.entrances,
      ...conversions.maps,
      ...conversions.functions,
    ];
    const isUsed = ([name, text]: [string, string]): boolean =>
      !text.startsWith("type ") ||
      adapter.existing !== undefined ||
      [...written, ...adapter.helpers.values()].some((other) => other !== text && mentions(other, name));
    const helpers = [...adapter.helpers].filter(isUsed).map(([, text]) => text);
    const isType = (text: string): boolean => /^(export )?type /.test(text);
    // The general helpers go last.
    const isGeneral = (text: string): number => Number(/^(\/\*\*|(async )?function\*? map)/.test(text));
    const isMap = (text: string): boolean => text.startsWith("const ");
    const maps = [...conversions.maps, ...helpers.filter(isMap)].join("\n");
    const functions = helpers
      .filter((text) => !isType(text) && !isMap(text))
      .sort((a, b) => isGeneral(a) - isGeneral(b));
    const declarations = [...this.aliases, ...this.surfaces.interfaces, ...helpers.filter(isType)];
    const heads = this.entrances.map((text) => text.replace(/\{\n[^]*/, ""));
    for (const [symbol, name] of reExportData(adapter, data, [...declarations, ...heads].join("\n")))
      this.exports.set(symbol, name);
    const parts = [
      ...declarations,
      ...this.entrances,
      maps,
      ...[...conversions.functions, ...functions].map(exported),
    ].filter(Boolean);
    if (parts.length > 0) adapter.file.append(parts.join("\n\n"));
    for (const name of adapter.exported) {
      const old = adapter.declarationOf(name);
      if (old) adapter.file.export(old);
    }
    return this.exports;
  }

  private alias(symbol: ts.Symbol, type: ts.Type): void {
    const { adapter } = this;
    const { boundary } = adapter;
    const place = adapter.place(boundary.source);
    const shape = shapeOf(type, { boundary, direction: "in", discovers: false });
    const [signature] = type.getCallSignatures();
    const text =
      isPlain(shape) && signature
        ? signatureText(place.speller.signature(signature), " => ")
        : definitionOf(place, shape);
    const isSame = (next: ts.TypeAliasDeclaration): boolean =>
      next.name.text === declaredName(symbol) || squeezed(next.type.getText()) === squeezed(text);
    const old = adapter.existing?.source.statements.filter(ts.isTypeAliasDeclaration).find(isSame);
    if (old) adapter.setName(symbol, old.name.text);
    const name = adapter.name(symbol, declaredName(symbol));
    this.exports.set(symbol, name);
    if (old) return;
    const generic =
      type === boundary.checker.getDeclaredTypeOfSymbol(symbol) ? genericDeclarationOf(symbol) : undefined;
    this.aliases.push(
      `export type ${name}${generic ? declaredGenerics(place.speller.typeParameters(generic), text) : ""} = ${text};`,
    );
  }

  private module(module: WrappedModule): void {
    const { adapter } = this;
    const isStatics = ({ value }: Home): boolean =>
      [...(adapter.existing?.types.values() ?? [])].some((home) => home.declaration.name.text === value);
    const home = adapter.existing?.values.find((next) => !isStatics(next));
    this.value(module, home, () => adapter.file.claimName(camelCase(adapter.typeName(module))));
  }

  private value(module: WrappedModule, home: Home | undefined, name: () => string): void {
    const { adapter } = this;
    const value = home?.value ?? name();
    this.exports.set(module, value);
    if (home) return this.surfaces.extend(module, home);
    const members = this.surfaces.declare(module);
    const owners = new Set(
      [...module.members].map(([key, member]) => reach(adapter, module, key, member).callee.receiver),
    );
    const [owner] = owners;
    const isItself = !adapter.boundary.forwards && owners.size === 1 && module.namespaces.size === 0 && owner;
    this.entrances.push(`export const ${value}: ${adapter.typeName(module)} = ${isItself || literalText(members)};`);
  }

  private function(owner: Surface, member: Member, wanted: string): void {
    const { adapter } = this;
    const reached = reach(adapter, owner, wanted, member);
    const all = adapter.file.source.statements
      .filter(ts.isFunctionDeclaration)
      .filter(({ name }) => name?.text === wanted);
    const old = all.length > 1 ? all.filter(({ body }) => !body) : all;
    const missing = spelledOverloads(reached).find((spelled) => !isDeclared(adapter, old, spelled));
    if (!missing && adapter.existing) return void this.exports.set(member, wanted);
    // A function that exists may have been changed, so other arguments get one of their own.
    const detail = old.length > 0 ? `From${capitalized(missing?.signature.parameters[0]?.name ?? "nothing")}` : "";
    const name = cached(this.exports, member, () => adapter.file.claimName(wanted + detail));
    this.entrances.push(functionText(reached, name));
  }

  private type(wrapped: WrappedType): string[] {
    const { adapter } = this;
    const home = adapter.homeOf(wrapped);
    const name = adapter.typeName(wrapped);
    if (home) this.surfaces.extend(wrapped, home);
    const members = home ? [] : this.surfaces.declare(wrapped);
    if (wrapped.construction) this.function(wrapped, wrapped.construction, `create${capitalized(name)}`);
    if (wrapped.statics)
      this.value(
        wrapped.statics,
        adapter.existing?.values.find(({ value }) => value === name),
        () => name,
      );
    return members;
  }

  /** The maps and the functions that wrap and unwrap, for those types that something converts. */
  private conversions(literals: ReadonlyMap<WrappedType, readonly string[]>): { maps: string[]; functions: string[] } {
    const { adapter } = this;
    const { types, forwards } = adapter.boundary;
    for (const wrapped of forwards ? adapter.wrapping : []) subclassLines(adapter, wrapped, "real");
    const maps: string[] = [];
    const functions = types.flatMap((wrapped) => {
      const old = adapter.homeOf(wrapped)?.wrap;
      if (old) extendWrapFunction(adapter, wrapped, old);
      const wrap =
        !old && adapter.wrapping.has(wrapped) ? wrapText(adapter, wrapped, literals.get(wrapped) ?? []) : undefined;
      const isUnwrapped = adapter.unwrapping.has(wrapped);
      if (wrap?.cache) maps.push(wrap.cache);
      if (isUnwrapped && !adapter.declarationOf(adapter.realsName(wrapped))) maps.push(realsText(adapter, wrapped));
      const unwraps = isUnwrapped && !adapter.declarationOf(adapter.unwrapName(wrapped));
      return [...(wrap ? [wrap.text] : []), ...(unwraps ? [unwrapText(adapter, wrapped)] : [])];
    });
    return { maps, functions };
  }
}
