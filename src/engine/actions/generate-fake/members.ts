// How each member of the interface appears in its fake.
import type { ts } from "ts-morph";
import { isOptionalMember, isWritable } from "../../analysis/members";
import type { FileDraft } from "../../edit/file-draft";
import { forwardingText } from "../../edit/forwarding";
import { accessOf, camelCase, freeName } from "../../edit/names";
import { signatureText, tupleText } from "../../edit/speller/signature";
import { block } from "../../edit/text-edit";
import { keyOf, methodSignatures, returnsThis, type Subject } from "../../transforms/named-type";

export interface FakeMember {
  readonly name: string;
  /** Its lines in the object literal. */
  readonly entry: string;
  /** For a method: the type of one recorded call. */
  readonly callType?: string;
  /** A function that the entry refers to. */
  readonly helper?: string;
}

/** The type of the arguments of any one of these overloads. */
export function callTypeOf(file: FileDraft, subject: Subject, signatures: readonly ts.Signature[]): string {
  const speller = file.speller(undefined, { thisType: subject.reference });
  const tuples = signatures.map((signature) => {
    const spelled = speller.signature(signature, subject.type);
    return spelled.typeParameters
      ? `Parameters<${signatureText({ ...spelled, returns: "void" }, " => ")}>`
      : tupleText(spelled);
  });
  return `(${[...new Set(tuples)].join(" | ")})`;
}

function optional(access: string): string {
  return `?.${access.replace(/^\./, "")}`;
}

function propertyOf(file: FileDraft, member: ts.Symbol, name: string): FakeMember {
  const [key, access] = [keyOf(name).value, accessOf(name)];
  const read = `sourceOf(${key})${access}`;
  if (isOptionalMember(member) && file.project.options.exactOptionalPropertyTypes) {
    // A getter could not be absent, which is all that this option allows.
    return {
      name,
      entry: `...((${key} in overrides || real${optional(access)} !== undefined) && { ${name}: ${read} }),`,
    };
  }
  const value = isOptionalMember(member) ? `find(${key})${optional(access)}` : read;
  const setter = isWritable(member) ? [block(`set ${name}(value)`, [`targetOf(${key})${access} = value;`])] : [];
  return {
    name,
    entry: [block(`get ${name}()`, [`return ${value};`]), ...setter].map((accessor) => `${accessor},`).join("\n"),
  };
}

function methodOf(file: FileDraft, subject: Subject, member: ts.Symbol, name: string, taken: Set<string>): FakeMember {
  const { checker } = file.project;
  const signatures = methodSignatures(checker, member);
  const [key, access] = [keyOf(name), accessOf(name)];
  const owner = isOptionalMember(member) ? `Required<${subject.reference}>` : subject.reference;
  const callType = signatures.length > 1 ? callTypeOf(file, subject, signatures) : `Parameters<${owner}[${key.type}]>`;
  const entryOf = (value: string): string =>
    isOptionalMember(member)
      ? `...(find(${key.value})${optional(access)} && { ${name}: ${value} }),`
      : `${name}: ${value},`;
  const chained = (call: string): string =>
    signatures.some((signature) => returnsThis(checker, signature)) ? `chained(${call})` : call;

  if (signatures.some((signature) => checker.getTypePredicateOfSignature(signature))) {
    // Only a signature that is written out can be a type guard.
    const local = freeName(camelCase(name), (candidate) => taken.has(candidate) || file.names.isTaken(candidate));
    taken.add(local);
    const speller = file.speller(undefined, { thisType: subject.reference });
    const spelled = signatures.map((signature) => ({ ...speller.signature(signature, subject.type), doc: "" }));
    const [first] = spelled;
    if (first && spelled.length === 1 && /^(asserts )?this\b/.test(first.returns)) {
      const method = forwardingText({
        head: name,
        signatures: spelled,
        body: (_call, args) => [
          `${first.returns.startsWith("asserts") ? "" : "return "}forward(${key.value}, ${args});`,
        ],
      });
      return {
        name,
        callType,
        entry: isOptionalMember(member)
          ? `...(find(${key.value})${optional(access)} && ${block("", [method])}),`
          : `${method},`,
      };
    }
    const helper = forwardingText({
      head: `function ${local}`,
      signatures: spelled,
      body: (_call, args) => [`return forward(${key.value}, ${args});`],
    });
    return { name, callType, helper, entry: entryOf(local).replace(`${local}: ${local}`, local) };
  }
  const isDirect = signatures.length === 1 && !signatures[0]?.thisParameter;
  const call = isDirect ? `called(${key.value}, args)${access}(...args)` : `forward(${key.value}, args)`;
  return { name, callType, entry: entryOf(`(...args${isDirect ? "" : ": unknown[]"}) => ${chained(call)}`) };
}

/** `taken` holds the names that the fake's own code uses. */
export function fakeMembers(file: FileDraft, subject: Subject, taken: Set<string>): FakeMember[] {
  const speller = file.speller();
  return subject.type.getProperties().map((member) => {
    const name = speller.memberName(member);
    const isMethod = methodSignatures(file.project.checker, member).length > 0;
    return isMethod ? methodOf(file, subject, member, name, taken) : propertyOf(file, member, name);
  });
}
