// The parameter's name, which must hide nothing that the host or the default value reads.
import { ts } from "ts-morph";
import { rootOf } from "../../analysis/name-paths";
import { lookupsOf } from "../../analysis/name-uses";
import { refuse } from "../../analysis/refusal";
import { constructorIn, descendants, isLookup } from "../../analysis/syntax";
import { textOf } from "../../edit/code-text";
import { declaresInScope } from "../../edit/names/top-level-names";
import { freeName, isIdentifier } from "../../edit/names/words";
import { readingInstead, readsValue } from "../../edit/speller/type-text";
import { inheritedSignature } from "../../transforms/add-parameter/constructor";
import { holderOfName, nameOfHost, replacing, type Host } from "../../transforms/add-parameter/host";
import type { Idiom, Injected } from "../../transforms/injection/idiom";
import type { PlanContext } from "../action";
import type { Dependency } from "./dependency";
import type { OtherName } from "./other-name";
import type { StandIn } from "./stand-in";

export function chooseName(
  { project, options }: PlanContext,
  { host, path }: Dependency,
  standIn: StandIn,
  idiom: Idiom,
  other: OtherName,
): string {
  const root = rootOf(path);
  const holderOf = (name: string): ts.Node | undefined => {
    const isKeptByType = readsValue(standIn.type, name) && (name !== root.getText() || other.isCall);
    if (isKeptByType && !idiom.hidesNothing) return root;
    return holderOfName(project, host, name, standIn.leaving, standIn.needsField) ?? idiom.holderOf?.(name);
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
  // A function that only hands out the file's value is too high a price for a name.
  const isCostly = (name: string): boolean => name === root.getText() && other.isCall === true && !idiom.hidesNothing;
  const free = standIn.names.find((name) => isIdentifier(name) && !isCostly(name) && !holderOf(name));
  return options.name ?? free ?? freeName(standIn.names.at(-1) ?? "dependency", (name) => holderOf(name) !== undefined);
}

/** A method can read a top-level name that a parameter of the constructor has too. */
export function requireUnhidden({ project }: PlanContext, host: Host, source: ts.Expression): void {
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

/** The type and the default value, where the parameter may hide the name that the dependency starts with. */
export function besideName(
  context: PlanContext,
  { host, path }: Dependency,
  standIn: StandIn,
  other: OtherName | undefined,
): Pick<Injected, "type" | "defaultValue"> {
  const root = rootOf(path);
  let written: string | undefined;
  const read = (): string => (written ??= other?.write() ?? root.getText());
  return {
    type: readsValue(standIn.type, root.getText())
      ? readingInstead(standIn.type, root.getText(), read())
      : standIn.type,
    defaultValue() {
      requireUnhidden(context, host, standIn.source);
      const isRoot = (node: ts.Node): boolean =>
        ts.isIdentifier(node) && node.text === root.getText() && isLookup(node);
      const mentions = other ? descendants(standIn.source, isRoot) : [];
      const edits = mentions.flatMap((mention) => replacing(mention).edits(read()));
      return standIn.real(textOf(standIn.source, edits));
    },
  };
}
