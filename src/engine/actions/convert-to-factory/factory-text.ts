import { ts } from "ts-morph";
import { withDefaults } from "../../transforms/constructions/defaults";
import { distinctSignatures, spelledConstructor } from "../../transforms/constructions/signatures";
import { argumentCountIn, type ConstructedClass } from "../../transforms/constructions/subject";
import { forwardingText, type ForwardingHead } from "../../transforms/forward-member/forward-member";

/** The factory: `result` is the type that it returns. */
export function factoryText(subject: ConstructedClass, head: ForwardingHead, result: string): string {
  const { project, file, declaration, creation } = subject;
  const speller = file.speller(declaration);
  const typeArguments = speller.typeArguments(declaration);
  const keepsArgumentCount = countsArguments(subject);
  const signatures = distinctSignatures(project.checker, declaration).map((signature) => {
    const spelled = spelledConstructor(file, declaration, signature, speller);
    const { implementation } = creation;
    const repeatsDefaults = creation.isOwn && !keepsArgumentCount && implementation === signature.declaration;
    const whole = repeatsDefaults && implementation ? withDefaults(project, implementation, spelled, speller) : spelled;
    const doc = creation.isOwn ? spelled.doc : "";
    return { ...whole, doc: doc.includes("@internal") ? doc : subject.internalTag + doc, returns: result };
  });
  return forwardingText({
    head,
    signatures,
    keepsArgumentCount,
    body: (call) => ({ result: call({ expression: subject.name, isConstructor: true, typeArguments }) }),
  });
}

/** Whether the constructor may tell a missing argument from `undefined`. A library's may, as `Date` does. */
export function countsArguments({ creation }: ConstructedClass): boolean {
  if (creation.implementation) return argumentCountIn(creation) !== undefined;
  const holder = creation.signatures[0]?.declaration?.parent;
  return !(holder && ts.isInterfaceDeclaration(holder) && /(Error|Map|Set)Constructor$/.test(holder.name.text));
}
