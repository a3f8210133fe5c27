// The parameter's name, which must hide nothing that the host or the default value reads.
import { ts } from "ts-morph";
import { isOnGlobalThis } from "../../analysis/globals";
import { rootOf, type NamePath } from "../../analysis/name-paths";
import { lookupsOf } from "../../analysis/name-uses";
import { refuse } from "../../analysis/refusal";
import { isWithin } from "../../analysis/region/region";
import { symbolAt } from "../../analysis/symbols";
import { constructorIn, descendants, spanOf } from "../../analysis/syntax";
import { textOf } from "../../edit/code-text";
import { declaresInScope } from "../../edit/names/top-level-names";
import { freeName, isIdentifier, pascalCase } from "../../edit/names/words";
import { readsValue } from "../../edit/speller/type-text";
import { bindingsOf, type Binding } from "../../modules/bindings";
import { inheritedSignature } from "../../transforms/add-parameter/constructor";
import { holderOfName, nameOfHost, type Host } from "../../transforms/add-parameter/host";
import type { Idiom } from "../../transforms/injection/idiom";
import type { PlanContext } from "../action";
import type { Dependency } from "./dependency";
import type { StandIn } from "./stand-in";

/** The import that only the replaced mentions use, so that it can have another name. */
function exclusiveImport({ project }: PlanContext, root: NamePath, standIn: StandIn): Binding | undefined {
  const source = root.getSourceFile();
  const isLeaving = (node: ts.Node): boolean => isWithin(node, standIn.leaving);
  const binding = bindingsOf(source).find(({ name }) => name === root.getText());
  // The new types may name it too.
  const isTypeToo = Number(symbolAt(project.checker, root)?.flags) & (ts.SymbolFlags.Type | ts.SymbolFlags.Namespace);
  if (isTypeToo || readsValue(standIn.type, root.getText())) return undefined;
  return binding && lookupsOf(source, binding.name, project.options).every(isLeaving) ? binding : undefined;
}

export function chooseName(context: PlanContext, { host, path }: Dependency, standIn: StandIn, idiom: Idiom): string {
  const { project, options } = context;
  const root = rootOf(path);
  // `db = db` would read the parameter itself.
  const canHideRoot =
    options.callers === "update" || isOnGlobalThis(project.checker, root) || exclusiveImport(context, root, standIn);
  const holderOf = (name: string): ts.Node | undefined => {
    if (readsValue(standIn.type, name)) return root;
    const leaving = canHideRoot || name !== root.getText() ? standIn.leaving : [];
    return (
      holderOfName(project, host, name, leaving, standIn.needsField) ??
      idiom.holderOf?.(name) ??
      (leaving.length === 0 && name === root.getText() ? root : undefined)
    );
  };
  const holder = options.name && holderOf(options.name);
  if (holder) {
    throw refuse(
      "name-taken",
      holder,
      `The name \`${options.name}\` is taken in \`${nameOfHost(host)}\`.`,
      "Choose another name.",
    );
  }
  const free = standIn.names.find((name) => isIdentifier(name) && !holderOf(name));
  return options.name ?? free ?? freeName(standIn.names.at(-1) ?? "dependency", (name) => holderOf(name) !== undefined);
}

/** A method can read a top-level name that a parameter of the constructor has too. */
function requireUnhidden({ project }: PlanContext, host: Host, source: ts.Expression): void {
  if (!ts.isClassLike(host)) return;
  const inherited = constructorIn(host) ? undefined : inheritedSignature(project.checker, host);
  const parameters =
    constructorIn(host)?.parameters ?? inherited?.parameters.flatMap((each) => each.valueDeclaration ?? []) ?? [];
  const declared = parameters.flatMap((each) => descendants(each, ts.isIdentifier)).filter(declaresInScope);
  const read = descendants(source, ts.isIdentifier).filter((each) =>
    lookupsOf(each.getSourceFile(), each.text, project.options).includes(each),
  );
  const hider = declared.find(({ text }) => read.some((each) => each.text === text));
  if (!hider) return;
  const cause = `The default value has to read the \`${hider.text}\` of the file, which this parameter of the constructor hides.`;
  throw refuse(
    "shadowed",
    project.isOwn(hider) ? hider : source,
    cause,
    "Rename one of the two, or set `callers=update`.",
  );
}

/** The dependency's code as a default value, where the parameter may hide the name that it starts with. */
export function defaultSource(
  context: PlanContext,
  { host, path }: Dependency,
  standIn: StandIn,
  name: string,
): string {
  const root = rootOf(path);
  requireUnhidden(context, host, standIn.source);
  if (name !== root.getText()) return textOf(standIn.source);
  const binding = exclusiveImport(context, root, standIn);
  const { imports } = context.draft.file(root);
  if (binding) imports.drop(binding.name);
  const as = `default${pascalCase(name)}`;
  const text = binding
    ? imports.named(binding.specifier, binding.imported, { as, after: binding.node })
    : `globalThis.${name}`;
  return textOf(standIn.source, [{ ...spanOf(root), text }]);
}
