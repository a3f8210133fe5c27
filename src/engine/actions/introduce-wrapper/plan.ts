// The hazards of a wrapper, and where each is met:
// - identity: one wrapper for each real object (adapter/wrap-functions), one stand-in for each callback (adapter/helpers)
// - a wrapper that reaches the package is unwrapped, in the adapter or where it is passed (survey/crossings)
// - an argument that was left out stays out (adapter/forwarders); properties read live (adapter/members)
// - code that needs the real object or its class is refused (survey/obstacles, survey/escapes)
// - a member that is used with no name, or under another type, is kept (survey/member-uses, survey/widening)
import { ts } from "ts-morph";
import { placeOf, refuse, Unavailable } from "../../analysis/refusal";
import { declaredName, unionParts } from "../../analysis/symbols";
import { kebabCase, pascalCase } from "../../edit/names";
import { importsOf, type Import } from "../../graph/imports";
import { filesReaching } from "../../graph/load/entry-points";
import { InputError } from "../../workspace/input-error";
import { splitPackageSpecifier } from "../../workspace/packages";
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
import { readAdapter, type ExistingAdapter } from "./adapter/existing";
import { RealNames } from "./adapter/real-names";
import { AdapterWriter, isEmpty } from "./adapter/write";
import { filesToMove, moveProject } from "./move-project";
import { isSameModule } from "./origin";
import { dropReExports } from "./re-exports";
import { Boundary, newModule, type WrappedType } from "./survey/boundary";
import type { Findings } from "./survey/findings";
import { forwardingAfterAll, handedBackAt } from "./survey/handing-back";
import { hasBehaviour, nameSymbolOf, packageNameOf } from "../../analysis/types/kinds";
import { isInType, mentionsIn } from "./survey/mentions";
import { defaultInstanceAt } from "./survey/moves";
import { survey, type Scope } from "./survey/survey";
import { targetOf, type Target } from "./target";

