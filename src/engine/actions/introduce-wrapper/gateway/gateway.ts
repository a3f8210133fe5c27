// Moves the expressions of one file that use a client behind a small interface of the project's own.
//
//   const late = await db.selectFrom("loans").where("due", "<", today).execute();
//   // becomes
//   const late = await db.selectLoans(today);
//
// survey.ts decides what moves: extent.ts how much of an expression, preparation.ts which statements before it, and
// border.ts which parts stay behind as arguments. adapter.ts writes the new module, and rewrite.ts edits the old code.
//
// Hazards:
// - Order. Arguments are evaluated before the moved code. One that the code evaluates later, or not always, is passed
//   only if it cannot change. Otherwise the code gets a function that reads, writes or calls it at the old time.
// - Timing and errors. A method is never `async`: it gives the package's own promise, and throws what that throws.
// - `this`. It never moves. Its fields go in as values, and its methods as functions.
// - Identity. Where the client itself is needed, or a caller cannot be seen, its holder keeps it, and the gateway is
//   made beside it.
// - Loading. The adapter imports nothing that leads back to the file, and makes no client as it loads.
import { ts } from "ts-morph";
import { isRefused, refuse, Unavailable } from "../../../analysis/refusal";
import { isMoved, type Input } from "../../../analysis/region/inputs";
import { isWithin } from "../../../analysis/region/region";
import { namesIn } from "../../../analysis/syntax";
import { Draft } from "../../../edit/draft";
import { stemLike } from "../../../edit/names/file-names";
import { stemOf } from "../../../edit/names/module-path";
import { freeName, pascalCase } from "../../../edit/names/words";
import { bindingsOf } from "../../../modules/bindings";
import { settle } from "../../../verify/settle";
import { errorsOfTrial } from "../../../verify/trial";
import { InputError } from "../../../workspace/input-error";
import { childOf, folderOf, nameOf } from "../../../workspace/paths";
import type { PlanContext } from "../../action";
import { GatewayModule } from "./adapter";
import { noteCallsLeft, noteImportsLeft, noteRealClients } from "./notes";
import { clientAt, type ClientDeclaration } from "./offer";
import { Rewriter } from "./rewrite";
import { clientTypeOf, surveyOf, type GatewaySurvey } from "./survey";

export function planGateway(context: PlanContext): void {
  const { project, source, draft } = context;
  const chosen = clientAt(context);
  const name = chosen?.name?.getText();
  if (!chosen || !name)
    throw new Unavailable("A gateway needs a client: a parameter, field, variable or import that the file calls.");
  if (clientTypeOf(project.checker, chosen).flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown))
    throw new Unavailable(`The type of \`${name}\` is not known. Install its package and the package's types.`);
  const whole = surveyOf(project, source, chosen, () => true);
  requireUses(whole, chosen, name);
  const isUntyped = ({ mentions }: Input): boolean =>
    Boolean(project.checker.getTypeAtLocation(mentions[0]).flags & ts.TypeFlags.Any);
  const hasUntyped = [...whole.uses, ...whole.constructions].some(({ inputs }) => inputs.some(isUntyped));
  const hasMember = whole.holders.some((holder) => !whole.kept.has(holder) && isOfMember(holder.declaration));
  const surveys = hasMember ? [whole, surveyOf(project, source, chosen, (each) => !isOfMember(each))] : [whole];
  const ways = surveys.flatMap((survey) =>
    (hasUntyped ? [false, true] : [false]).map((keepsAny): Way => ({ chosen, survey, keepsAny, dropsImports: false })),
  );
  // Only the compiler can tell whether other types depend on that of a member, or an overload on an `any`.
  const way = ways.find((each) => ways.length > 1 && compiles(context, each)) ?? {
    chosen,
    survey: whole,
    keepsAny: false,
    dropsImports: false,
  };
  const neat = { ...way, dropsImports: true };
  write(context, draft, movedModules(way.survey).length > 0 && settles(context, neat) ? neat : way);
}

/** One way to write the edit. */
interface Way {
  readonly chosen: ClientDeclaration;
  readonly survey: GatewaySurvey;
  /** A value that has no type is passed as `any`, rather than as what the package takes. */
  readonly keepsAny: boolean;
  /** The file stops loading the modules that the adapter loads in its place. */
  readonly dropsImports: boolean;
}

/** The project's modules that moved code names. */
function movedModules({ source, sdk, uses, holders, helpers }: GatewaySurvey): string[] {
  const moved = (name: ts.Node): boolean =>
    isWithin(name, helpers) ||
    uses.some((use) => isMoved(name, use)) ||
    holders.some(({ reads }) => reads.some((read) => read === name));
  const names = bindingsOf(source).flatMap(({ name }) => namesIn(source).get(name)?.find(moved) ?? []);
  return names.flatMap((name) => sdk.moduleOf(name)?.file ?? []);
}

