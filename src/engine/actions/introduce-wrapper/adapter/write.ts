// Puts the adapter's file together.
import { ts } from "ts-morph";
import { declaredName, genericDeclarationOf, unionParts } from "../../../analysis/symbols";
import { nameSymbolOf } from "../../../analysis/types/kinds";
import type { Overload } from "../../../analysis/types/overloads";
import { isPlain } from "../../../analysis/types/tree";
import { exportsNeedTypes } from "../../../edit/annotations";
import { classConstant, constant, typeAlias } from "../../../edit/declarations";
import type { Draft } from "../../../edit/draft";
import { camelCase, capitalized } from "../../../edit/names/words";
import { signatureText, type SpelledSignature } from "../../../edit/speller/signature";
import { asOperand, declaredGenerics, hasName, squeezed } from "../../../edit/speller/type-text";
import { functionDeclaration } from "../../../edit/writer";
import { namedConverter } from "../../../transforms/convert-value/convert-value";
import { definitionOf } from "../../../transforms/convert-value/converted-types";
import { forwarder, ownSignature } from "../../../transforms/forward-member/converting";
import { linesOf } from "../../../transforms/forward-member/exact-arguments";
import { callKey, type Member, type Surface, type WrappedModule, type WrappedType } from "../survey/boundary";
import { servesCall } from "../survey/known-members";
import type { MentionChange } from "../survey/moves";
import type { Findings } from "../survey/survey";
import type { Adapter } from "./adapter";
import { reExportData } from "./data-types";
import { extendSurface, extendWrapFunction } from "./extend";
import { reach } from "./members";
import { declareSurface } from "./surfaces";
import { subclassLines, unwrapCode, wrapCode } from "./wrap-functions";

type Exported = WrappedModule | Member | ts.Symbol | ts.Node;

/** The names that the adapter exports, by what they stand for: a module's value, a function, a type or a conversion. */
export interface Exports {
  readonly names: ReadonlyMap<Exported, string>;
  /** By the expression that is converted. */
  readonly conversions: ReadonlyMap<ts.Node, string>;
}

export const isEmpty = ({ members, namespaces }: WrappedModule): boolean => members.size + namespaces.size === 0;

/** A class that only `typeof` names must not make the adapter load a package that the project loads on demand. */
function isNeededAtRunTime({ moves, obstacles }: Findings, wrapped: WrappedType): boolean {
  const isValue = ([node, move]: [ts.Node, MentionChange]): boolean =>
    move.kind === "class" && move.wrapped === wrapped && !ts.findAncestor(node, ts.isTypeQueryNode);
  return (
    [...moves].some(isValue) || obstacles.some((next) => next.code === "injection-token" && next.wrapped === wrapped)
  );
}

/** What the project calls the module or object where it imports it whole, the commonest name first. */
export function localNamesOf({ boundary, moves }: Findings): string[] {
  const { object } = boundary.scope.target;
  const whole = object ? [object.name] : ["*", "default", "="];
  const bindings = [...boundary.scope.mentions.values()]
    .filter(({ node }) => moves.get(node)?.kind === "module")
    .flatMap(({ binding }) => (binding && whole.includes(binding.imported) ? binding : []));
  const names = [...new Set(bindings.map(({ identifier }) => identifier))].map(({ text }) => text);
  const count = (name: string): number => names.filter((next) => next === name).length;
  return names.toSorted((a, b) => count(b) - count(a));
}

/** An optional parameter makes a function gather its arguments, so it stays only where the calls differ. */
function asCalled(
  signature: SpelledSignature,
  { calls, used }: Overload<WrappedType>,
  member: Member,
): SpelledSignature {
  const [given] = calls.map((call) => call.arguments);
  const isAlike = calls.every((call) => !call.hasSpread && call.arguments.length === given?.length);
  if (!given || !isAlike || used || member.handlings.size > 0 || signature.typeParameters) return signature;
  const mayBeMissing = (index: number): boolean =>
    calls.some((call) =>
      unionParts(call.arguments[index] ?? member.type).some(({ flags }) => flags & ts.TypeFlags.Undefined),
    );
  const parameters = signature.parameters
    .filter((_, index) => index < given.length)
    .map((next, index) =>
      next.isOptional && mayBeMissing(index) && !hasName(next.type, "undefined")
        ? { ...next, type: `${asOperand(next.type)} | undefined`, isOptional: false }
        : { ...next, isOptional: false },
    );
  return { ...signature, parameters };
}

