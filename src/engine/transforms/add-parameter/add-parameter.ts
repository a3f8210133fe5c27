// Adds a last parameter to a function, or to a class's constructor with a field that keeps it.
//
// Hazards, for a class:
// - Field initializers and the base's constructor run before the field is set.
// - `this` means something else inside a `function`, and in a method that is taken off its object.
// - A new field shows when an instance is printed or copied (field.ts), and other objects no longer pass for the class.
// - A container that constructs the class fills every parameter.
import { ts } from "ts-morph";
import { thisScopeOf } from "../../analysis/effects/evaluation";
import { refuse } from "../../analysis/refusal";
import { carries } from "../../analysis/retyping/provider-types";
import { constructorIn } from "../../analysis/syntax";
import type { Draft } from "../../edit/draft";
import type { FileDraft } from "../../edit/file-draft";
import { optionsOf } from "../../program/options";
import { addEarlyMember, constructorText, extendConstructor, insertFirst } from "./constructor";
import { requireNoContainer } from "./containers";
import { fieldFor, notesOnField } from "./field";
import { freeLocalName, partOf, type Host, type Rewrite } from "./host";
import {
  fieldsReaching,
  initializedFields,
  moveInitializer,
  requireUnusedByBases,
  withFollowers,
  type InitializedField,
} from "./initializers";
import { requireConstructedInstances } from "./instances";
import { addToSignature, type NewParameter } from "./signature";

export interface Addition extends NewParameter {
  /** The places in the host that are to read it. */
  readonly rewrites: readonly Rewrite[];
  /** A field that is set from the parameter. */
  readonly fills?: InitializedField;
  /** The type of the rewritten expressions, where an interface has taken its place. */
  readonly narrows?: { readonly from: ts.Type; readonly to: string };
  /** What tells the class's container how to fill it. */
  readonly decorators?: string;
  /** A field whose place the parameter takes. */
  readonly replaces?: InitializedField;
}

/** The standard runs field initializers before the constructor's body, and so before parameter properties are set. */
function initializesFieldsFirst(file: FileDraft): boolean {
  return file.project.snapshot
    .configsHolding(file.path)
    .map(optionsOf)
    .some(
      ({ target = ts.ScriptTarget.Latest, useDefineForClassFields }) =>
        useDefineForClassFields !== false && target >= ts.ScriptTarget.ES2022,
    );
}

export function applyRewrites(file: FileDraft, rewrites: readonly Rewrite[], value: string): void {
  for (const rewrite of rewrites) for (const edit of rewrite.edits(value)) file.edit(edit);
}

/** Has a member read the field: through `this`, or through a constant where `this` will not do. */
export function readField(file: FileDraft, member: ts.Node, rewrites: readonly Rewrite[], key: string): void {
  const nested = rewrites.filter(({ at, isNarrowed }) => isNarrowed || thisScopeOf(at) !== member);
  const holder = ts.isPropertyDeclaration(member) ? member.initializer : member;
  const signature = holder && ts.isFunctionLike(holder) ? holder : undefined;
  const body = signature && "body" in signature ? signature.body : undefined;
  const hasOtherThis =
    signature?.parameters[0]?.name.getText() === "this" || (holder && ts.isFunctionExpression(holder));
  const [lost] = hasOtherThis ? rewrites : body && ts.isBlock(body) ? [] : nested;
  if (lost) {
    const cause = "`this` is not the class's instance here, so the injected value is out of reach.";
    throw refuse("other-this", lost.at, cause, "Make the function around it an arrow function.");
  }
  applyRewrites(
    file,
    rewrites.filter((rewrite) => !nested.includes(rewrite)),
    `this.${key}`,
  );
  if (nested.length === 0 || !body || !ts.isBlock(body)) return;
  const local = freeLocalName(member, key.replace("#", ""));
  insertFirst(file, body, `const ${local} = this.${key};`);
  applyRewrites(file, nested, local);
}

/** The type to write for a field that no longer has an initializer. Without one, the constructor's assignment gives it. */
function movedType(
  file: FileDraft,
  field: InitializedField,
  { type, rewrites, fills, narrows }: Addition,
): string | undefined {
  const { checker } = file.project;
  if (field === fills) return type;
  const own = checker.getTypeAtLocation(field);
  if (!narrows || !carries(checker, own, [narrows.from])) return file.speller(field).tryType(own);
  return rewrites.some(({ at }) => at === field.initializer) ? narrows.to : undefined;
}

function addToClass(draft: Draft, host: ts.ClassLikeDeclaration, addition: Addition): void {
  const file = draft.file(host);
  const { project } = file;
  const { name, rewrites, fills, replaces } = addition;
  const own = constructorIn(host);

  const { decorators = "" } = addition;
  if (!decorators) requireNoContainer(file, host);
  const rewritesIn = (member: ts.Node): Rewrite[] => rewrites.filter(({ at }) => partOf(host, at) === member);
  const needy = host.members.filter(
    (member) => member !== own && (member === replaces || rewritesIn(member).length > 0),
  );
  const newField = fieldFor(file, host, addition);
  const isProperty = newField.form === "parameter";
  const isSetEarly = isProperty && !initializesFieldsFirst(file);
  const forced = [...(isSetEarly ? [] : fieldsReaching(project, host, needy)), ...(fills ? [fills] : [])];
  const moved = withFollowers(
    project,
    initializedFields(host).filter((field) => field !== replaces),
    forced,
  );
  const readers = needy.filter((member) => !moved.some((field) => field === member));

  const newReaders = readers.filter((member) => member !== replaces);
  if (newReaders.length > 0 && !replaces) {
    requireUnusedByBases(project, host, newReaders);
    requireConstructedInstances(project, host, newReaders);
  }
  for (const member of newReaders) readField(file, member, rewritesIn(member), newField.key);
  if (own) applyRewrites(file, rewritesIn(own), name);
  const assignments = moved.map((field) => {
    const edits = rewritesIn(field).flatMap((rewrite) => rewrite.edits(name));
    return moveInitializer(file, field, edits, movedType(file, field, addition));
  });

  const isDeclared = readers.length > 0 && !isProperty;
  const kept = replaces?.modifiers?.map((modifier) => `${modifier.getText()} `).join("") ?? "public ";
  const prefix = decorators + (replaces ? kept : readers.length > 0 && isProperty ? "private readonly " : "");
  const statements = [...(isDeclared ? [newField.assignment] : []), ...assignments];
  if (isDeclared && newField.isGetter) file.addMember(host, newField.declaration);
  else if (isDeclared) addEarlyMember(file, host, newField.declaration, "\n");
  for (const note of isDeclared ? notesOnField(draft, host, newField) : []) draft.note(note);
  if (own) {
    if (replaces) file.removeStatement(replaces);
    return extendConstructor(file, own, addition, prefix, statements);
  }
  const created = constructorText(file, host, addition, prefix, statements);
  if (replaces && host.members.filter(ts.isPropertyDeclaration).length === 1) return file.replace(replaces, created);
  if (replaces) file.removeStatement(replaces);
  addEarlyMember(file, host, created, "\n\n", replaces);
}

/** `keepCallers` or `updatedCallers` comes first, and refuses where there is no room for it. */
export function addParameter(draft: Draft, host: Host, addition: Addition): void {
  if (ts.isClassLike(host)) return addToClass(draft, host, addition);
  const file = draft.file(host);
  addToSignature(file, host, addition);
  applyRewrites(file, addition.rewrites, addition.name);
}
