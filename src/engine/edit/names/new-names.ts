// The one answer to "is this name free for a new declaration at the top of this file?"
import { ts } from "ts-morph";
import { exportNamed, withStarBarrels } from "../../analysis/barrels";
import { type Refusal, refuse } from "../../analysis/refusal";
import type { TypedProject } from "../../program/typed-project";
import { InputError } from "../../workspace/input-error";
import { nameOf } from "../../workspace/paths";
import type { TopLevelNames } from "./top-level-names";
import { freeName } from "./words";

/** Where else a new name has to be free, besides its file and the barrels that `export *` from it. */
export interface Surroundings {
  /** The places where new code will use it. */
  readonly places?: readonly ts.Node[];
  /** The files that will pass it on by name. */
  readonly exporters?: readonly ts.SourceFile[];
  /** Names that a default should keep clear of, though they would compile. */
  readonly avoids?: (name: string) => boolean;
}

export function nameTaken(name: string, holder: ts.Node, link = ""): Refusal {
  const cause = `The name \`${name}\` is taken in ${nameOf(holder.getSourceFile().fileName)}${link}.`;
  return refuse(
    "name-taken",
    ts.getNameOfDeclaration(holder as ts.Declaration) ?? holder,
    cause,
    "Choose another name.",
  );
}

/** What holds a name outside the file's own top level: a scope around a use, another script, or a barrel. */
function holderAround(
  project: TypedProject,
  source: ts.SourceFile,
  { places = [], exporters = [] }: Surroundings,
): (name: string) => ts.Declaration | undefined {
  const { checker } = project;
  const barrels = withStarBarrels(project, [source, ...exporters]).filter((barrel) => barrel !== source);
  return (name) =>
    [
      ...places.map((place) => checker.resolveName(name, place, ts.SymbolFlags.Value | ts.SymbolFlags.Type, false)),
      ...barrels.map((barrel) => exportNamed(checker, barrel, name)),
    ]
      .flatMap((symbol) => symbol?.declarations ?? [])
      .find((node) => project.isOwn(node));
}

export class NewNames {
  constructor(
    private readonly project: TypedProject,
    private readonly source: ts.SourceFile,
    private readonly topLevel: TopLevelNames,
  ) {}

  /** The first of these names that is free, or else the first with a number. */
  claim(wanted: readonly string[], around: Surroundings): string {
    const holderOf = holderAround(this.project, this.source, around);
    const isTaken = (name: string): boolean =>
      this.topLevel.isTaken(name) || holderOf(name) !== undefined || (around.avoids?.(name) ?? false);
    const isFree = (name: string): boolean => freeName(name, isTaken) === name;
    const name = wanted.find(isFree) ?? freeName(wanted[0] ?? "", isTaken);
    this.topLevel.reserve(name);
    return name;
  }

  require(name: string, around: Surroundings): string {
    const holder = this.topLevel.holderOf(name) ?? holderAround(this.project, this.source, around)(name);
    const isThroughBarrel =
      holder && holder.getSourceFile() !== this.source && ts.isExternalModule(holder.getSourceFile());
    if (holder)
      throw nameTaken(
        name,
        holder,
        isThroughBarrel && !around.exporters?.length ? ", and an `export *` joins the two files" : "",
      );
    if (this.topLevel.isNew(name)) {
      const file = nameOf(this.source.fileName);
      throw new InputError(
        `The name \`${name}\` is taken in ${file}. The edit needs it for something else; choose another.`,
      );
    }
    this.topLevel.reserve(name);
    return name;
  }
}
