import { ts } from "ts-morph";
import { constructorOf, usesOfClass, type ClassConstructor, type ClassUses } from "../../analysis/constructions";
import { thisScopeOf } from "../../analysis/effects/evaluation";
import { membersRunWhileDefined } from "../../analysis/effects/half-made-class";
import { enumerationsOf } from "../../analysis/enumerations";
import { descendants, hasModifier, isLookup } from "../../analysis/syntax";
import { docOf } from "../../edit/comments";
import type { Draft } from "../../edit/draft";
import type { FileDraft } from "../../edit/file-draft";
import { startsLine } from "../../edit/text-edit";
import { limitOnExports } from "../../modules/framework-calls";
import type { TypedProject } from "../../program/typed-project";
import { KeptConstructions } from "./kept";
import type { NamedClass } from "./target";

/** A class that is getting a factory or a builder, and the places that construct it. */
export class ConstructedClass {
  readonly name: string;
  readonly project: TypedProject;
  readonly file: FileDraft;
  readonly uses: ClassUses;
  readonly creation: ClassConstructor;
  readonly kept = new KeptConstructions();

  constructor(
    readonly draft: Draft,
    readonly declaration: NamedClass,
  ) {
    this.name = declaration.name.text;
    this.project = draft.project;
    this.file = draft.file(declaration);
    this.uses = usesOfClass(this.project, declaration);
    this.creation = constructorOf(this.project.checker, declaration);
    for (const node of this.uses.indirect) this.kept.add(node, "it constructs a value that may hold a subclass");
  }

  /** The constructions that nothing has held back so far. */
  get movable(): ts.NewExpression[] {
    return this.uses.constructions.filter((node) => !this.kept.has(node));
  }

  /** A class that is stripped from the declaration files has to take along whatever names it. */
  get internalTag(): string {
    const isStripped = this.project.options.stripInternal && docOf(this.declaration).includes("@internal");
    return isStripped ? "/** @internal */\n" : "";
  }

  /** Holds back each construction that runs before code outside the class can name the class. */
  keepEarlyConstructions(): void {
    const members = membersRunWhileDefined(this.project, this.declaration);
    for (const node of this.uses.constructions) {
      if (!ts.findAncestor(node, (member) => ts.isClassElement(member) && members.has(member))) continue;
      this.kept.add(node, "it runs in a static initializer, before code outside the class can name the class");
    }
  }
}

/** Adds a member after the constructor. With none, it goes after the fields that open the class. */
export function addAfterFields(file: FileDraft, owner: ts.ClassLikeDeclaration, text: string): void {
  const { members } = owner;
  const constructor = members.findLast(ts.isConstructorDeclaration);
  const method = members.find((member) => !ts.isPropertyDeclaration(member));
  if (constructor || !method || !startsLine(file.source.text, method.getStart())) {
    file.addMember(owner, text, constructor);
  } else file.insertBefore(method, text);
}

/** Whether a new declaration beside a statement can and may be exported. */
export function isExportedBeside({ snapshot }: TypedProject, statement: ts.Node): boolean {
  const { parent } = statement;
  if (!ts.isSourceFile(parent)) return hasModifier(statement, ts.SyntaxKind.ExportKeyword);
  return ts.isExternalModule(parent) && !exportEqualsOf(parent) && !limitOnExports(snapshot, parent.fileName);
}

export function exportEqualsOf(source: ts.SourceFile): ts.Node | undefined {
  return source.statements.find((node) => ts.isExportAssignment(node) && node.isExportEquals);
}

/** Where a constructor can tell an argument that was left out from one that is `undefined`. */
export function argumentCountIn({ implementation }: ClassConstructor): ts.Node | undefined {
  const mentions = implementation ? descendants(implementation, ts.isIdentifier) : [];
  return mentions.find((name) => name.text === "arguments" && isLookup(name) && thisScopeOf(name) === implementation);
}

/** What would notice a new export beside this statement. */
export function enumerationBeside(project: TypedProject, statement: ts.Node): ts.Node | undefined {
  const isExported = isExportedBeside(project, statement) && ts.isSourceFile(statement.parent);
  return isExported ? enumerationsOf(project, statement.getSourceFile().fileName)[0]?.at : undefined;
}
