// Writes each class's method from its branch.
import { ts } from "ts-morph";
import { ancestorsOf, classOfType } from "../../analysis/class-family";
import { outerTypeParametersIn } from "../../analysis/region/inputs";
import { symbolAt } from "../../analysis/symbols";
import { hasName, typeParametersOf } from "../../edit/speller/type-text";
import { methodDeclaration, print, signatureParts } from "../../edit/writer";
import { optionsToWrite } from "../../program/holders";
import { valueEdit } from "../../transforms/extract-function/body";
import { requiredParameter } from "../../transforms/extract-function/extract-function";
import { isJavaScript } from "../../workspace/paths";
import type { Heir } from "./dispatch";
import { signatureOf, typeNamesIn, typesIn, type NewMethod } from "./signature";
import { subjectsIn } from "./subject";

/** The subject, with a cast around it that only says what the method's class says too. */
function withNeedlessCast({ project }: NewMethod, subject: ts.Node, { declaration }: Heir): ts.Node {
  const cast = subject.parent;
  if (ts.isNonNullExpression(cast)) return cast;
  const target = ts.isAssertionExpression(cast)
    ? classOfType(project.checker.getTypeFromTypeNode(cast.type))
    : undefined;
  if (!target || ![declaration, ...ancestorsOf(project.checker, declaration)].includes(target)) return subject;
  return ts.isParenthesizedExpression(cast.parent) ? cast.parent : cast;
}

/** Adds the method to a class. `comments` open its body. */
export function addMethod(method: NewMethod, heir: Heir, comments: readonly string[]): void {
  const { draft, project, control, extracted, name } = method;
  const { declaration, branch, overrides } = heir;
  const file = draft.file(declaration);
  const body = branch && control.bodies.get(branch);
  const names = typeNamesIn(method, declaration);
  const types = typesIn(method, file, names);
  const signature = signatureOf(method, types, names, body?.code);
  if (!body) return file.addMember(declaration, print({ ...methodDeclaration(name, signature, []), isAbstract: true }));

  const isTyped = !isJavaScript(file.path);
  const used = extracted.passed.map((input) => extracted.uses(body, input));
  // Linters object to a last parameter that is not used, whatever its name.
  const parameters = signature.parameters
    .slice(0, used.lastIndexOf(true) + 1)
    .map((each, index) => requiredParameter((used[index] ? "" : "_") + each.name, isTyped ? each.type : ""));
  const edits = [
    ...subjectsIn(method, body.code).map((subject) => valueEdit(withNeedlessCast(method, subject, heir), "this")),
    ...outerTypeParametersIn(project.checker, { region: body.code, inputs: [] }).map((mention) => {
      const symbol = symbolAt(project.checker, mention);
      return valueEdit(mention, (symbol && names.get(symbol)) ?? mention.getText());
    }),
  ];
  const statements = [...comments, ...extracted.statements(file, body, isTyped ? types : undefined, edits)];
  const isShorter = parameters.length < signature.parameters.length;
  const typed = [...parameters.map(({ type }) => type), signature.returns, ...statements].join("\n");
  const isGeneric =
    !isShorter || typeParametersOf([signature.typeParameters]).some((each) => hasName(typed, each.name));
  const own = {
    ...signature,
    parameters,
    typeParameters: isTyped && isGeneric ? signature.typeParameters : "",
    returns: isTyped ? signature.returns : "",
  };
  const isOverride = overrides && (overrides.branch || optionsToWrite(project.snapshot, file.path).noImplicitOverride);
  const modifiers = {
    hasOverrideKeyword: isTyped && Boolean(isOverride),
    isAsync: control.suspension === "await",
    isGenerator: control.suspension === "yield",
  };
  // Callers and subclasses still see all of the parameters.
  const { hasOverrideKeyword } = modifiers;
  const overloads =
    isTyped && isShorter
      ? [{ ...signatureParts(signature), hasOverrideKeyword, isAsync: false, isGenerator: false }]
      : [];
  file.addMember(declaration, print({ ...methodDeclaration(name, own, statements), ...modifiers, overloads }));
}