function isOfMember(declaration: ClientDeclaration): boolean {
  const { parent } = declaration;
  const isOfMethod =
    ts.isMethodDeclaration(parent) || (ts.isFunctionLike(parent) && ts.isPropertyAssignment(parent.parent));
  const isField = ts.isPropertyDeclaration(declaration) || ts.isParameterPropertyDeclaration(declaration, parent);
  const isHidden =
    ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier ||
    declaration.name?.getText().startsWith("#");
  return (isField && !isHidden) || ts.isPropertySignature(declaration) || (ts.isParameter(declaration) && isOfMethod);
}

function requireUses({ uses, stays: [obstacle] }: GatewaySurvey, chosen: ClientDeclaration, name: string): void {
  if (uses.length > 0) return;
  const cause = obstacle
    ? `No use of \`${name}\` can become a method, because ${obstacle.reason}.`
    : `This file makes no call of \`${name}\` that could become a method.`;
  throw refuse(
    "nothing-to-move",
    obstacle?.at ?? chosen,
    cause,
    obstacle ? "Work out that part before the call." : "Choose the client in a file that calls it.",
  );
}

function compiles(context: PlanContext, way: Way): boolean {
  let isSound = false;
  const attempt = (): void => {
    isSound = errorsOfTrial(context.project, (trial) => write(context, trial, way)).length === 0;
  };
  return !isRefused(attempt) && isSound;
}

/** Whether the modules still load in an order that does the same. */
function settles(context: PlanContext, way: Way): boolean {
  const trial = new Draft(context.project);
  return !isRefused(() => {
    write(context, trial, way);
    settle(trial);
  });
}

/** What the file is about: its class, its own name or its folder's. */
function subjectOf(source: ts.SourceFile, chosen: ClientDeclaration): string {
  const owner = ts.findAncestor(chosen, ts.isClassLike) ?? source.statements.find(ts.isClassDeclaration);
  const words = [owner?.name?.text ?? "", stemOf(source.fileName), stemOf(folderOf(source.fileName))];
  const subjects = words.map((word) =>
    pascalCase(word).replace(/^\d+|(Service|Repository|Controller|Handler|Gateway|Client)$/g, ""),
  );
  return subjects.find((word) => !/^(|Index|Route|Main|Src|Lib|App|Server|Utils?)$/.test(word)) ?? "";
}

/** `UsersGateway` for a `UsersService`, and `UsersStripeGateway` if that is taken. */
function defaultName(context: PlanContext, chosen: ClientDeclaration): string {
  const { source, project, options } = context;
  const subject = subjectOf(source, chosen);
  const client = pascalCase(chosen.name?.getText() ?? "");
  const isTaken = (name: string): boolean =>
    project.sources.some((each) => each.text.includes(name) && namesIn(each).has(name)) ||
    (options.file === undefined && project.snapshot.exists(pathFor(source, name)));
  const exact = `${client.startsWith(subject) ? "" : subject}${client}Gateway`;
  const names = [...(options.file ? [pascalCase(stemOf(options.file))] : []), subject && `${subject}Gateway`, exact];
  return names.find((name) => /^\p{L}/u.test(name) && !isTaken(name)) ?? freeName(exact, isTaken);
}

/** Beside the file, and named in its manner. */
function pathFor({ fileName }: ts.SourceFile, name: string): string {
  return childOf(folderOf(fileName), stemLike(fileName, name) + (/\.[cm]ts$/.exec(fileName)?.[0] ?? ".ts"));
}

function write(context: PlanContext, draft: Draft, { chosen, survey, keepsAny, dropsImports }: Way): void {
  const { source, options } = context;
  const name = options.name ?? defaultName(context, chosen);
  const paths = [name, `${name}Gateway`].map((each) => pathFor(source, each));
  const path =
    options.file ?? paths.find((each) => !context.snapshot.exists(each)) ?? pathFor(source, `${name}Gateway`);
  if (path === source.fileName) throw new InputError("The gateway needs a file of its own. Give another `file`.");
  const file = draft.open(path, source);
  file.requireName(name);
  const holder = draft.file(source).names.holderOf(name);
  if (holder)
    throw refuse(
      "name-taken",
      holder,
      `The name \`${name}\` is taken in ${nameOf(source.fileName)}.`,
      "Choose another name.",
    );
  draft.introduce(file, name);
  const adapter = new GatewayModule(draft, file, name, survey, chosen, keepsAny);
  if (dropsImports) for (const module of movedModules(survey)) draft.cutEdge(source.fileName, module);
  new Rewriter(draft, source, survey, adapter).rewrite();
  adapter.finish();
  noteRealClients(draft, survey);
  noteCallsLeft(draft, survey);
  noteImportsLeft(draft, survey);
}
