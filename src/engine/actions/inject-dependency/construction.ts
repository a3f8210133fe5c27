// `new X(…)`: the object is injected where it is made once, and otherwise a function that makes it.
import { ts } from "ts-morph";
import { expressionOf, isThis } from "../../analysis/effects/evaluation";
import { lastNameOf, type NamePath } from "../../analysis/name-paths";
import { referencesTo } from "../../analysis/references";
import { refuse } from "../../analysis/refusal";
import { symbolAt } from "../../analysis/symbols";
import { hasModifier, isAssignment, isWritten, outermost, type Call } from "../../analysis/syntax";
import { attachedEnd, attachedStart } from "../../edit/comments";
import { camelCase, pascalCase } from "../../edit/names/words";
import { signatureText } from "../../edit/speller/signature";
import type { TextEdit } from "../../edit/text-edit";
import { codeBefore } from "../../transforms/add-parameter/default-value";
import { fieldFormOf } from "../../transforms/add-parameter/field";
import { replacing, type Host, type Rewrite } from "../../transforms/add-parameter/host";
import { initializedFields } from "../../transforms/add-parameter/initializers";
import { byOverload, calleeEnd, callTypeOf, forwardingArrow } from "../../transforms/call-type/call-type";
import type { Idiom } from "../../transforms/injection/idiom";
import type { PlanContext } from "../action";
import type { Dependency } from "./dependency";
import type { StandIn } from "./stand-in";
import { narrowedType } from "./value-type";