export class AdapterWriter {
  private readonly names = new Map<Exported, string>();

  constructor(
    private readonly draft: Draft,
    private readonly adapter: Adapter,
  ) {}

  /** `data` are the package's data types that the project will import from the adapter. */
  write(data: ReadonlySet<ts.Symbol>, isRootNamed: boolean): Exports {
    const { adapter } = this;
    const { boundary, findings, file } = adapter;
    // The package's names come first, so that helpers give way to them.
    for (const wrapped of boundary.types) adapter.typeName(wrapped);
    for (const { symbol } of boundary.types.filter(({ written }) => !written))
      file.imports.symbol(symbol, undefined, { as: `Real${declaredName(symbol)}` });
    for (const [symbol, type] of boundary.aliases) this.alias(symbol, type);
    const { module } = boundary;
    if (module && !isEmpty(module)) {
      const usual = isRootNamed ? [] : [...localNamesOf(findings).slice(0, 1), camelCase(module.name)];
      this.value(module, () => file.claimName([...usual, camelCase(adapter.typeName(module))]));
    }
    const fresh = new Map(boundary.types.map((wrapped) => [wrapped, this.type(wrapped)]));
    for (const [name, member] of boundary.functions.members) this.function(boundary.functions, member, name);
    const conversions = new Map(
      [...findings.crossings].map(([node, { tree, direction }]) => [
        node,
        namedConverter(adapter.place(), tree, direction),
      ]),
    );
    for (const name of conversions.values()) adapter.exported.add(name);
    // Where the project makes no object through the adapter, this is the way to get one.
    const { root } = findings;
    const hasEntrance = adapter.codeIn("entrance").length > 0 || (root && adapter.wrapping.has(root));
    for (const wrapped of boundary.types.filter(({ symbol, existing }) => symbol === root?.symbol && !existing))
      if (isRootNamed || !hasEntrance) adapter.exported.add(adapter.wrapName(wrapped));
    this.wrapFunctions(fresh);
    for (const [symbol, name] of reExportData(adapter, data, adapter.publicText())) this.names.set(symbol, name);
    adapter.write();
    return { names: this.names, conversions };
  }

  private alias(symbol: ts.Symbol, type: ts.Type): void {
    const { adapter } = this;
    const { boundary } = adapter;
    const place = adapter.place();
    const tree = boundary.treeOf(type, "in");
    const [signature] = type.getCallSignatures();
    const text =
      isPlain(tree) && signature
        ? signatureText(place.speller.signature(signature), " => ")
        : definitionOf(place, tree);
    const isSame = (next: ts.TypeAliasDeclaration): boolean =>
      next.name.text === declaredName(symbol) || squeezed(next.type.getText()) === squeezed(text);
    const old = boundary.scope.existing?.source.statements.filter(ts.isTypeAliasDeclaration).find(isSame);
    if (old) adapter.setName(symbol, old.name.text);
    const name = adapter.name(symbol, declaredName(symbol));
    this.names.set(symbol, name);
    const generic =
      type === boundary.checker.getDeclaredTypeOfSymbol(symbol) ? genericDeclarationOf(symbol) : undefined;
    if (!old)
      adapter.add("type", () =>
        typeAlias(name, generic ? declaredGenerics(place.speller.typeParameters(generic), text) : "", text),
      );
  }

  /** The constant that stands for a module, or for the static side of a class. */
  private value(module: WrappedModule, name: () => string): void {
    const { adapter } = this;
    const value = module.existing?.value ?? name();
    this.names.set(module, value);
    if (module.existing) return extendSurface(this.draft, adapter, module, module.existing);
    const implementation = declareSurface(adapter, module);
    const owners = new Set(
      [...module.members].map(
        ([key, member]) => reach(adapter, module, key, member).callee[key === callKey ? "expression" : "receiver"],
      ),
    );
    const [owner] = owners;
    const itself =
      adapter.boundary.choices.keepsAll && owners.size === 1 && module.namespaces.size === 0 ? owner : undefined;
    adapter.add("entrance", () =>
      constant(value, itself ?? implementation(), { type: adapter.typeName(module), isExported: true }),
    );
  }

