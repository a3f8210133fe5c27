// Plans the mirror form: surveys the project, writes the adapter, and points the project at it.
import { placeOf, Unavailable } from "../../analysis/refusal";
import { declaredName } from "../../analysis/symbols";
import { isPlain } from "../../analysis/types/tree";
import { isTestPath } from "../../ecosystem/test-runners";
import { namesType } from "../../edit/imports/package-mentions";
import { PackageNames } from "../../edit/imports/package-names";
import { kebabCase } from "../../edit/names/words";
import { importsOf, type Import } from "../../graph/imports";
import { isSameModule, moduleName } from "../../modules/package-exports";
import { InputError } from "../../workspace/input-error";
import {
  childOf,
  commonFolder,
  isDeclarationFile,
  isJavaScript,
  isSourceFile,
  relativePath,
} from "../../workspace/paths";
import type { PlanContext } from "../action";
import { Adapter } from "./adapter/adapter";
import { AdapterWriter, isEmpty, localNamesOf } from "./adapter/write";
import { filesToMove, moveProject } from "./move-project";
import { dropReExports } from "./re-exports";
import type { Member } from "./survey/boundary";
import { Choices } from "./survey/fallback";
import { takesWholeModule } from "./survey/moves";
import type { Obstacle } from "./survey/obstacles";
import { SurveyScope } from "./survey/scope";
import { survey, type Findings } from "./survey/survey";
import { wrapTargetOf } from "./target";

function adapterPath({ options, snapshot, source }: PlanContext, findings: Findings): string {
  const { file } = options;
  if (file && (!isSourceFile(file) || isJavaScript(file) || isDeclarationFile(file))) {
    throw new InputError(`The adapter has to be a TypeScript file, which ${snapshot.shown(file)} is not.`);
  }
  // Tests may import from the code, but not the code from its tests.
  const all = [source, ...filesToMove(findings)].map(({ fileName }) => fileName);
  const code = all.filter((next) => !isTestPath(relativePath(snapshot.root, next)));
  const [first = source.fileName] = code;
  const folder = commonFolder([first, ...code.filter((next) => snapshot.configOf(next) === snapshot.configOf(first))]);
  const name = `${kebabCase(moduleName(findings.boundary.scope.specifier))}-adapter.${/\.([cm])ts$/.exec(first)?.[1] ?? ""}ts`;
  return file ?? childOf(folder ?? snapshot.root, name);
}

function noteUnmoved({ snapshot, source, draft }: PlanContext, specifier: string): void {
  const importsIn = (file: string): Import[] =>
    importsOf(snapshot, file).filter((next) => isSameModule(next.specifier, specifier));
  const isBeside = (file: string): boolean => snapshot.packageOf(file) === snapshot.packageOf(source.fileName);
  const users = snapshot.sourceFiles.filter(
    (file) => snapshot.read(file)?.includes(specifier.replace(/^node:/, "")) && importsIn(file).length > 0,
  );
  const tell = (who: string, files: readonly string[]): void => {
    const shown = files.map((file) => snapshot.shown(file)).join(", ");
    if (shown) draft.note(`${who} still load ${specifier} themselves: ${shown}.`);
  };
  const isOutOfReach = (file: string): boolean =>
    isJavaScript(file) || importsIn(file).some(({ kind }) => kind === "dynamic");
  tell("JavaScript files and imports on demand", users.filter(isBeside).filter(isOutOfReach));
  tell(
    "Other packages of the workspace",
    users.filter((file) => !isBeside(file)),
  );
}

function noteFallbacks({ snapshot, draft }: PlanContext, adapter: Adapter): void {
  const { boundary } = adapter;
  const { choices, scope } = boundary;
  const shown = ({ at }: Pick<Obstacle, "at">): string => `${snapshot.shown(placeOf(at).file)}:${placeOf(at).line}`;
  const kept = boundary.types.filter(({ symbol }) => choices.kept.has(symbol));
  const isOwnCause = ({ symbol }: (typeof kept)[number]): boolean => choices.kept.get(symbol)?.code !== "kept-with";
  for (const wrapped of kept.some(isOwnCause) ? kept.filter(isOwnCause) : kept) {
    const obstacle = choices.kept.get(wrapped.symbol);
    if (obstacle)
      draft.note(
        `The project keeps the real ${adapter.typeName(wrapped)} under its new interface. ${shown(obstacle)}: ${obstacle.cause}`,
      );
  }
  for (const obstacle of choices.left.values())
    if (obstacle && obstacle.code !== "mocked")
      draft.note(
        `${obstacle.wrapped.name} gets no interface, and stays with ${scope.specifier}. ${shown(obstacle)}: ${obstacle.cause}`,
      );
  const tests = [...scope.mocking].map(({ fileName }) => snapshot.shown(fileName)).join(", ");
  if (tests)
    draft.note(`The tests' mocks of ${scope.specifier} work through the adapter, so these stay as they are: ${tests}.`);
  for (const mention of scope.mentions.values())
    if (!scope.mocking.has(mention.node.getSourceFile()) && takesWholeModule(boundary, mention))
      draft.note(
        `${shown({ at: mention.node })} takes \`${mention.node.getText()}\` as a whole, so that file keeps using the real one.`,
      );
}

