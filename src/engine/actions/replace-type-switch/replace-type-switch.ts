// Moves each branch of a test for a class into a method of that class.
//
//   if (shape instanceof Circle) return Math.PI * shape.radius ** 2; else return shape.side ** 2;
//   // becomes
//   return shape.area();
//
// Hazards:
// - `instanceof` takes the first test that passes, where a call takes the nearest method. So each class is asked which
//   branch it takes (dispatch.ts).
// - A `case` can fall through. The method then has all the code that it ran (chain.ts).
// - A branch can jump, wait or yield for the function around it. The call does that in its place, or the edit is refused.
// - A parameter is a copy of a variable, and `this` is one of the subject. Neither may change while a branch runs,
//   except for one variable that comes back as the result.
// - A value from JSON, a cast or `catch` may lack the method, so the fallback stays for it (guard.ts).
// - Code may set or ask for a member of the method's name that no class declares.
// - Importing what a branch uses into its class's file can close a cycle. Such a value is passed instead (inputs.ts).
import { ts } from "ts-morph";
import { holderOfMember } from "../../analysis/class-family";
import { placeOf, refuse, Unavailable } from "../../analysis/refusal";
import { codeOfRuns, controlOf, type Control } from "../../analysis/region/control";
import { outputOf } from "../../analysis/region/outputs";
import { watchMembers } from "../../analysis/uses/new-member";
import { methodNameFor } from "../../edit/names/function-names";
import { freeName } from "../../edit/names/words";
import { ExtractedAlternatives } from "../../transforms/extract-function/alternatives";
import type { Action, PlanContext } from "../action";
import { replaceChain } from "./call";
import { chainAt, type Branch, type TypeSwitch } from "./chain";
import { looseComments } from "./comments";
import { declareMethodInInterface } from "./common-interface";
import { dispatchOf, type Dispatch } from "./dispatch";
import { instanceTest, lookalikeOrigin } from "./guard";
import { movedBranches } from "./inputs";
import { meritOfChain } from "./merit";
import { addMethod } from "./methods";
import { refusalOf } from "./refusals";
import type { NewMethod } from "./signature";
import type { SwitchSite } from "./subject";

export const replaceTypeSwitch: Action = {
  id: "replace-type-switch",
  title: "Replace type switch",
  kind: "refactor.rewrite.typeSwitch",
  summary: "Moves each branch of an `instanceof` chain, or of a `switch` on a tag, into a method of its class.",
  options: [
    { name: "name", type: "identifier", description: "The method's name." },
    { name: "interface", type: "identifier", description: "The name of the interface that the classes implement." },
  ],

  offer({ node }) {
    const chain = chainAt(node);
    if (!chain) return [];
    const span = { start: chain.nodes[0].getStart(), end: (chain.nodes.at(-1) ?? chain.subject).end };
    return [{ title: `Replace type switch on '${chain.subject.getText()}' with a method`, span }];
  },

  merit({ snapshot, node }) {
    const chain = chainAt(node);
    return chain ? meritOfChain(snapshot, chain) : "pointless";
  },

  plan(context) {
    const { project, draft, options } = context;
    const chain = chainAt(context.node, project.checker);
    if (!chain) throw new Unavailable("There is no `instanceof` chain or `switch` on a tag here.");
    const fallback = chain.fallback ?? { tests: [], head: chain.nodes[0], runs: [] };
    const dispatch = dispatchOf(project, chain, fallback);
    const taken = dispatch.heirs.flatMap(({ branch }) => branch ?? []);
    requireChoice(chain, dispatch, taken);
    const origin = lookalikeOrigin(project, chain, dispatch);
    const keepsFallback = dispatch.isNullable || origin !== undefined;
    const control = controlOf(project.checker, chain.nodes, [
      ...new Set([...taken, ...(keepsFallback ? [fallback] : [])]),
    ]);
    if ("why" in control) throw refusalOf(control);
    const heirs = dispatch.heirs.flatMap((heir) => {
      const body = heir.branch && control.bodies.get(heir.branch);
      return body ? [[heir, body] as const] : [];
    });
    const scope: SwitchSite = { project, chain, heirs, replaced: control.replaced };
    const moved = movedBranches(scope);
    const output = outputOf(project, control, moved.inputs);
    if (output && "why" in output) throw refusalOf(output);
    const extracted = new ExtractedAlternatives(draft, moved, control, output);
    const name = methodName(
      context,
      chain,
      dispatch,
      output?.operator === "=" ? extracted.nameOf(output.input) : undefined,
    );
    const method: NewMethod = { ...scope, draft, name, control, extracted };

    const comments = looseComments(method);
    const written = new Set(heirs.map(([, body]) => body));
    declareMethodInInterface(method, dispatch, options.interface, !origin);
    for (const heir of dispatch.heirs) {
      const body = heir.branch && control.bodies.get(heir.branch);
      addMethod(method, heir, (body && comments.get(body)) ?? []);
    }
    const staying = [...comments].flatMap(([body, texts]) => (body && written.has(body) ? [] : texts));
    const kept = keepsFallback ? control.bodies.get(fallback) : undefined;
    const test = kept && origin && instanceTest(method, dispatch, kept, origin);
    replaceChain(method, kept && { fallback: kept, test }, staying);
    if (origin)
      draft.note(
        `Nothing checks the value from ${draft.lineOf(origin)}, so what passes no test is still handled at the call.`,
      );
    if (heirs[0]) draft.introduce(draft.file(heirs[0][0].declaration), name);
    addNotes(context, chain, control);
  },
};

