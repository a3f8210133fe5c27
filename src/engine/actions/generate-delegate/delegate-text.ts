import { Scope, StructureKind, ts } from "ts-morph";
import {
  asksForOtherThis,
  computedKeysOf,
  isOperation,
  isOptionalMember,
  isPublic,
  isWritable,
  publicMembers,
  widerSetterType,
} from "../../analysis/members";
import { symbolAt } from "../../analysis/symbols";
import type { FileDraft } from "../../edit/file-draft";
import { accessOf, freeName, pascalCase } from "../../edit/names/words";
import { relocate } from "../../edit/relocate";
import type { Speller } from "../../edit/speller/speller";
import { typeArgumentsFor } from "../../edit/speller/type-text";
import { print, typeParameterList, type Code } from "../../edit/writer";
import { limitOnExports } from "../../modules/framework-calls";
import {
  boundText,
  computedMethod,
  forwardingMethod,
  getter,
  innerField,
  setter,
  type CallTarget,
} from "../../transforms/forward-member/forward-member";
import { isModule, keyOf, methodSignatures, returnsThis, type SpelledType } from "../../transforms/named-type";

/** Whether a member's function is there to be replaced, as `onChange` is. */
function isHandler(member: ts.Symbol): boolean {
  return isAssignable(member) && (isOptionalMember(member) || /^on[A-Z]/.test(member.name));
}

function isAssignable(member: ts.Symbol): boolean {
  return isWritable(member) && !(member.flags & ts.SymbolFlags.Method);
}

class Delegate {
  readonly inner: string;
  /** Each holds the handler that was last assigned to a member. */
  readonly fields: Code[] = [];
  readonly constructorLines: string[] = [];
  /** What ties a `copy` of the delegate to itself, as the constructor does for the original. */
  readonly copyLines: string[] = [];
  /** The keys of the members that return the delegate in place of the inner object, and of all the others. */
  readonly chainedKeys: string[] = [];
  readonly plainKeys: string[] = [];
  /** Members whose key is a symbol that the delegate's file cannot import. */
  readonly skipped: string[] = [];
  /** Whether `this` stands somewhere in a type where only the inner object's type can be promised. */
  leaksInner = false;
  readonly rewrap: string;
  private readonly speller: Speller;
  private readonly checker: ts.TypeChecker;

  constructor(
    private readonly file: FileDraft,
    private readonly subject: SpelledType,
  ) {
    this.inner = this.ownName(subject.type.getProperty("inner") ? "wrapped" : "inner");
    this.rewrap = this.ownName("around");
    this.checker = file.project.checker;
    this.speller = file.speller(undefined, { thisType: subject.reference });
  }

  member(member: ts.Symbol): Code[] {
    const key = member.declarations
      ?.map(ts.getNameOfDeclaration)
      .find((node) => node && ts.isComputedPropertyName(node));
    const keySymbol =
      key && ts.isComputedPropertyName(key) && member.name.startsWith("__@") && symbolAt(this.checker, key.expression);
    if (keySymbol && this.file.imports.symbol(keySymbol) === undefined) {
      this.skipped.push(key.getText());
      return [];
    }
    const name = this.speller.memberName(member);
    const all = isOperation(member) ? methodSignatures(this.checker, member) : [];
    const signatures = all.some((next) => asksForOtherThis(this.checker, this.subject.type, next)) ? [] : all;
    const isForwardedCall = signatures.length > 0 && !isOptionalMember(member) && !isHandler(member);
    const isMethod = member.flags & ts.SymbolFlags.Method;
    // A property's function may be taken from its object and called later.
    if (isForwardedCall && !isMethod) {
      this.constructorLines.push(`this${accessOf(name)} = this${accessOf(name)}.bind(this);`);
      this.copyLines.push(`copy${accessOf(name)} = Object.getPrototypeOf(this)${accessOf(name)}.bind(copy);`);
    }
    return isForwardedCall ? [this.method(name, signatures)] : this.property(member, name, signatures.length > 0);
  }

  /** As much of the subject's type as the delegate can have. */
  implemented(): string {
    const { type, reference } = this.subject;
    const isListed = this.skipped.length > 0 || this.checker.getIndexInfosOfType(type).length > 0;
    if (isListed) return `Pick<${reference}, ${this.plainKeys.join(" | ") || "never"}>`;
    if (type.getProperties().every(isPublic) && !this.leaksInner) return reference;
    return this.chainedKeys.length > 0
      ? `Omit<${reference}, ${this.chainedKeys.join(" | ")}>`
      : `Pick<${reference}, keyof ${reference}>`;
  }

  private ownName(wanted: string): string {
    return freeName(wanted, (name) => this.subject.type.getProperty(name) !== undefined);
  }

