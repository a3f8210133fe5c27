// The interface that the lower module declares, and the real thing that callers pass for it.
import path from "node:path";
import { StructureKind, ts } from "ts-morph";
import { isBuiltIn } from "../../analysis/effects/code-run";
import { writesTo } from "../../analysis/effects/effects";
import { callOf } from "../../analysis/effects/evaluation";
import { Refusal } from "../../analysis/refusal";
import { memberUsesOf } from "../../analysis/retyping/seam";
import { isReplacedByTests } from "../../analysis/stubs";
import { widened } from "../../analysis/widening";
import { exportingTo } from "../../edit/exporting";
import type { FileDraft } from "../../edit/file-draft";
import { bodyOf, placeInterface } from "../../edit/interfaces/interface-text";
import { traceReceiver } from "../../edit/interfaces/receiver-interface";
import { writeSeams } from "../../edit/interfaces/write-seams";
import { camelCase, pascalCase } from "../../edit/names/words";
import type { Speller } from "../../edit/speller/speller";
import { methodSignature, print } from "../../edit/writer";
import type { TypedProject } from "../../program/typed-project";
import { byOverload } from "../../transforms/call-type/call-type";
import { isJavaScript } from "../../workspace/paths";
import type { PlanContext } from "../action";
import type { ImportEdge } from "../cycle-fix";
import type { UsedExport } from "./needs";

export interface Port {
  /** The interface's name. */
  readonly type: string;
  readonly parameterName: string;
  /** How a need is read, given the parameter. */
  read(parameter: string, need: UsedExport): string;
  /** The real thing, given how the caller names each need. */
  real(nameOf: (need: UsedExport) => string): string;
}

/** What is assigned, or spied on by a test, has to be read each time. */
function mayChange(project: TypedProject, { symbol, mentions: [first] }: UsedExport): boolean {
  const name = ts.isPropertyAccessExpression(first) ? first.name : first;
  return writesTo(project, symbol).length > 0 || isReplacedByTests(project.snapshot, name, false);
}

/** One imported object is passed as it is, under an interface of what is used of it. */
function objectPort({ project, draft, options }: PlanContext, need: UsedExport, user: ts.Node): Port | undefined {
  const type = project.checker.getTypeOfSymbol(need.symbol);
  const isPlain = type.getCallSignatures().length === 0 && !isBuiltIn(project, type.getSymbol()?.declarations?.[0]);
  const isObject =
    isPlain &&
    type.flags & ts.TypeFlags.Object &&
    need.symbol.flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.Property);
  if (!isObject || mayChange(project, need)) return undefined;
  const port = {
    parameterName: camelCase(need.name),
    read: (parameter: string) => parameter,
    real: (nameOf: (need: UsedExport) => string) => nameOf(need),
  };
  if (isJavaScript(user.getSourceFile().fileName)) return { ...port, type: "" };
  const receiver = { type, expressions: need.mentions, user, name: options.name, valueName: need.name };
  let trace;
  try {
    trace = traceReceiver(draft, receiver);
  } catch (error) {
    // Where the class itself is needed, the object becomes a member under its own type.
    if (!(error instanceof Refusal)) throw error;
  }
  if (!trace || memberUsesOf(trace.root).length === 0) return undefined;
  const writer = writeSeams(draft, trace, receiver);
  return writer.parametersOf(trace.root).length === 0 ? { ...port, type: writer.nameOf(trace.root) } : undefined;
}

function membersFor({ project }: PlanContext, speller: Speller, { name, symbol, mentions }: UsedExport): string[] {
  const { checker } = project;
  const type = checker.getTypeOfSymbol(symbol);
  const signatures = type.getCallSignatures();
  const isPlain =
    !type.isUnion() &&
    signatures.length > 0 &&
    type.getProperties().length === 0 &&
    writesTo(project, symbol).length === 0;
  if (!isPlain)
    return [
      print({
        kind: StructureKind.PropertySignature,
        isReadonly: true,
        name,
        type: speller.type(widened(checker, type, mentions)),
      }),
    ];
  const calls = mentions.flatMap((mention) => callOf(mention) ?? []);
  const used = calls.length === mentions.length ? byOverload(checker, signatures, calls)?.keys() : undefined;
  return [...(used ?? signatures)].map((each) => print(methodSignature(name, { ...speller.signature(each), doc: "" })));
}

/** Functions, classes and variables become the members of one object. */
function modulePort(
  context: PlanContext,
  edge: ImportEdge,
  file: FileDraft,
  needs: readonly UsedExport[],
  user: ts.Node,
): Port {
  const { project, draft, options } = context;
  const { name: base, dir } = path.posix.parse(edge.target);
  const topic = base === "index" ? path.posix.basename(dir) : base;
  let type = "";
  if (!isJavaScript(file.path)) {
    const exporting = exportingTo(draft, file);
    const rename = (symbol: ts.Symbol): string | undefined =>
      symbol.flags & ts.SymbolFlags.Class ? exporting(symbol) : undefined;
    const speller = file.speller(undefined, { rename });
    const members = needs.flatMap((need) => membersFor(context, speller, need));
    type = options.name ? file.requireName(options.name) : file.claimName(`${pascalCase(topic)}Port`);
    placeInterface(file, type, bodyOf(speller, members), user);
    draft.introduce(file, type);
  }
  const entry = (need: UsedExport, local: string): string => {
    if (mayChange(project, need)) return `get ${need.name}() { return ${local}; }`;
    return local === need.name ? local : `${need.name}: ${local}`;
  };
  return {
    type,
    parameterName: camelCase(options.name ?? topic),
    read: (parameter, need) => `${parameter}.${need.name}`,
    real: (nameOf) => `{ ${needs.map((need) => entry(need, nameOf(need))).join(", ")} }`,
  };
}

/** Declares the interface in the lower module, above `user`. */
export function declarePort(context: PlanContext, edge: ImportEdge, needs: readonly UsedExport[], user: ts.Node): Port {
  const [only, other] = needs;
  const object = only && !other ? objectPort(context, only, user) : undefined;
  return object ?? modulePort(context, edge, context.draft.file(user), needs, user);
}
