// Only types change, so the emitted code stays the same, with three hazards:
// - Decorator metadata records a parameter's class, and frameworks inject by it (transforms/containers).
// - An import that is no longer needed may have loaded a module with effects (the draft keeps that load).
// - `export` on a new interface would turn a script into a module (interface-text.ts).
import { ts } from "ts-morph";
import { referencesTo } from "../../analysis/references";
import { placeOf, refuse, Unavailable } from "../../analysis/refusal";
import { describeTypes, isProvider } from "../../analysis/retyping/provider-types";
import { memberUsesOf } from "../../analysis/retyping/seam";
import { type Trace, trace } from "../../analysis/retyping/trace";
import { spanOf } from "../../analysis/syntax";
import { isInTemplate } from "../../analysis/templates";
import { keepInference } from "../../edit/interfaces/inference";
import { declarePublicInterface } from "../../edit/interfaces/public-interface";
import { writeSeams } from "../../edit/interfaces/write-seams";
import { shapeOption } from "../../edit/shapes/shapes";
import type { TypedProject } from "../../program/typed-project";
import { annotateCircular } from "../../transforms/circular-inference";
import { type Injection, injectionsIn, keepTokens, namedInjectionAt } from "../../transforms/containers/injection";
import { introduceToken } from "../../transforms/containers/token";
import { InputError } from "../../workspace/input-error";
import type { Action, PlanContext } from "../action";
import { meritOfInterface } from "./merit";
import { type Root, retypedRootOf, startAt } from "./roots";
import { type Receiver, targetAt } from "./target";

export const extractInterface: Action = {
  id: "extract-interface",
  title: "Extract receiver-side interface",
  kind: "refactor.extract.interface",
  summary: "Declares an interface of just the members that a value's uses need, and retypes the value with it.",
  options: [
    { name: "name", type: "identifier", description: "The interface's name. The default is derived from the use." },
    {
      name: "scope",
      type: "choice",
      choices: ["flow", "file"],
      default: "flow",
      description: "Retype this value (flow), or every declaration of its type in the file (file).",
    },
    { name: "file", type: "path", description: "Declare the interface in this file instead of the receiver's." },
    {
      name: "deep",
      type: "boolean",
      default: "false",
      description: "Give the objects that the members return narrow interfaces too.",
    },
    { name: "token", type: "identifier", description: "Inject by a new token of this name instead of by the class." },
    shapeOption,
  ],

  hasQuickPlan: true,

  offer({ node }) {
    const target = targetAt(node);
    if (!target?.name) return [];
    const title = ts.isClassDeclaration(target)
      ? `Extract interface of the public members of '${target.name.text}'`
      : `Extract receiver-side interface${ts.isMemberName(target.name) ? ` for '${target.name.text}'` : ""}`;
    return [{ title, span: spanOf(target.name) }];
  },

  merit({ snapshot, node }) {
    const target = targetAt(node);
    return target ? meritOfInterface(snapshot, target) : "pointless";
  },

  plan(context) {
    const target = targetAt(context.node);
    if (!target) throw new Unavailable("There is no parameter, field, variable or class name here.");
    if (!ts.isClassDeclaration(target)) return narrow(context, target);
    if (context.options.token)
      throw new InputError("The option `token` is for an injected parameter, not for a class.");
    const { file, name } = declarePublicInterface(context.draft, target, context.options);
    context.draft.introduce(file, name);
  },
};

function narrow(context: PlanContext, receiver: Receiver): void {
  const { project, draft, options } = context;
  const root = retypedRootOf(project, receiver, context.node);
  const traced = trace(project, (flow) => startAt(flow, root, options.scope === "file"), {
    deep: options.deep === "true",
    reach: context.isQuick ? "nearby" : "everything",
  });
  if (memberUsesOf(traced.root).length === 0) throw nothingUsed(project, receiver, root);
  const injections = traced.flow.seams.flatMap((seam) => injectionsIn(project, seam));
  keepInference(draft, traced.flow.seams);
  const writer = writeSeams(draft, traced, options);
  const own = options.token ? ownInjection(project, root, injections) : undefined;
  if (own && options.token) {
    const declared = project.checker.getTypeAtLocation(own.declaration).getNonNullableType();
    const [provider = declared] = project.checker.isArrayType(declared) ? root.providers : [];
    introduceToken(draft, own, options.token, writer.typeAt(traced.root, provider, own.declaration));
  }
  keepTokens(draft, injections, own);
  noteLimits(context, traced);
  if (context.isQuick) return;
  annotateCircular(draft);
}

function nothingUsed(project: TypedProject, receiver: Receiver, { providers }: Root): Error {
  const { checker } = project;
  const [name, provider] = [receiver.name.getText(), describeTypes(checker, providers)];
  if (isProvider(checker.getTypeAtLocation(receiver), providers)) {
    const cause = `No member of \`${name}\` is used, or only after a test for a class, so its interface would be empty.`;
    const symbol = checker.getSymbolAtLocation(receiver.name);
    const isShown = symbol && referencesTo(project, symbol).some(isInTemplate);
    return refuse(
      "nothing-used",
      receiver,
      cause,
      `${isShown ? "A template names it, so keep it as it is" : "Remove it"}, or type it as \`unknown\`.`,
    );
  }
  return refuse(
    "nothing-used",
    receiver,
    `\`${name}\` stays the container that it is, and no member is used of the \`${provider}\` in it, so that interface would be empty.`,
    `Extract the interface where a \`${provider}\` is used.`,
  );
}

/** The injection that fills the root: its own, or that of the parameter which is assigned to it. */
function ownInjection(project: TypedProject, { declaration, providers }: Root, all: readonly Injection[]): Injection {
  const provider = providers[0]?.getSymbol();
  const own =
    all.find((each) => each.declaration === declaration) ??
    (provider && namedInjectionAt(project, declaration, provider)) ??
    all.find(({ owner }) => owner === declaration.parent);
  if (own) return own;
  throw refuse(
    "not-injected",
    declaration,
    `\`${declaration.name.getText()}\` is not injected by its class through Nest, Angular, tsyringe or Inversify, so a token has no use.`,
    "Leave out `token`.",
  );
}

function noteLimits({ draft, snapshot }: PlanContext, { obstacles, flow }: Trace): void {
  const where = (node: ts.Node): string => {
    const { file, line } = placeOf(node);
    return `${snapshot.shown(file)}:${line}`;
  };
  for (const cast of flow.escapes)
    draft.note(`The interface lacks whatever is used behind the cast at ${where(cast)}.`);
  for (const [node, { message }] of obstacles) draft.note(`The type at ${where(node)} stays as it is. ${message}`);
}
