// A field is set only after the base's constructor and, mostly, the other fields' initializers have run.
import { ts } from "ts-morph";
import { ancestorsOf } from "../../analysis/class-family";
import { isThis } from "../../analysis/effects/evaluation";
import { runWith, thisLeadingTo } from "../../analysis/effects/half-made-object";
import { canGoFirst } from "../../analysis/effects/interference";
import { refuse } from "../../analysis/refusal";
import { symbolAt } from "../../analysis/symbols";
import { constructorIn, descendants, hasModifier, isLookup, unwrapped } from "../../analysis/syntax";
import { textOf } from "../../edit/code-text";
import type { FileDraft } from "../../edit/file-draft";
import { accessOf } from "../../edit/names/words";
import type { TextEdit } from "../../edit/text-edit";
import { localsOf } from "../../program/internals";
import type { TypedProject } from "../../program/typed-project";
import { isStatic } from "./host";
import { annotation } from "./signature";

export type InitializedField = ts.PropertyDeclaration & { readonly initializer: ts.Expression };

export function initializedFields(host: ts.ClassLikeDeclaration): InitializedField[] {
  return host.members.filter(
    (member): member is InitializedField =>
      ts.isPropertyDeclaration(member) && !!member.initializer && !isStatic(member),
  );
}

function holdsFunction(field: InitializedField): boolean {
  return ts.isFunctionLike(unwrapped(field.initializer));
}

/** Refuses where a base class, while it constructs the object, runs one of the members that need the new field. */
export function requireUnusedByBases(
  project: TypedProject,
  host: ts.ClassLikeDeclaration,
  needy: readonly ts.Node[],
): void {
  const methods = needy.filter((member) => !ts.isPropertyDeclaration(member));
  for (const base of ancestorsOf(project.checker, host)) {
    const fields = initializedFields(base).filter((field) => !holdsFunction(field));
    for (const code of [...fields.map(({ initializer }) => initializer), constructorIn(base)?.body]) {
      const early = code && thisLeadingTo(project, host, code, methods);
      if (!early) continue;
      const cause =
        "The base class runs code that needs the dependency here, before the subclass's constructor could store it.";
      throw refuse(
        "used-by-base",
        early,
        cause,
        "Pass the dependency to the base class instead, or do this work after construction.",
      );
    }
  }
}

/** The fields whose initializers use one of `needy` while they run. */
export function fieldsReaching(
  project: TypedProject,
  host: ts.ClassLikeDeclaration,
  needy: readonly ts.Node[],
): InitializedField[] {
  return initializedFields(host).filter(
    (field) =>
      !holdsFunction(field) && (needy.includes(field) || thisLeadingTo(project, host, field.initializer, needy)),
  );
}

/** The given fields, and the later ones that have to go on being set after them. */
export function withFollowers(
  project: TypedProject,
  fields: readonly InitializedField[],
  forced: readonly InitializedField[],
): InitializedField[] {
  const moved: InitializedField[] = [];
  const usesThis = ({ initializer }: InitializedField): boolean => runWith(initializer).some(isThis);
  for (const field of fields) {
    const follows = (): boolean =>
      moved.length > 0 &&
      !holdsFunction(field) &&
      ([field, ...moved].some(usesThis) ||
        !canGoFirst(
          project,
          field.initializer,
          moved.map(({ initializer }) => initializer),
        ));
    if (forced.includes(field) || follows()) moved.push(field);
  }
  return moved;
}

/** Takes a field's initializer away, and returns the constructor's statement that does its work. */
export function moveInitializer(
  file: FileDraft,
  field: InitializedField,
  edits: readonly TextEdit[],
  type: string | undefined,
): string {
  const { checker } = file.project;
  const { initializer, name } = field;
  const key = name.getText();
  if (ts.getDecorators(field) || hasModifier(field, ts.SyntaxKind.AccessorKeyword)) {
    const cause = `The initializer of \`${key}\` would have to move into the constructor, where its decorator would not see it.`;
    throw refuse("decorated-field", field, cause, "Set this field in the constructor first.");
  }
  const own = constructorIn(field.parent);
  const captured = descendants(initializer, ts.isIdentifier).find((each) => {
    const isOuter = !ts.findAncestor(symbolAt(checker, each)?.valueDeclaration, (node) => node === initializer);
    const isKept = !edits.some(({ start, end }) => start <= each.getStart() && each.end <= end);
    return own && isLookup(each) && isOuter && isKept && localsOf(own)?.has(each.escapedText);
  });
  if (captured) {
    const cause = `The initializer of \`${key}\` has to move into the constructor, where \`${captured.text}\` means something else.`;
    throw refuse("shadowed", captured, cause, "Rename the constructor's parameter or variable.");
  }

  const all = [...edits, ...file.takeEditsIn(initializer)];
  const start = (field.type ?? field.questionToken ?? name).end;
  file.replace({ start, end: initializer.end }, type && !field.type ? annotation(file, type) : "");
  const value = { start: initializer.pos + initializer.getFullText().search(/\S/), end: initializer.end };
  return `this${ts.isPrivateIdentifier(name) ? `.${key}` : accessOf(key)} = ${textOf(initializer, all, value)};`;
}
