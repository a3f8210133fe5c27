// Writes a class that forwards every public member to an inner object.
//
// Its hazards:
// - The inner object may count its arguments. One that was left out stays out.
// - A method that returns `this` would lead a chain of calls off the delegate. Its result is put behind the delegate again.
// - A property may change. It is read anew each time, and an optional method is missing where the inner one is.
// - A function in a property may be called without its object. The constructor binds it.
// - A handler that is assigned has to reach the inner object, and read back as itself. It alone is not bound.
// - The type may have a member called `inner`. The field then takes another name.
// - A class cannot have another's private members, or name a symbol that is not exported. It implements the rest.
// - A class cannot be called, or forward keys that it does not name. Such types are refused.
import type { ts } from "ts-morph";
import { publicMembers } from "../../analysis/members";
import { refuse, Unavailable } from "../../analysis/refusal";
import { spanOf, topStatementOf } from "../../analysis/syntax";
import { namedTypeAt, subjectIn, type SpelledType } from "../../transforms/named-type";
import { isCallableOrIndexed, meritOfStandIn } from "../../transforms/written-members";
import type { Action } from "../action";
import { delegateText } from "./delegate-text";

function checkForwardable(checker: ts.TypeChecker, { type, declaration: { name } }: SpelledType): void {
  const advice = "Extract a receiver-side interface with the members that you need, and delegate to that.";
  if (type.getCallSignatures().length + type.getConstructSignatures().length > 0) {
    throw refuse("callable", name, `\`${name.text}\` can be called, and an instance of a class cannot.`, advice);
  }
  if (checker.getIndexInfosOfType(type).some((info) => info.declaration)) {
    throw refuse(
      "index-signature",
      name,
      `\`${name.text}\` has an index signature, and a class can forward only the keys that it names.`,
      advice,
    );
  }
  if (publicMembers(checker, type).length === 0)
    throw new Unavailable(`\`${name.text}\` has no public members to forward.`);
}

export const generateDelegate: Action = {
  id: "generate-delegate",
  title: "Generate Delegate",
  kind: "refactor.rewrite.delegate",
  summary: "Writes a class that forwards every public member of an interface or class to an inner object.",
  options: [
    { name: "name", type: "identifier", description: "The class's name; by default XDelegate" },
    { name: "file", type: "path", isStandalone: true, description: "Where it goes; by default below the type" },
  ],

  offer(site) {
    const name = namedTypeAt(site)?.name;
    return name ? [{ title: `Generate delegate of '${name.text}'`, span: spanOf(name) }] : [];
  },

  merit(site) {
    const declaration = namedTypeAt(site);
    return declaration && isCallableOrIndexed(declaration) ? "doubtful" : meritOfStandIn(declaration);
  },

  plan(context) {
    const { draft, options, source, project } = context;
    const file = draft.open(options.file ?? source.fileName.replace(/\.d\.([cm]?ts)$/, "-delegate.$1"), source);
    const subject = subjectIn(file, context);
    checkForwardable(project.checker, subject);
    const name = options.name
      ? file.requireName(options.name)
      : file.claimName(`${subject.declaration.name.text}Delegate`);
    const text = delegateText(file, subject, name, (note) => draft.note(note));
    if (file.source === source) file.insertAfter(topStatementOf(subject.declaration), text);
    else file.append(text);
    draft.introduce(file, name);
  },
};
