// Hazards:
// - `instanceof` takes the first test that passes, where a call takes the nearest method (dispatch.ts).
// - A `case` can fall through (chain.ts), and a branch can jump, wait or yield for its function (control.ts).
// - A parameter is a copy of a variable, and `this` one of the subject (inputs.ts, outputs.ts).
// - What a branch uses may not be importable into its class's file without a cycle (importing.ts).
import { ts } from "ts-morph";
import { holderOfMember } from "../../analysis/class-family";
import { runnerOf } from "../../analysis/effects/evaluation";
import { placeOf, refuse, Unavailable } from "../../analysis/refusal";
import { camelCase, freeName, wordsOf } from "../../edit/names/words";
import type { Action, PlanContext } from "../action";
import { replaceChain } from "./call";
import { chainAt, type Branch, type Chain } from "./chain";
import { looseComments } from "./comments";
import { declareCommonInterface } from "./common-interface";
import { codeOf, controlOf, type Control } from "./control";
import { dispatchOf, type Dispatch } from "./dispatch";
import { inputsOf } from "./inputs";
import { addMethod } from "./methods";
import { isUnset, outputOf, type Output } from "./outputs";
import type { Method } from "./signature";
import type { Scope } from "./subject";
import { meritOfChain } from "./merit";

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
    const fallback = chain.fallback ?? { tests: [], head: chain.nodes[0], pieces: [] };
    const dispatch = dispatchOf(project, chain, fallback);
    const taken = dispatch.heirs.flatMap(({ branch }) => branch ?? []);
    requireChoice(chain, dispatch, taken);
    const control = controlOf(project.checker, chain, [
      ...new Set([...taken, ...(dispatch.isNullable ? [fallback] : [])]),
    ]);
    const heirs = dispatch.heirs.flatMap((heir) => {
      const body = heir.branch && control.bodies.get(heir.branch);
      return body ? [[heir, body] as const] : [];
    });
    const scope: Scope = { project, chain, heirs, replaced: [...chain.nodes, ...control.absorbed] };
    const inputs = inputsOf(scope);
    const output = outputOf(scope, control, inputs);
    const parameters = inputs.filter((input) => !(input === output?.input && output.finals) && !isUnset(scope, input));
    const name = methodName(context, chain, dispatch, output);
    const method: Method = { ...scope, draft, name, control, inputs, parameters, output };

    const comments = looseComments(method);
    const written = new Set(heirs.map(([, body]) => body));
    declareCommonInterface(method, dispatch, options.interface);
    for (const heir of dispatch.heirs) {
      const body = heir.branch && control.bodies.get(heir.branch);
      addMethod(method, heir, (body && comments.get(body)) ?? []);
    }
    const staying = [...comments].flatMap(([body, texts]) => (body && written.has(body) ? [] : texts));
    replaceChain(method, dispatch.isNullable ? control.bodies.get(fallback) : undefined, staying);
    if (heirs[0]) draft.introduce(draft.file(heirs[0][0].declaration), name);
    addNotes(context, chain, control);
  },
};

/** A lone test whose `else` the types rule out guards against callers that they do not bind, and chooses nothing. */
function requireChoice({ branches, fallback, subject }: Chain, dispatch: Dispatch, taken: readonly Branch[]): void {
  if (branches.length > 1 || !fallback || dispatch.isNullable || taken.includes(fallback)) return;
  if (codeOf(fallback.pieces).every(ts.isThrowStatement)) return;
  const cause = `By its type, \`${subject.getText()}\` always passes this one test, so the other branch would have no class to go to and would be lost.`;
  throw refuse(
    "no-choice",
    fallback.head,
    cause,
    "Add the types that this branch handles to the declaration, or remove it.",
  );
}

/** The variable that the branches set, or else their function's name without the words that name its subject. */
function derivedName(chain: Chain, output: Output | undefined): string {
  const named = ts.findAncestor(
    ts.isExpression(chain.nodes[0]) ? chain.subject : runnerOf(chain.subject),
    (node) => (ts.isFunctionLike(node) || ts.isVariableDeclaration(node)) && node.name !== undefined,
  );
  const { name } = (named ?? {}) as Partial<ts.NamedDeclaration>;
  const subject = wordsOf(chain.subject.getText()).map((word) => word.toLowerCase());
  const isFiller = (word: string): boolean =>
    ["for", "of", "all", ...subject].includes(word.toLowerCase().replace(/s$/, ""));
  const words = wordsOf(output?.operator === "=" ? output.input.name : (name?.getText() ?? "")).filter(
    (word) => !isFiller(word),
  );
  return camelCase(words.join("-")) || "handle";
}

function methodName(
  { project, options }: PlanContext,
  chain: Chain,
  { heirs, interfaces }: Dispatch,
  output: Output | undefined,
): string {
  const holderOf = (name: string): ts.Node | undefined =>
    [
      ...heirs.map(({ declaration }) => holderOfMember(project, declaration, name)),
      ...interfaces.map((each) => project.checker.getTypeAtLocation(each).getProperty(name)?.declarations?.[0]),
    ].find((holder) => holder !== undefined);
  // An object with a `then` or a `toJSON` is treated differently by the language itself.
  const isSpecial = (name: string): boolean => /^(then|toJSON|toString|valueOf|constructor)$/.test(name);
  if (!options.name)
    return freeName(derivedName(chain, output), (name) => isSpecial(name) || holderOf(name) !== undefined);
  const holder = holderOf(options.name);
  if (!holder && !isSpecial(options.name)) return options.name;
  const cause = holder
    ? `The name \`${options.name}\` is taken by a member.`
    : `The language calls a method named \`${options.name}\` by itself.`;
  throw refuse("name-taken", holder && project.isOwn(holder) ? holder : chain.subject, cause, "Choose another name.");
}

function addNotes({ draft, snapshot }: PlanContext, chain: Chain, control: Control): void {
  const kept = [...control.bodies.values()].flatMap(({ code }) => code);
  const isDropped = (branch: Branch): boolean =>
    !control.bodies.has(branch) &&
    codeOf(branch.pieces).some((node) => !kept.includes(node) && !ts.isBreakStatement(node));
  const dropped = [
    ...[...chain.branches, ...(chain.fallback ? [chain.fallback] : [])].filter(isDropped).map(({ head }) => head),
    ...control.absorbed.filter((node) => !kept.includes(node)).slice(0, 1),
  ];
  for (const { file, line } of dropped.map(placeOf)) {
    draft.note(`No class reaches the code at ${snapshot.shown(file)}:${line}, so it is gone.`);
  }
  if (control.suspension === "await")
    draft.note("The branches wait, so the method is async, and its caller goes on a few microtasks later.");
}