/** Tells of the methods that give the package's own objects, as the steps of a query builder do. */
function noteUnfakeable({ draft }: PlanContext, { findings: { boundary, forms, root }, unwritten }: Adapter): void {
  const givesObject = (member: Member): boolean => {
    if (unwritten.has(member)) return true;
    const form = forms.get(member);
    return (
      form?.kind === "method" &&
      form.overloads.some(({ result, used }) => !used && isPlain(result) && boundary.scope.holdsObject(result.type))
    );
  };
  const names = [...(root?.members.values() ?? [])].filter(givesObject).map(({ symbol }) => `\`${symbol.name}\``);
  if (names.length > 0)
    draft.note(
      `A fake of ${names.join(", ")} would have to give an object of ${boundary.scope.specifier}. \`style=gateway\` moves such calls behind an interface of your own.`,
    );
}

/** Gives the user's name, or else the package's, to what was asked for, unless the adapter has it already. */
function nameRoot({ draft, options }: PlanContext, adapter: Adapter): void {
  const { boundary, findings, file } = adapter;
  const { moduleSymbol, target } = boundary.scope;
  const { kind, mention, object } = target;
  const module = boundary.module && !isEmpty(boundary.module) && kind === "module" ? boundary.module : undefined;
  const named = kind === "function-type" ? mention.symbol : (findings.root ?? module ?? boundary.types[0]);
  if (!named || ("kind" in named && named.existing)) return;
  const own = "kind" in named ? named.name : declaredName(named);
  const others = [...boundary.types.map((wrapped) => wrapped.name), ...localNamesOf(findings)];
  const exported =
    moduleSymbol && !object ? boundary.checker.tryGetMemberInModuleExports(own, moduleSymbol) : undefined;
  const isOfType = named === module && (others.includes(own) || exported !== undefined);
  const name = options.name ? file.requireName(options.name) : file.claimName(isOfType ? `${own}Module` : own);
  adapter.setName(named, name);
  draft.introduce(file, name);
}

export function planWrapper(context: PlanContext): void {
  const { draft, options, source, snapshot } = context;
  const target = wrapTargetOf(context);
  const scope = new SurveyScope(context, target);
  // The package calls a handler itself, so nothing can come between them.
  const findings = survey(scope, new Choices(target.kind === "function-type" ? "false" : options.forward));
  const files = filesToMove(findings);
  if (files.size === 0)
    throw new Unavailable(
      `Nothing that the project uses of ${scope.specifier} here can be wrapped: errors, streams and values pass through.`,
    );
  const file = draft.open(scope.existing?.source.fileName ?? adapterPath(context, findings), source);
  if (files.has(file.source))
    throw new InputError(`${snapshot.shown(file.path)} uses ${scope.specifier} itself. Give the adapter another file.`);
  const moved = [...scope.mentions.values()].filter(
    ({ node }) => findings.moves.has(node) && files.has(node.getSourceFile()),
  );
  const adapter = new Adapter(
    file,
    findings,
    new PackageNames(
      file,
      scope,
      moved.filter(({ node }) => !namesType(node)),
    ),
  );
  nameRoot(context, adapter);
  const data = new Set(
    moved.filter(({ node }) => findings.moves.get(node)?.kind === "data").map(({ symbol }) => symbol),
  );
  const exports = new AdapterWriter(draft, adapter).write(data, options.name !== undefined);
  const isWhole = options.scope !== "file" && scope.reached.every((next) => scope.moved.has(next));
  const unexported = dropReExports(draft, findings, isWhole);
  noteFallbacks(context, adapter);
  noteUnfakeable(context, adapter);
  if (options.scope !== "file") noteUnmoved(context, scope.specifier);
  moveProject({ draft, findings, adapter, exports, unexported, chosen: options.name });
}
