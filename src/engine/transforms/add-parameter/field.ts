// The field that keeps a new parameter, in the plainest form that the code around its objects does not notice.
import { StructureKind, Scope, ts } from "ts-morph";
import { placeOf } from "../../analysis/refusal";
import { exposureOf, type Exposure } from "../../analysis/uses/exposure";
import type { FileDraft } from "../../edit/file-draft";
import { print } from "../../edit/writer";
import { optionsToWrite } from "../../program/holders";
import { cached } from "../../workspace/cached";
import { isJavaScript } from "../../workspace/paths";
import { injectingIn } from "../containers/frameworks";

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
}

const exposures = new WeakMap<FileDraft, Map<ts.Node, Exposure>>();

function exposureIn(file: FileDraft, host: ts.ClassLikeDeclaration): Exposure {
  const { project } = file;
  const known = cached(exposures, file, () => new Map());
  return cached(known, host, () => exposureOf(project, host, injectingIn(project)));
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

export function fieldFor(file: FileDraft, host: ts.ClassLikeDeclaration, name: string, type: string): Field {
  const form = fieldFormOf(file, host);
  const key = form === "private" ? `#${name}` : name;
  const isTyped = !isJavaScript(file.path);
  const scope = form === "private" ? undefined : Scope.Private;
  const typed = isTyped ? { type, scope, isReadonly: true, hasDeclareKeyword: form === "unlisted" } : {};
  const declaration = print({ kind: StructureKind.Property, name: key, ...typed });
  const assignment = `this.${key} = ${name};`;
  if (form !== "unlisted") return { form, key, declaration, assignment };
  // A proxy may wrap the value of a property only if that is writable. JavaScript takes the type from an assignment.
  const define = (attributes: string): string => `Object.defineProperty(this, "${name}", { ${attributes} });`;
  const hidden = isTyped ? define(`value: ${name}, writable: true`) : `${assignment}\n${define("enumerable: false")}`;
  return { form, key, declaration, assignment: hidden };
}

/** What to tell the user where no form of the field goes unnoticed. */
export function noteOnField(file: FileDraft, host: ts.ClassLikeDeclaration, { form, key }: Field): string | undefined {
  const { own } = exposureIn(file, host);
  if (!own || form !== "unlisted") return undefined;
  const { file: path, line } = placeOf(own);
  return `${file.project.snapshot.shown(path)}:${line} lists all keys of the object, and now finds \`${key}\` among them. A \`#field\` would not be listed, but might not work here.`;
}
