// Where a new import statement goes. The order of the kinds, and the blank lines between them, are learnt from the file,
// or else from its neighbours.
import { isBuiltin } from "node:module";
import { ts } from "ts-morph";
import { importStatementsOf, specifierOf, type ImportStatement } from "../../modules/bindings";
import { directivesOf } from "../../program/nodes";
import { parseFile } from "../../program/parse";
import { splitPackageSpecifier } from "../../workspace/packages";
import { folderOf, isRelative } from "../../workspace/paths";
import { siblingNamed } from "../../workspace/siblings";
import type { Snapshot } from "../../workspace/snapshot";
import { attachedStart } from "../comments";
import { compareCodeUnits, compareNames, isSortedBy, type NameOrder } from "../style/order";
import { neighboursOf } from "../style/style";
import { isAlias } from "./specifier";

export interface ImportPosition {
  readonly side: "before" | "after";
  readonly statement: ImportStatement;
}

/** In their usual order. */
const kinds = ["built-in", "package", "alias", "parent", "sibling"] as const;
type Kind = (typeof kinds)[number];

function kindByText(specifier: string): Kind {
  if (isRelative(specifier)) return specifier.startsWith("..") ? "parent" : "sibling";
  if (specifier.startsWith("node:") || isBuiltin(specifier)) return "built-in";
  return /^([#~$]|@\/)/.test(specifier) ? "alias" : "package";
}

export function compareSpecifiers(a: string, b: string): number {
  return kinds.indexOf(kindByText(a)) - kinds.indexOf(kindByText(b)) || compareNames(a, b);
}

const textOf = (statement: ImportStatement): string => specifierOf(statement) ?? "";
const isOutside = (kind: Kind): boolean => kind === "built-in" || kind === "package";

/** A bare import may be a polyfill, which has to stay ahead of the rest. */
export const isBareImport = (statement: ImportStatement): boolean =>
  ts.isImportDeclaration(statement) && !statement.importClause;

export const isOfTypes = (statement: ImportStatement): boolean =>
  ts.isTypeOnlyImportDeclaration((ts.isImportDeclaration(statement) && statement.importClause) || statement);

function hasGapBetween(one: ts.Node, other: ts.Node): boolean {
  const between = one
    .getSourceFile()
    .text.slice(Math.min(one.end, other.end), Math.max(one.getStart(), other.getStart()));
  return /\n\s*\n/.test(between);
}

/** The imports that open a file, before any other code. */
export function openingImports(statements: readonly ImportStatement[]): ImportStatement[] {
  const all = statements[0]?.getSourceFile().statements ?? ([] as readonly ts.Statement[]);
  const start = all.findIndex((statement) => statement === statements[0]);
  return statements.filter((statement, index) => all[start + index] === statement);
}

/** Without the `import type` statements that close the file's list, if a blank line sets those apart. */
function aboveClosingTypes(statements: readonly ImportStatement[]): readonly ImportStatement[] {
  const source = statements[0]?.getSourceFile();
  const all = source ? openingImports(importStatementsOf(source)) : [];
  const at = all.findLastIndex((statement) => !isOfTypes(statement));
  const [value, type] = [all[at], all[at + 1]];
  return value && type && hasGapBetween(value, type) ? statements.filter(({ pos }) => pos < type.pos) : statements;
}

export function lastSlot(statements: readonly ImportStatement[]): ImportPosition | undefined {
  const statement = statements.at(-1);
  return statement && { side: "after", statement };
}

/** Undefined unless the statements are in alphabetical order, with or without regard to case. */
function alphabeticalSlot(statements: readonly ImportStatement[], specifier: string): ImportPosition | undefined {
  const compare = [compareNames, compareCodeUnits].find((each) => isSortedBy(statements.map(textOf), each));
  const next = compare && statements.find((statement) => compare(textOf(statement), specifier) > 0);
  return next ? { side: "before", statement: next } : compare && lastSlot(statements);
}

export class ImportOrder {
  /** A tool sorts the imports, so none would stay in another place. */
  readonly isEnforced: boolean = false;
  private examples?: ImportStatement[][];

  constructor(
    private readonly snapshot: Snapshot,
    private readonly model: ts.SourceFile,
  ) {}

  compare(a: string, b: string): number {
    // To a tool that sorts imports, a package of the workspace is one like any other.
    const isPackage = (specifier: string): boolean =>
      this.kindOf(specifier) === "package" ||
      siblingNamed(this.snapshot, folderOf(this.model.fileName), splitPackageSpecifier(specifier).name) !== undefined;
    const isAlike = isPackage(a) && isPackage(b) && !this.setsApart(a, b);
    return (isAlike ? 0 : this.compareKinds(this.kindOf(a), this.kindOf(b))) || compareNames(a, b);
  }

  /** The order of the names in braces, given the one that the code shows. */
  nameOrder(habit: NameOrder): NameOrder {
    return habit;
  }

  /** Whether a blank line stands between imports of these two. */
  setsApart(a: string, b: string): boolean {
    const [one, other] = [this.kindOf(a), this.kindOf(b)];
    if (one === other) return false;
    const shown =
      this.exampleOf(
        (kind) => kind === one,
        (kind) => kind === other,
      ) ??
      (isRelative(a) && isRelative(b)
        ? undefined
        : (this.exampleOf(isOutside, (kind) => !isOutside(kind)) ??
          this.exampleOf(
            (kind) => kind === "built-in",
            (kind) => kind === "package",
          )));
    return shown !== undefined && hasGapBetween(...shown);
  }

  /** Whether one is a package's and the other the project's, in a file that does not mingle the two. */
  keepsFrom(a: string, b: string): boolean {
    const sides = this.namedIn(this.model).map((statement) => isOutside(this.kindOf(textOf(statement))));
    const turns = sides.filter((side, index) => index > 0 && side !== sides[index - 1]).length;
    return turns <= 1 && isOutside(this.kindOf(a)) !== isOutside(this.kindOf(b));
  }

  /** Beside the imports of its kind, in alphabetical order if they are. */
  slotFor(all: readonly ImportStatement[], specifier: string, isType: boolean): ImportPosition | undefined {
    const statements = isType ? all : aboveClosingTypes(all);
    if (all[0] && statements.length === 0) return { side: "before", statement: all[0] };
    const named = statements.filter((statement) => !isBareImport(statement));
    const pool = this.keepsTypesApart(named) ? named.filter((statement) => isOfTypes(statement) === isType) : named;
    const isByKind = isSortedBy(
      pool.map(textOf),
      (a, b) => kinds.indexOf(this.kindOf(a)) - kinds.indexOf(this.kindOf(b)),
    );
    const acrossKinds = isByKind ? undefined : alphabeticalSlot(pool, specifier);
    if (acrossKinds) return acrossKinds;
    const kind = this.kindOf(specifier);
    const alike = pool.filter((statement) => this.kindOf(textOf(statement)) === kind);
    if (alike.length > 0) return alphabeticalSlot(alike, specifier) ?? lastSlot(alike);
    const at = pool.findLastIndex((statement) => this.compareKinds(this.kindOf(textOf(statement)), kind) < 0);
    const [previous, next] = [pool[at], pool[at + 1]];
    const joinsNext =
      next && (!previous || (this.setsApart(textOf(previous), specifier) && !this.setsApart(specifier, textOf(next))));
    if (joinsNext) return { side: "before", statement: next };
    return previous ? { side: "after", statement: previous } : lastSlot(statements);
  }

  /** Below all that loads, but above the `import type` statements where those close the list. */
  lastLoadingSlot(statements: readonly ImportStatement[]): ImportPosition | undefined {
    const isApart = this.keepsTypesApart(statements.filter((statement) => !isBareImport(statement)));
    return lastSlot(isApart ? statements.filter((statement) => !isOfTypes(statement)) : aboveClosingTypes(statements));
  }

  /** All `import type` statements stand at one end, and the usual order does not account for that. */
  private keepsTypesApart(named: readonly ImportStatement[]): boolean {
    const turns = named.filter(
      (statement, index) => index > 0 && isOfTypes(statement) !== isOfTypes(named[index - 1] ?? statement),
    );
    const isInOrder = (statements: readonly ImportStatement[]): boolean =>
      isSortedBy(statements.map(textOf), compareSpecifiers);
    const values = named.filter((statement) => !isOfTypes(statement));
    return turns.length === 1 && !isInOrder(named) && (named.length - values.length > 1 || isInOrder(values));
  }

  private kindOf(specifier: string): Kind {
    const kind = kindByText(specifier);
    return kind === "package" && isAlias(this.snapshot, this.model.fileName, specifier) ? "alias" : kind;
  }

  /** Only a blank line shows that an unusual order is meant. */
  private compareKinds(one: Kind, other: Kind): number {
    const shown =
      one === other
        ? undefined
        : this.exampleOf(
            (kind) => kind === one,
            (kind) => kind === other,
          );
    return shown && hasGapBetween(...shown) ? shown[0].pos - shown[1].pos : kinds.indexOf(one) - kinds.indexOf(other);
  }

  private namedIn(source: ts.SourceFile): ImportStatement[] {
    return openingImports(importStatementsOf(source)).filter((statement) => !isBareImport(statement));
  }

  /** An import of each of two kinds, from the nearest file that has both. */
  private exampleOf(
    ...tests: [(kind: Kind) => boolean, (kind: Kind) => boolean]
  ): [ImportStatement, ImportStatement] | undefined {
    const { snapshot, model } = this;
    this.examples ??= [model, ...neighboursOf(snapshot, model.fileName).map((file) => parseFile(snapshot, file))].map(
      (source) => {
        const named = this.namedIn(source);
        return this.keepsTypesApart(named) ? named.filter((statement) => !isOfTypes(statement)) : named;
      },
    );
    for (const statements of this.examples) {
      const [one, other] = tests.map((test) => statements.find((statement) => test(this.kindOf(textOf(statement)))));
      if (one && other) return [one, other];
    }
    return undefined;
  }
}

/** In a file with no imports: below its header and directives. */
export function topOffset(source: ts.SourceFile): number {
  const first = source.statements[directivesOf(source).length];
  return first ? attachedStart(first) : source.end;
}
