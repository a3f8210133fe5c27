// What a CommonJS file takes from one module, name by name, and how it takes those names from elsewhere.
import { ts } from "ts-morph";
import { lookupsOf } from "../../analysis/name-uses";
import { refuse } from "../../analysis/refusal";
import { stubsIn } from "../../analysis/stubs";
import { isWritten, readsOwnThis } from "../../analysis/syntax";
import type { FileDraft } from "../../edit/file-draft";
import { replacement, requireText, type Entry } from "../../edit/imports/statement-plan";
import { freeName } from "../../edit/names/words";
import { renameToTopLevel } from "../../edit/rename";
import { importersOf } from "../../graph/imports";
import type { Hop } from "../../modules/route";
import { cached } from "../../workspace/cached";
import { nameOf } from "../../workspace/paths";
import type { Modules } from "../modules/modules";
import type { Outline } from "../modules/outline";
import { isCommonJsScript, requiredBy, requiredRoute, type RequiredName, type RequiredRoute } from "./requires";

export interface RequiredTake {
  readonly required: RequiredName;
  /** The name that the module exports. */
  readonly name: string;
  readonly route: RequiredRoute;
  /** Each `whole.name`, where the file holds the whole module. */
  readonly uses?: readonly ts.Node[];
}

/** The code of an export: its value, or the declaration that this names. */
function codeOf(modules: Modules, value: ts.Node): readonly ts.Node[] {
  const { declared } = modules.outline(value.getSourceFile().fileName);
  return (ts.isIdentifier(value) && declared.get(value.text)?.nodes) || [value];
}

function memberTakes(
  modules: Modules,
  { file, source, options }: Outline,
  required: RequiredName,
): RequiredTake[] | undefined {
  const uses = new Map<string, ts.Node[]>();
  for (const at of lookupsOf(source, required.name, options)) {
    const access = at.parent;
    if (!ts.isPropertyAccessExpression(access) || isWritten(access)) return undefined;
    cached(uses, access.name.text, () => []).push(access);
  }
  const takes = [...uses].map(([name, own]) => ({
    required,
    name,
    uses: own,
    route: requiredRoute(modules, file, { ...required, imported: name }),
  }));
  // A call of `whole.name()` gets the module as its `this`.
  const needsWhole = ({ uses: own, route: { value } }: (typeof takes)[number]): boolean =>
    own.some((use) => ts.isCallExpression(use.parent) && use.parent.expression === use) &&
    (!value || readsOwnThis(codeOf(modules, value)));
  return takes.some(needsWhole) ? undefined : takes;
}

/** Undefined unless the statements are `require`s of JavaScript that take nothing but names. */
export function requiredTakesOf(
  modules: Modules,
  file: string,
  statements: readonly ts.Statement[],
): RequiredTake[] | undefined {
  const outline = modules.outline(file);
  if (!isCommonJsScript(outline)) return undefined;
  const takes = statements
    .flatMap((statement) => requiredBy(outline, statement) ?? [undefined])
    .flatMap((required) => {
      if (required?.imported === "*") return memberTakes(modules, outline, required) ?? [undefined];
      return required && { required, name: required.imported, route: requiredRoute(modules, file, required) };
    });
  return takes.length > 0 && takes.every((take) => take !== undefined) && !takes.some(({ name }) => name === "default")
    ? takes
    : undefined;
}

/** The file that declares a name which the required one only passes on. */
export function homeOf(modules: Modules, importer: string, { route }: RequiredTake): Hop | undefined {
  const hop = modules.openHops(importer, route).at(-1);
  return hop === route.hops[0] || hop?.module === importer || hop?.name === "default" ? undefined : hop;
}

/** Any file can replace a CommonJS export, and a file that no longer reads it there would not notice. */
function requireUnreplaced(modules: Modules, takes: readonly RequiredTake[]): void {
  const { snapshot } = modules;
  for (const { module, name } of takes.flatMap(({ route }) => route.hops)) {
    const stub = stubsIn(snapshot).find((one) => one.module === module && (one.names?.includes(name) ?? true));
    const written = importersOf(snapshot, module).flatMap((importer) => {
      const outline = modules.outline(importer);
      return outline.source.statements
        .flatMap((statement) => requiredBy(outline, statement) ?? [])
        .filter((whole) => whole.imported === "*" && requiredRoute(modules, importer, whole).hops[0]?.module === module)
        .flatMap((whole) => lookupsOf(outline.source, whole.name, outline.options))
        .filter(
          ({ parent }) => ts.isPropertyAccessExpression(parent) && parent.name.text === name && isWritten(parent),
        );
    });
    const at = stub?.at ?? written[0];
    const cause = `This replaces \`${name}\` of ${nameOf(module)}, and the edit would go round the replacement.`;
    if (at)
      throw refuse(stub ? "mocked" : "replaced-export", at, cause, "Pass the replacement in, or cut another import.");
  }
}

export interface Rerouting {
  /** Modules in the order in which to require them. */
  readonly order?: readonly string[];
  /** Those of them that have to load although nothing is taken from them. */
  readonly bare?: readonly string[];
}

/** Replaces the `require`s of these takes with ones of the modules that `hopOf` gives. */
export function redirectRequired(
  modules: Modules,
  file: FileDraft,
  takes: readonly RequiredTake[],
  hopOf: (take: RequiredTake) => Hop | undefined,
  { order = [], bare = [] }: Rerouting = {},
): void {
  requireUnreplaced(modules, takes);
  for (const [index, statement] of [...new Set(takes.map(({ required }) => required.statement))].entries()) {
    const byModule = new Map<string, Entry[]>(index === 0 ? bare.map((module) => [module, []]) : []);
    for (const take of takes.filter(({ required }) => required.statement === statement)) {
      const hop = hopOf(take) ?? take.route.hops[0];
      const name = take.uses ? freeName(take.name, (wanted) => file.names.isTaken(wanted)) : take.required.name;
      file.names.reserve(name);
      for (const use of take.uses ?? []) file.edit(renameToTopLevel(file, use, name));
      if (hop) cached(byModule, hop.module, () => []).push({ name, imported: hop.name, isTypeOnly: false });
    }
    const lines = [...byModule]
      .sort(([a], [b]) => order.indexOf(a) - order.indexOf(b))
      .map(([module, entries]) => requireText(file.imports.specifierFor(module), entries));
    file.edit(replacement(statement, lines));
  }
}