/** A lone test whose `else` the types rule out guards against callers that they do not bind, and chooses nothing. */
function requireChoice(
  { branches, fallback, subject }: TypeSwitch,
  dispatch: Dispatch,
  taken: readonly Branch[],
): void {
  if (branches.length > 1 || !fallback || dispatch.isNullable || taken.includes(fallback)) return;
  if (codeOfRuns(fallback.runs).every(ts.isThrowStatement)) return;
  const cause = `By its type, \`${subject.getText()}\` always passes this one test, so the other branch would have no class to go to and would be lost.`;
  throw refuse(
    "no-choice",
    fallback.head,
    cause,
    "Add the types that this branch handles to the declaration, or remove it.",
  );
}

function methodName(
  { project, options, draft }: PlanContext,
  chain: TypeSwitch,
  { heirs, interfaces }: Dispatch,
  result: string | undefined,
): string {
  const roots = heirs.filter(({ overrides }) => !overrides).map(({ declaration }) => declaration);
  const { open, rivalOf } = watchMembers(project, roots);
  if (open) draft.note(`${draft.lineOf(open)} takes keys from data. One with the new method's name would now meet it.`);
  const holderOf = (name: string): ts.Node | undefined =>
    [
      ...heirs.map(({ declaration }) => holderOfMember(project, declaration, name)),
      ...interfaces.map((each) => project.checker.getTypeAtLocation(each).getProperty(name)?.declarations?.[0]),
    ].find((holder) => holder !== undefined) ?? rivalOf(name);
  // An object with a `then` or a `toJSON` is treated differently by the language itself.
  const isSpecial = (name: string): boolean => /^(then|toJSON|toString|valueOf|constructor)$/.test(name);
  if (!options.name)
    return freeName(
      methodNameFor(chain.subject, chain.subject, result) || "handle",
      (name) => isSpecial(name) || holderOf(name) !== undefined,
    );
  const holder = holderOf(options.name);
  if (!holder && !isSpecial(options.name)) return options.name;
  const cause = holder
    ? `The name \`${options.name}\` is taken by a member, or by a key that the objects get or are asked for.`
    : `The language calls a method named \`${options.name}\` by itself.`;
  throw refuse("name-taken", holder && project.isOwn(holder) ? holder : chain.subject, cause, "Choose another name.");
}

function addNotes({ draft, snapshot }: PlanContext, chain: TypeSwitch, control: Control<Branch>): void {
  const kept = [...control.bodies.values()].flatMap(({ code }) => code);
  const isDropped = (branch: Branch): boolean =>
    !control.bodies.has(branch) &&
    codeOfRuns(branch.runs).some((node) => !kept.includes(node) && !ts.isBreakStatement(node));
  const dropped = [
    ...[...chain.branches, ...(chain.fallback ? [chain.fallback] : [])].filter(isDropped).map(({ head }) => head),
    ...control.absorbed.filter((node) => !kept.includes(node)).slice(0, 1),
  ];
  for (const { file, line } of dropped.map(placeOf)) {
    draft.note(`No class reaches the code at ${snapshot.shown(file)}:${line}, so it is gone.`);
  }
}
