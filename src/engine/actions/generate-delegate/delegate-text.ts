import { ts } from "ts-morph";
import { isOptionalMember, isPublic, isWritable, publicMembers } from "../../analysis/members";
import type { FileDraft } from "../../edit/file-draft";
import { forwardingText, typeArgumentsText } from "../../edit/forwarding";
import { accessOf, freeName } from "../../edit/names";
import type { Speller } from "../../edit/speller/speller";
import { block } from "../../edit/text-edit";
import { exportKeywordIn, keyOf, methodSignatures, returnsThis, type Subject } from "../named-type";

/** Whether a member is there to be called, rather than a slot that happens to hold a function. */
function isOperation(member: ts.Symbol): boolean {
  const declaration = member.valueDeclaration;
  if (!declaration || (!ts.isClassLike(declaration.parent.parent) && !ts.isClassLike(declaration.parent))) return true;
  const value = ts.isPropertyDeclaration(declaration) ? declaration.initializer : declaration;
  return value !== undefined && ts.isFunctionLike(value);
}

class Delegate {
  readonly inner: string;
  readonly constructorLines: string[] = [];
  /** Whether a member returns the delegate in place of the inner object. */
  isChained = false;
  /** Whether `this` stands somewhere in a type where only the inner object's type can be promised. */
  leaksInner = false;
  readonly rewrap: string;
  private readonly speller: Speller;
  private readonly checker: ts.TypeChecker;

  constructor(
    private readonly file: FileDraft,
    private readonly subject: Subject,
  ) {
    const isMember = (name: string): boolean => subject.type.getProperty(name) !== undefined;
    this.inner = freeName(isMember("inner") ? "wrapped" : "inner", isMember);
    this.rewrap = freeName("around", isMember);
    this.checker = file.project.checker;
    this.speller = file.speller(undefined, { thisType: subject.reference });
  }

  member(member: ts.Symbol): string[] {
    const name = this.speller.memberName(member);
    const signatures = isOperation(member) ? methodSignatures(this.checker, member) : [];
    const isForwardedCall = signatures.length > 0 && !isOptionalMember(member);
    const isMethod = member.flags & ts.SymbolFlags.Method;
    // A property's function may be taken from its object and called later.
    if (isForwardedCall && !isMethod)
      this.constructorLines.push(`this${accessOf(name)} = this${accessOf(name)}.bind(this);`);
    return isForwardedCall ? [this.method(name, signatures)] : this.property(member, name, signatures.length > 0);
  }

  private method(name: string, signatures: readonly ts.Signature[]): string {
    const { type } = this.subject;
    const isChained = signatures.every((signature) => returnsThis(this.checker, signature));
    const spelled = signatures.map((signature) => {
      const { thisType: _, ...own } = this.speller.signature(signature, type);
      const { parameters, returns } = this.file.speller().signature(signature, type);
      const differs = parameters.some((parameter, index) => parameter.type !== own.parameters[index]?.type);
      this.leaksInner ||= differs || (!isChained && returns !== own.returns);
      return { ...own, doc: "", returns: isChained ? "this" : own.returns };
    });
    this.isChained ||= isChained;
    const receiver = `this.${this.inner}`;
    const callee = {
      expression: receiver + accessOf(name),
      receiver,
      typeArguments: spelled.map(typeArgumentsText)[0],
    };
    const isVoid = spelled.every(({ returns }) => /^(void$|asserts )/.test(returns));
    return forwardingText({
      head: name,
      signatures: spelled,
      keepsArgumentCount: true,
      body: (call) => [
        isChained ? `return this.${this.rewrap}(${call(callee)});` : `${isVoid ? "" : "return "}${call(callee)};`,
      ],
    });
  }

  private property(member: ts.Symbol, name: string, isFunction: boolean): string[] {
    const { type, reference } = this.subject;
    const isOptional = isOptionalMember(member);
    const slot = `this.${this.inner}${accessOf(name)}`;
    const read = isFunction ? `${slot}?.bind(this.${this.inner})` : slot;
    const isSet = isWritable(member) && !(member.flags & ts.SymbolFlags.Method);
    const key = keyOf(name);
    const spelled = isOptional ? `${reference}[${key.type}]` : this.speller.property(type, member);
    this.leaksInner ||= this.speller.property(type, member) !== this.file.speller().property(type, member);
    if (isOptional && this.file.project.options.exactOptionalPropertyTypes) {
      // Under this option an accessor cannot stand for an optional member.
      const setter = isSet ? `, set: (value) => Reflect.set(${this.inner}, ${key.value}, value)` : "";
      this.constructorLines.push(`Object.defineProperty(this, ${key.value}, { get: () => ${read}${setter} });`);
      return [`declare ${name}?: Required<${reference}>[${key.type}];`];
    }
    const setter = isSet ? [block(`set ${name}(value: ${spelled})`, [`${slot} = value;`])] : [];
    return [block(`get ${name}(): ${spelled}`, [`return ${read};`]), ...setter];
  }
}

export function delegateText(file: FileDraft, subject: Subject, name: string): string {
  const { reference, type, typeParameters } = subject;
  const delegate = new Delegate(file, subject);
  const members = publicMembers(file.project.checker, type).flatMap((member) => delegate.member(member));
  const { inner, constructorLines, rewrap } = delegate;
  const field = `protected readonly ${inner}: ${reference}`;
  const opening = file.project.options.erasableSyntaxOnly
    ? [`${field};`, block(`constructor(${inner}: ${reference})`, [`this.${inner} = ${inner};`, ...constructorLines])]
    : [block(`constructor(${field})`, constructorLines)];
  const chaining =
    "/** A chain of calls stays on the delegate. Another object, such as a clone, gets a copy of it. */\n" +
    block(`private ${rewrap}(${inner}: ${reference}): this`, [
      `if (${inner} === this.${inner}) return this;`,
      `return Object.assign(Object.create(Object.getPrototypeOf(this)), this, { ${inner} });`,
    ]);
  const isWhole = type.getProperties().every(isPublic) && !delegate.leaksInner;
  const implemented = isWhole ? reference : `Pick<${reference}, keyof ${reference}>`;
  const head = `${exportKeywordIn(file)}class ${name}${typeParameters} implements ${implemented}`;
  return block(head, [...opening, ...members, ...(delegate.isChained ? [chaining] : [])], "\n\n");
}