/** The name of the field or variable that a new object is put into. */
function holderNameOf(node: Call): string | undefined {
  const { parent } = outermost(node);
  if (ts.isPropertyAccessExpression(parent)) return undefined;
  const target = isAssignment(parent) && ts.isPropertyAccessExpression(parent.left) ? parent.left : parent;
  const { name } = target as ts.NamedDeclaration;
  return name && ts.isMemberName(name) ? name.text.replace(/^[#_]+/, "") : undefined;
}

/** The mentions of a field or constant, if each can simply be given another name. */
function plainMentions({ project }: PlanContext, name: ts.Node): ts.Node[] | undefined {
  const symbol = symbolAt(project.checker, name);
  const mentions = (symbol ? referencesTo(project, symbol) : []).map(expressionOf);
  const isPlain = (node: ts.Node): boolean =>
    ts.isVariableDeclaration(name.parent)
      ? !isWritten(node)
      : ts.isPropertyAccessExpression(node) && isThis(node.expression);
  return mentions.every(isPlain) ? mentions : undefined;
}

/** The result of a construction or call that may run first and once. */
export function objectFor(context: PlanContext, { host, path }: Dependency, node: Call): StandIn {
  const { draft, project, options } = context;
  const file = draft.file(host);
  const made = project.checker.getTypeAtLocation(node);
  const { parent } = node;
  const field = ts.isClassLike(host) ? initializedFields(host).find((each) => each === parent) : undefined;
  const isLoneVariable =
    ts.isVariableDeclaration(parent) &&
    ts.isIdentifier(parent.name) &&
    ts.isVariableDeclarationList(parent.parent) &&
    parent.parent.declarations.length === 1 &&
    !(parent.parent.flags & ts.NodeFlags.Using);
  const holder = field ?? (isLoneVariable ? parent : undefined);
  // An interface that the author chose for it is the seam already.
  const written = holder?.type && project.checker.getTypeFromTypeNode(holder.type);
  const isOwnInterface = made
    .getSymbol()
    ?.declarations?.every((each) => ts.isInterfaceDeclaration(each) && project.isOwn(each));
  const isChosen = !options.interface && (isOwnInterface || (written && written.symbol !== made.symbol));
  const narrowed = isChosen
    ? undefined
    : narrowedType(draft, {
        type: made,
        expressions: [node],
        user: host,
        name: options.interface,
        shape: options.shape,
      });
  const type = narrowed ?? (holder?.type ? holder.type.getText() : file.speller(host).type(made));
  const narrows = narrowed ? { from: made, to: narrowed } : undefined;
  const mentions = holder && plainMentions(context, holder.name);
  const isReplaceable = holder !== undefined && mentions !== undefined && !(holder.type && narrowed);
  return {
    type,
    names: [
      holderNameOf(node) ?? [],
      node.getText() === "new Date()" ? "now" : [],
      camelCase(lastNameOf(path).getText()),
    ].flat(),
    source: node,
    real: (source) => source,
    isShared: false,
    leaving: holder && !field && isReplaceable ? [holder.name, ...mentions] : [],
    needsField: false,
    place(name) {
      if (!field) {
        if (!isReplaceable) return { rewrites: [replacing(node)] };
        file.removeStatement(holder.parent.parent);
        return { rewrites: mentions.map((mention) => replacing(mention)) };
      }
      const isRenamed = name !== field.name.getText();
      const isBare =
        attachedStart(field) === field.getStart() && attachedEnd(field) === field.end && !ts.getDecorators(field);
      const canRename =
        isReplaceable &&
        hasModifier(field, ts.SyntaxKind.PrivateKeyword) &&
        !field.parent.members.some((each) => each.name?.getText() === name);
      const isProperty =
        isBare &&
        ts.isIdentifier(field.name) &&
        !field.questionToken &&
        !hasModifier(field, ts.SyntaxKind.AccessorKeyword) &&
        !(field.type && narrowed);
      if (!isProperty || fieldFormOf(file, field.parent) !== "parameter" || (isRenamed && !canRename)) {
        return { rewrites: [replacing(node)], fills: field, narrows };
      }
      return {
        rewrites: isRenamed ? (mentions ?? []).map((mention) => replacing(mention)) : [],
        replaces: field,
        narrows,
      };
    },
  };
}

function factoryFor(
  context: PlanContext,
  { host, path }: Dependency,
  node: ts.NewExpression,
  all: readonly ts.NewExpression[],
): StandIn {
  const { draft, project, options } = context;
  const file = draft.file(host);
  const overloads = project.checker.getTypeAtLocation(path).getConstructSignatures();
  const [declared, calls] =
    [...(byOverload(project.checker, overloads, all) ?? [])].find(([, own]) => own.includes(node)) ?? [];
  if (!declared || !calls) {
    const cause = `The compiler knows no constructor for \`${path.getText()}\` that fits this call, so there is no type to give the parameter.`;
    throw refuse("untyped", node, cause, "Fix its import or its arguments first.");
  }
  if (calls.length < all.length) draft.note(`A \`new ${path.getText()}\` that uses another overload stays as it is.`);
  const callType = callTypeOf(file, file.speller(host), declared, calls, undefined);
  const narrowed = narrowedType(draft, {
    type: callType.result,
    expressions: calls,
    user: host,
    name: options.interface,
    shape: options.shape,
  });
  const rewrite = (call: Call): Rewrite => ({
    at: call,
    edits: (value): TextEdit[] => [
      { start: call.getStart(), end: calleeEnd(call, callType), text: value },
      ...(call.arguments ? [] : [{ start: call.end, end: call.end, text: "()" }]),
    ],
  });
  const className = pascalCase(lastNameOf(path).getText());
  const isNow = className === "Date" && calls.every((call) => !call.arguments?.length);
  return {
    type: signatureText({ ...callType.spelled, returns: narrowed ?? callType.spelled.returns }, " => "),
    names: isNow ? ["now", "currentDate", "getCurrentDate"] : [`create${className}`, `new${className}`],
    source: path,
    real: (source) => forwardingArrow(callType, `new ${source}`),
    isShared: true,
    isLazy: true,
    leaving: calls.map((call) => call.expression),
    needsField: true,
    place: () => ({
      rewrites: calls.map(rewrite),
      narrows: narrowed ? { from: callType.result, to: narrowed } : undefined,
    }),
  };
}

/** Whether two constructions make different collaborators, as those of two fields do. */
function areDistinct(host: Host, one: ts.NewExpression, other: ts.NewExpression): boolean {
  const [first, second] = [holderNameOf(one), holderNameOf(other)];
  return codeBefore(host, other) !== undefined && first !== undefined && second !== undefined && first !== second;
}

export function constructionStandIn(
  context: PlanContext,
  dependency: Dependency,
  node: ts.NewExpression,
  mentions: readonly NamePath[],
  idiom: Idiom,
): StandIn {
  const { host } = dependency;
  const all = mentions.flatMap((mention) => {
    const { parent } = mention;
    return ts.isNewExpression(parent) && parent.expression === mention ? [parent] : [];
  });
  const isAlone = all.every((other) => other === node || areDistinct(host, node, other));
  return isAlone && idiom.takesResult(node)
    ? objectFor(context, dependency, node)
    : factoryFor(context, dependency, node, all);
}
