import { ts } from "ts-morph";
import { symbolOfClass } from "../../analysis/constructions";
import { aliasesOf } from "../../analysis/references";
import { refuse } from "../../analysis/refusal";
import { bindingsOf } from "../../modules/bindings";
import type { Companion } from "../../transforms/constructions/companion";
import type { ConstructedClass } from "../../transforms/constructions/subject";

/** Stops exporting the class. Each barrel that exported it exports `companions` instead. */
export function hideClass(
  subject: ConstructedClass,
  retyped: ReadonlySet<ts.Node>,
  companions: readonly Companion[],
): void {
  const { project, draft, file, declaration } = subject;
  refuseIfStillNeeded(subject, retyped);
  for (const modifier of declaration.modifiers ?? []) {
    if (modifier.kind !== ts.SyntaxKind.ExportKeyword && modifier.kind !== ts.SyntaxKind.DefaultKeyword) continue;
    const space = file.source.text.slice(modifier.end).search(/\S/);
    file.remove({ start: modifier.getStart(), end: modifier.end + space });
  }
  const aliases = aliasesOf(project, symbolOfClass(project.checker, declaration));
  for (const alias of aliases) {
    const source = alias.getSourceFile();
    const barrel = draft.file(alias);
    if (ts.isExportAssignment(alias)) {
      for (const companion of companions) companion.exposeIn(source);
      barrel.removeStatement(alias);
    } else if (ts.isExportSpecifier(alias)) {
      for (const companion of companions) companion.exposeIn(source);
      const isLeftEmpty = alias.parent.elements.every((element) => aliases.includes(element));
      const gains = companions.some((companion) => companion.listsJoined.has(alias.parent));
      if (isLeftEmpty && !gains) barrel.removeStatement(alias.parent.parent);
      else barrel.removeListItem(alias);
    } else {
      const binding = bindingsOf(source).find(({ node }) => node === alias);
      if (binding) barrel.imports.drop(binding.name);
    }
  }
}

function refuseIfStillNeeded({ name, file, uses, movable }: ConstructedClass, retyped: ReadonlySet<ts.Node>): void {
  const isRewritten = (reference: ts.Node): boolean =>
    retyped.has(reference) ||
    movable.some(
      ({ expression }) =>
        expression.pos <= reference.pos &&
        reference.end <= expression.end &&
        expression.getSourceFile() === reference.getSourceFile(),
    );
  const user = uses.references.find(
    (reference) =>
      reference.getSourceFile() !== file.source && !isRewritten(reference) && !ts.isBindingElement(reference.parent),
  );
  if (!user) return;
  const cause = `This code needs the class ${name} itself, which neither the factory nor the interface can stand in for.`;
  throw refuse("class-needed", user, cause, "Move it into the class's file, or leave out `hide`.");
}