  /** Each overload gets a function of its own, since no one checked call could forward them all. */
  private function(owner: Surface, member: Member, wanted: string): void {
    const { adapter, names } = this;
    const reached = reach(adapter, owner, wanted, member);
    const form = adapter.findings.forms.get(member);
    const old = adapter.file.source.statements
      .filter(ts.isFunctionDeclaration)
      .filter(({ name }) => name?.text === wanted || name?.text.startsWith(`${wanted}From`));
    for (const overload of form?.kind === "method" ? form.overloads : []) {
      const signature = asCalled(ownSignature(reached, overload), overload, member);
      const serving = old.find((next) => overload.calls.every((call) => servesCall(adapter.boundary, next, call)));
      const isFirst = old.length === 0 && !names.has(member);
      const detail = isFirst ? "" : `From${capitalized(signature.parameters[0]?.name ?? "nothing")}`;
      const name = serving?.name?.text ?? adapter.file.claimName(wanted + detail);
      if (!names.has(member)) names.set(member, name);
      for (const { node } of overload.calls) names.set(node, name);
      if (serving) continue;
      const returns = this.resultType(overload, signature.returns);
      adapter.add("entrance", () => {
        const { parameters, body } = forwarder(reached, overload, signature, true);
        return { ...functionDeclaration(name, { ...signature, parameters, returns }, linesOf(body)), isExported: true };
      });
    }
  }

  /** An object with methods that is written as used gets the package's name for it, so that a fake can be declared. */
  private resultType({ used, calls }: Overload<WrappedType>, text: string): string {
    const { adapter } = this;
    const signature = calls[0]?.signature;
    const symbol = signature && nameSymbolOf(signature.getReturnType());
    const isObject = used?.result.kind === "object" && used.typeParameters.length === 0 && text.startsWith("{");
    if (!symbol || !isObject || !adapter.boundary.scope.isObject(signature.getReturnType())) return text;
    const key = `result:${declaredName(symbol)}:${text}`;
    const isSame = (old: ts.Statement): boolean => squeezed(old.getText()).endsWith(squeezed(text));
    return adapter.helper("type", key, declaredName(symbol), (name) => `export interface ${name} ${text}`, isSame);
  }

  /** Declares a wrapped type with its ways in. The result writes a new wrapper, unless the real objects are kept. */
  private type(wrapped: WrappedType): (() => string) | undefined {
    const { adapter } = this;
    const { existing, construction, statics, classOrigin } = wrapped;
    const name = adapter.typeName(wrapped);
    if (existing) extendSurface(this.draft, adapter, wrapped, existing);
    const implementation = existing ? undefined : declareSurface(adapter, wrapped);
    if (construction) this.function(wrapped, construction, `create${capitalized(name)}`);
    if (statics) this.value(statics, () => name);
    const isDeclared = adapter.file.source.statements.some(
      (next) => ts.isVariableStatement(next) && next.declarationList.declarations[0]?.name.getText() === name,
    );
    if (classOrigin && !isDeclared)
      adapter.add("entrance", () =>
        classConstant(
          name,
          adapter.real.value(classOrigin),
          isNeededAtRunTime(adapter.findings, wrapped),
          exportsNeedTypes(adapter.file),
        ),
      );
    return adapter.boundary.isKept(wrapped) ? undefined : implementation;
  }

  /** Writes the functions that wrap and unwrap, for those types that something converts. */
  private wrapFunctions(implementations: ReadonlyMap<WrappedType, (() => string) | undefined>): void {
    const { adapter } = this;
    const { boundary } = adapter;
    const fresh = new Map<WrappedType, string | undefined>();
    // The set grows as the wrappers are written.
    for (const wrapped of adapter.wrapping) {
      fresh.set(wrapped, implementations.get(wrapped)?.());
      if (!boundary.isKept(wrapped) && adapter.shared.has(wrapped)) subclassLines(adapter, wrapped, "real");
    }
    for (const wrapped of boundary.types) {
      const old = wrapped.existing?.wrap;
      if (old && !boundary.isKept(wrapped)) extendWrapFunction(adapter, wrapped, old);
      if (!old && fresh.has(wrapped)) adapter.add("function", () => wrapCode(adapter, wrapped, fresh.get(wrapped)));
      if (adapter.unwrapping.has(wrapped) && !adapter.declarationOf(adapter.unwrapName(wrapped)))
        adapter.add("function", () => unwrapCode(adapter, wrapped));
    }
  }
}
