// Writes each class's method from its branch.
import { ts } from "ts-morph";
import { ancestorsOf, classOfType } from "../../analysis/class-family";
import { isWithin } from "../../analysis/region/region";
import { symbolAt } from "../../analysis/symbols";
import { isAssignment, spanOf } from "../../analysis/syntax";
import { exportingTo } from "../../edit/exporting";
import type { FileDraft } from "../../edit/file-draft";
import { relocate } from "../../edit/relocate";
import { signatureText } from "../../edit/speller/signature";
import { block, type TextEdit } from "../../edit/text-edit";
import { optionsAt } from "../../program/options";
import { isJavaScript } from "../../workspace/paths";
import { replacing } from "../../transforms/add-parameter/host";
import { spanOfPiece } from "./comments";
import type { Body } from "./control";
import type { Heir } from "./dispatch";
import {
  inputType,
  outerTypeParametersIn,
  signatureOf,
  spellerFor,
  typeNamesIn,
  type Method,
  type TypeNames,
} from "./signature";
import { subjectsIn } from "./subject";

/** The subject, with a cast around it that only says what the method's class says too. */
function withNeedlessCast({ project }: Method, subject: ts.Node, { declaration }: Heir): ts.Node {
  const cast = subject.parent;
  if (ts.isNonNullExpression(cast)) return cast;
  const target = ts.isAssertionExpression(cast)
    ? classOfType(project.checker.getTypeFromTypeNode(cast.type))
    : undefined;
  if (!target || ![declaration, ...ancestorsOf(project.checker, declaration)].includes(target)) return subject;
  return ts.isParenthesizedExpression(cast.parent) ? cast.parent : cast;
}

function editsIn(method: Method, heir: Heir, { code, exits }: Body, names: TypeNames): TextEdit[] {
  const { project, inputs, output, control } = method;
  const finals = output?.finals ?? [];
  const result = output ? ` ${output.input.name}` : control.returned.length > 0 ? " undefined" : "";
  return [
    ...subjectsIn(method, code).flatMap((subject) => replacing(withNeedlessCast(method, subject, heir)).edits("this")),
    ...inputs.flatMap(({ name, mentions }) =>
      mentions
        .filter((mention) => !(isAssignment(mention.parent) && finals.includes(mention.parent)))
        // An edit that changes nothing still keeps the name from being imported.
        .flatMap((mention) =>
          mention.getText() === name ? [{ ...spanOf(mention), text: name }] : replacing(mention).edits(name),
        ),
    ),
    ...outerTypeParametersIn(method, code).flatMap((name) => {
      const symbol = symbolAt(project.checker, name);
      return replacing(name).edits((symbol && names.get(symbol)) ?? name.text);
    }),
    ...finals.map(({ left, right }) => ({ start: left.getStart(), end: right.getStart(), text: "return " })),
    ...exits.map((jump) => ({ ...spanOf(jump), text: `return${result};` })),
  ];
}

function linesOf(method: Method, file: FileDraft, heir: Heir, body: Body, names: TypeNames): string[] {
  const { draft, output, control } = method;
  const edits = editsIn(method, heir, body, names);
  const lines = body.pieces.flatMap((piece) => {
    const span = spanOfPiece(piece);
    return span ? [relocate(file, piece.owner, edits, { span, rename: exportingTo(draft, file) })] : [];
  });
  if (control.ending === "value") return [`return ${lines.join("")};`];
  if (!body.completes || output?.finals) return lines;
  return [
    ...lines,
    ...(output ? [`return ${output.input.name};`] : control.returned.length > 0 ? ["return undefined;"] : []),
  ];
}

/** Adds the method to a class. `comments` open its body. */
export function addMethod(method: Method, heir: Heir, comments: readonly string[]): void {
  const { draft, project, control, inputs, parameters, output } = method;
  const { declaration, branch, overrides } = heir;
  const file = draft.file(declaration);
  const body = branch && control.bodies.get(branch);
  const names = typeNamesIn(method, declaration);
  const speller = spellerFor(method, file, names);
  const signature = signatureOf(method, speller, body?.code);
  if (!body) return file.addMember(declaration, `abstract ${method.name}${signatureText(signature)};`);

  const used = inputs.filter(
    (input) =>
      input.mentions.some((mention) => isWithin(mention, body.code)) || (input === output?.input && body.completes),
  );
  const own = signature.parameters.map((each) =>
    used.some(({ name }) => name === each.name) ? each : { ...each, name: `_${each.name}` },
  );
  const isTyped = !isJavaScript(file.path);
  const locals = used
    .filter((input) => !parameters.includes(input) && !(input === output?.input && output.finals))
    .map((input) => `let ${input.name}${isTyped ? `: ${inputType(method, speller, input)}` : ""};`);
  const isOverride =
    isTyped && overrides && (overrides.branch || optionsAt(project.snapshot, file.path).noImplicitOverride);
  const modifiers =
    (isOverride ? "override " : "") + { await: "async ", yield: "*", none: "" }[control.suspension ?? "none"];
  const head = isTyped
    ? signatureText({ ...signature, parameters: own })
    : `(${own.map(({ name }) => name).join(", ")})`;
  const lines = [...comments, ...locals, ...linesOf(method, file, heir, body, names)];
  file.addMember(declaration, block(modifiers + method.name + head, lines));
}