  private method(name: string, signatures: readonly ts.Signature[]): Code {
    const { type } = this.subject;
    const isChained = signatures.every((signature) => returnsThis(this.checker, signature));
    const spelled = signatures.map((signature) => {
      const { thisType: _, ...own } = this.speller.signature(signature, type);
      const { parameters, returns } = this.file.speller().signature(signature, type);
      const differs = parameters.some((parameter, index) => parameter.type !== own.parameters[index]?.type);
      this.leaksInner ||= differs || (!isChained && returns !== own.returns);
      return { ...own, doc: "", returns: isChained ? "this" : own.returns };
    });
    (isChained ? this.chainedKeys : this.plainKeys).push(keyOf(name).type);
    const receiver = `this.${this.inner}`;
    const callee = {
      expression: receiver + accessOf(name),
      receiver,
      typeArguments: typeArgumentsFor(spelled[0]?.typeParameters ?? ""),
    };
    const isVoid = signatures.every((signature) => signature.getReturnType().flags & ts.TypeFlags.Void);
    return forwardingMethod(name, {
      signatures: spelled,
      keepsArgumentCount: true,
      body: (call) =>
        isVoid
          ? { steps: [`${call(callee)};`] }
          : { result: isChained ? `this.${this.rewrap}(${call(callee)})` : call(callee) },
    });
  }

  private property(member: ts.Symbol, name: string, isFunction: boolean): Code[] {
    const { type, reference } = this.subject;
    const isOptional = isOptionalMember(member);
    const slotOf = (receiver: string): CallTarget => ({ expression: receiver + accessOf(name), receiver });
    const isSet = isAssignable(member);
    const assigned = isFunction && isSet ? this.ownName(`assigned${pascalCase(name)}`) : undefined;
    const readFrom = (inner: string): string => {
      const slot = slotOf(inner);
      const bound = isFunction ? boundText(slot, isOptional) : slot.expression;
      return assigned ? `${slot.expression} === this.${assigned} ? ${slot.expression} : ${bound}` : bound;
    };
    const read = readFrom(`this.${this.inner}`);
    const value = assigned ? `this.${assigned} = value` : "value";
    if (assigned)
      this.fields.push({ kind: StructureKind.Property, name: assigned, scope: Scope.Private, type: "unknown" });
    const key = keyOf(name);
    this.plainKeys.push(key.type);
    const spelled = isOptional ? `${reference}[${key.type}]` : this.speller.property(type, member);
    this.leaksInner ||= this.speller.property(type, member) !== this.file.speller().property(type, member);
    if (isOptional && this.file.project.options.exactOptionalPropertyTypes) {
      // Under this option an accessor cannot stand for an optional member.
      const set = isSet ? `, set: (value) => Reflect.set(${this.inner}, ${key.value}, ${value})` : "";
      this.constructorLines.push(`Object.defineProperty(this, ${key.value}, { get: () => ${read}${set} });`);
      this.copyLines.push(`Object.defineProperty(copy, ${key.value}, { get: () => ${readFrom(this.inner)}${set} });`);
      const present = `Required<${reference}>[${key.type}]`;
      return [{ kind: StructureKind.Property, name, type: present, hasDeclareKeyword: true, hasQuestionToken: true }];
    }
    const reading = getter(name, { result: read }, spelled);
    if (!isSet) return [reading];
    const taken = widerSetterType(this.checker, member);
    return [
      reading,
      setter(name, slotOf(`this.${this.inner}`), { type: taken ? this.speller.typeNode(taken, type) : spelled, value }),
    ];
  }
}

function chainingOf({ inner, rewrap, copyLines }: Delegate, reference: string): Code {
  const copy = `Object.assign(Object.create(Object.getPrototypeOf(this)), this, { ${inner} })`;
  return {
    kind: StructureKind.Method,
    name: rewrap,
    scope: Scope.Private,
    docs: ["A chain of calls stays on the delegate. Another object, such as a clone, gets a copy of it."],
    parameters: [{ name: inner, type: reference }],
    returnType: "this",
    statements: [
      `if (${inner} === this.${inner}) return this;`,
      ...(copyLines.length > 0 ? [`const copy = ${copy};`, ...copyLines, "return copy;"] : [`return ${copy};`]),
    ],
  };
}

export function delegateText(
  file: FileDraft,
  subject: SpelledType,
  name: string,
  note: (text: string) => void,
): string {
  const { reference, type, typeParameters } = subject;
  const delegate = new Delegate(file, subject);
  const members = publicMembers(file.project.checker, type).flatMap((member) => delegate.member(member));
  members.push(
    ...computedKeysOf(file.project.checker, type).map((key) =>
      computedMethod(relocate(file, key), `this.${delegate.inner}`),
    ),
  );
  const { chainedKeys, skipped } = delegate;
  if (skipped.length > 0)
    note(`${name} leaves out ${skipped.join(", ")}: a symbol that is not exported cannot be named.`);
  const chaining = chainedKeys.length > 0 ? [chainingOf(delegate, reference)] : [];
  return print({
    kind: StructureKind.Class,
    name,
    isExported: isModule(file) && !limitOnExports(file.project.snapshot, file.path),
    typeParameters: typeParameterList(typeParameters),
    implements: [delegate.implemented()],
    members: [
      ...delegate.fields,
      ...innerField(file, delegate.inner, reference, delegate.constructorLines),
      ...members,
      ...chaining,
    ],
  });
}
