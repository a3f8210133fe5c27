// The field that keeps a new parameter, in the plainest form that the code around its objects does not notice.
import { StructureKind, Scope, ts } from "ts-morph";
import { lastingAnswers } from "../../analysis/lasting";
import { constructorIn } from "../../analysis/syntax";
import { exposureOf, type Exposure } from "../../analysis/uses/exposure";
import type { Draft } from "../../edit/draft";
import type { FileDraft } from "../../edit/file-draft";
import { print } from "../../edit/writer";
import { optionsToWrite } from "../../program/holders";
import { isJavaScript } from "../../workspace/paths";
import { injectingIn } from "../containers/frameworks";
import type { NewParameter } from "./signature";

/**
 * - `parameter`: `constructor(private readonly name: T)`.
 * - `plain`: the same field, declared in the class.
 * - `private`: `#name`. Nothing can list it, but it cannot be read through a proxy.
 * - `unlisted`: a property that is not enumerable, which JSON, spreads and proxies do not notice.
 */
export type FieldForm = "parameter" | "plain" | "private" | "unlisted";

export interface Field {
  readonly form: FieldForm;
  /** What follows `this.` */
  readonly key: string;
  readonly declaration: string;
  /** The constructor's statement that sets it from the parameter. */
  readonly assignment: string;
  /** The declaration is a getter of the default value, which the object's own property hides. */
  readonly isGetter?: boolean;
}

const exposures = lastingAnswers<Exposure>();

function exposureIn({ project }: FileDraft, host: ts.ClassLikeDeclaration): Exposure {
  return exposures(project, host, () => exposureOf(project, host, injectingIn(project)));
}

export function fieldFormOf(file: FileDraft, host: ts.ClassLikeDeclaration): FieldForm {
  const { target = ts.ScriptTarget.Latest, erasableSyntaxOnly } = optionsToWrite(file.project.snapshot, file.path);
  const { enumerable, own, unseen } = exposureIn(file, host);
  if (unseen) return "unlisted";
  const isUsual = isJavaScript(file.path) || host.members.some(({ name }) => name && ts.isPrivateIdentifier(name));
  if (target >= ts.ScriptTarget.ES2015 && (enumerable || own || isUsual)) return "private";
  if (enumerable || own) return "unlisted";
  return erasableSyntaxOnly || isJavaScript(file.path) ? "plain" : "parameter";
}

export function fieldFor(file: FileDraft, host: ts.ClassLikeDeclaration, parameter: NewParameter): Field {
  const { name, type, fallback } = parameter;
  const form = fieldFormOf(file, host);
  const key = form === "private" ? `#${name}` : name;
  const isTyped = !isJavaScript(file.path);
  const scope = form === "private" || !isTyped ? undefined : Scope.Private;
  const typed = isTyped ? { type, scope, isReadonly: true, hasDeclareKeyword: form === "unlisted" } : {};
  const declaration = print({ kind: StructureKind.Property, name: key, ...typed });
  const assignment = `this.${key} = ${name};`;
  if (form !== "unlisted") return { form, key, declaration, assignment };
  // Unseen code may wrap the value through a proxy, or define the property again to observe it.
  const define = (attributes: string): string => `Object.defineProperty(this, "${name}", { ${attributes} });`;
  const hidden = define(`value: ${name}, writable: true, configurable: true`);
  if (fallback !== undefined && exposureIn(file, host).unseen) {
    const getter = print({
      kind: StructureKind.GetAccessor,
      docs: ["For a clone, which lacks the constructor's value."],
      name,
      scope,
      returnType: isTyped ? type : undefined,
      statements: [`return ${fallback};`],
    });
    return { form, key, declaration: getter, assignment: hidden, isGetter: true };
  }
  // JavaScript takes the type from an assignment.
  return { form, key, declaration, assignment: isTyped ? hidden : `${assignment}\n${define("enumerable: false")}` };
}

/** Whether a member is the getter that gives a clone the default value of a constructor's parameter. */
export function isCloneDefault(member: ts.Node): boolean {
  if (!ts.isGetAccessor(member) || !ts.isClassLike(member.parent)) return false;
  const parameters = constructorIn(member.parent)?.parameters ?? [];
  return parameters.some(({ name, initializer }) => initializer && name.getText() === member.name.getText());
}

/** Why the field is not an ordinary one, and who could notice it all the same. */
export function notesOnField(draft: Draft, host: ts.ClassLikeDeclaration, { form, key, isGetter }: Field): string[] {
  if (form !== "unlisted") return [];
  const { own, unseen } = exposureIn(draft.file(host), host);
  const listed =
    own &&
    `${draft.lineOf(own)} lists all keys of the object, and now finds \`${key}\` among them. A \`#field\` would not be listed, but might not work here.`;
  const lost = isGetter
    ? ""
    : ` If that code clones it with its methods, the clone lacks \`${key}\`; with \`callers=keep\` it gets the default.`;
  const hidden =
    unseen &&
    `${draft.lineOf(unseen)} hands the object to code that cannot be followed, so \`${key}\` is not enumerable.${lost}`;
  return [listed, hidden].filter((note) => typeof note === "string");
}