const moduleName = (specifier: string): string => specifier.replace(/^node:|^@[^/]*\//, "");

function boundaryOf({ project, source }: PlanContext, { mention }: Target, forwards: boolean): Boundary {
  const { specifier, symbol } = mention;
  const packages = [splitPackageSpecifier(specifier).name, ...(symbol.declarations ?? []).map(packageNameOf)];
  return new Boundary(project, source, specifier, new Set(packages), forwards);
}

function existingAdapter(context: PlanContext, target: Target): ExistingAdapter | undefined {
  const { project, options, snapshot, source } = context;
  const boundary = boundaryOf(context, target, true);
  const isCandidate = ({ fileName }: ts.SourceFile): boolean =>
    options.file ? fileName === options.file : snapshot.packageOf(fileName) === snapshot.packageOf(source.fileName);
  const found = project.sources.filter(isCandidate).flatMap((next) => readAdapter(boundary, next) ?? []);
  if (found.some((next) => next.source === source))
    throw new Unavailable("This is the package's adapter, which has to use it directly.");
  return found.find(({ types }) => types.has(target.mention.symbol)) ?? found[0];
}

function scopeOf(context: PlanContext, { mention }: Target): Scope {
  const { project, snapshot, source, options } = context;
  const { name } = splitPackageSpecifier(mention.specifier);
  const isBeside = (file: string): boolean => snapshot.packageOf(file) === snapshot.packageOf(source.fileName);
  const importsPackage = (file: string): boolean =>
    importsOf(snapshot, file).some(({ specifier }) => isSameModule(splitPackageSpecifier(specifier).name, name));
  const users =
    options.scope === "file"
      ? [source.fileName]
      : snapshot.sourceFiles.filter((file) => isBeside(file) && importsPackage(file));
  const files = filesReaching(snapshot, [source.fileName, ...users.filter((file) => !isJavaScript(file))]);
  const missing = [...files].filter((file) => snapshot.configOf(file).file !== undefined || project.sourceOf(file));
  project.cover(missing);
  const boundary = boundaryOf(context, { kind: "module", mention }, true);
  const sources = project.sources.filter((next) => !readAdapter(boundary, next));
  const isMoved = (next: ts.SourceFile): boolean =>
    options.scope === "file" ? next === source : isBeside(next.fileName) && !isJavaScript(next.fileName);
  return { moved: new Set(sources.filter(isMoved)), reached: sources.filter(({ fileName }) => files.has(fileName)) };
}

/** Starts the boundary with what was asked for, and returns that if it is a type. */
function seed(
  boundary: Boundary,
  { kind, mention }: Target,
  existing: ExistingAdapter | undefined,
): WrappedType | undefined {
  const { symbol, specifier } = mention;
  if (kind === "function-type") boundary.aliases.set(symbol, boundary.checker.getDeclaredTypeOfSymbol(symbol));
  const root = kind === "type" ? boundary.wrap(symbol) : undefined;
  if (kind === "module" || existing?.values.some(({ value }) => /^\p{Ll}/u.test(value ?? "")))
    boundary.module = newModule(pascalCase(moduleName(specifier)));
  for (const known of existing?.types.keys() ?? []) boundary.wrap(known);
  if (kind !== "function-type") return root;

  // A handler's parameters are narrowed even where they are streams, as Node's request and response are.
  const uses = mentionsIn(boundary.project, boundary.source).filter((next) => next.symbol === symbol);
  const types = [
    boundary.checker.getDeclaredTypeOfSymbol(symbol),
    ...uses.flatMap((use) => defaultInstanceAt(boundary, use) ?? []),
  ];
  for (const signature of types.flatMap((type) => type.getCallSignatures())) {
    const given = signature.parameters.flatMap((_, index) => unionParts(signature.getTypeParameterAtPosition(index)));
    for (const type of given.flatMap((part) => (part.isIntersection() ? part.types : [part]))) {
      const named = nameSymbolOf(type);
      if (named && boundary.declares(named) && hasBehaviour(boundary.checker, type) && !type.getProperty("stack"))
        boundary.wrap(named);
    }
  }
  return undefined;
}

function adapterPath({ options, snapshot, source }: PlanContext, findings: Findings): string {
  const { file } = options;
  if (file && (!isSourceFile(file) || isJavaScript(file) || isDeclarationFile(file))) {
    throw new InputError(`The adapter has to be a TypeScript file, which ${snapshot.shown(file)} is not.`);
  }
  // Tests may import from the code, but not the code from its tests.
  const all = [source, ...filesToMove(findings)].map(({ fileName }) => fileName);
  const code = all.filter(
    (next) => !/(^|\/)(__)?(tests?|spec)(__)?\/|\.(test|spec)\./.test(relativePath(snapshot.root, next)),
  );
  const [first = source.fileName] = code;
  const folder = commonFolder([first, ...code.filter((next) => snapshot.configOf(next) === snapshot.configOf(first))]);
  const name = `${kebabCase(moduleName(findings.boundary.specifier))}-adapter.${/\.([cm])ts$/.exec(first)?.[1] ?? ""}ts`;
  return file ?? childOf(folder ?? snapshot.root, name);
}

function noteUnmoved({ snapshot, source, draft }: PlanContext, specifier: string): void {
  const importsIn = (file: string): Import[] =>
    importsOf(snapshot, file).filter((next) => isSameModule(next.specifier, specifier));
  const isBeside = (file: string): boolean => snapshot.packageOf(file) === snapshot.packageOf(source.fileName);
  const users = snapshot.sourceFiles.filter(
    (file) => snapshot.read(file)?.includes(moduleName(specifier)) && importsIn(file).length > 0,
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

export function planWrapper(context: PlanContext): void {
  const { draft, options, source, snapshot } = context;
  const target = targetOf(context);
  const scope = scopeOf(context, target);
  const existing = existingAdapter(context, target);
  const surveyed = (forwards: boolean): [Findings, WrappedType | undefined] => {
    const boundary = boundaryOf(context, target, forwards);
    const root = seed(boundary, target, existing);
    return [survey(boundary, scope, existing?.source), root];
  };
  let [findings, root] = surveyed(
    existing?.forwards ?? (options.forward !== "false" && target.kind !== "function-type"),
  );
  const handedBack = findings.boundary.forwards ? undefined : handedBackAt(findings);
  if (handedBack) {
    const { file, line } = placeOf(handedBack);
    const cause = `An object goes back to the package at ${snapshot.shown(file)}:${line}, which needs the real one`;
    if (existing)
      throw refuse(
        "handed-back",
        handedBack,
        `${cause}, and the adapter holds interfaces alone.`,
        "Give this use an adapter of its own with `file`.",
      );
    const why = `${cause}, so the adapter forwards.`;
    draft.note(why);
    [findings, root] = forwardingAfterAll(why, () => surveyed(true));
  }
  const { boundary, moves, mentions } = findings;
  const files = filesToMove(findings);
  if (files.size === 0)
    throw new Unavailable(
      `Nothing that the project uses of ${boundary.specifier} here can be wrapped: errors, streams and values pass through.`,
    );

  const file = draft.open(existing?.source.fileName ?? adapterPath(context, findings), source);
  if (files.has(file.source))
    throw new InputError(
      `${snapshot.shown(file.path)} uses ${boundary.specifier} itself. Give the adapter another file.`,
    );
  const moved = [...mentions.values()].filter(({ node }) => moves.has(node) && files.has(node.getSourceFile()));
  const adapter = new Adapter(
    file,
    boundary,
    new RealNames(
      file,
      boundary,
      moved.filter(({ node }) => !isInType(node)),
    ),
    existing,
  );
  const module = boundary.module && !isEmpty(boundary.module) && target.kind === "module" ? boundary.module : undefined;
  const named = target.kind === "function-type" ? target.mention.symbol : (root ?? module ?? boundary.types[0]);
  const isKnown =
    existing && (root ? existing.types.has(root.symbol) : target.kind === "module" && existing.values.length > 0);
  if (named && !isKnown) {
    const name = options.name
      ? file.requireName(options.name)
      : file.claimName("kind" in named ? named.name : declaredName(named));
    adapter.setName(named, name);
    draft.introduce(file, name);
  }
  const data = new Set(moved.filter(({ node }) => moves.get(node)?.kind === "data").map(({ symbol }) => symbol));
  const exports = new AdapterWriter(draft, adapter).write(findings, root, data);
  const unexported = dropReExports(
    draft,
    findings,
    scope.reached.every((next) => scope.moved.has(next)) && options.scope !== "file",
  );
  if (options.scope !== "file") noteUnmoved(context, boundary.specifier);
  moveProject({ draft, findings, adapter, exports, unexported, chosen: options.name });
}
