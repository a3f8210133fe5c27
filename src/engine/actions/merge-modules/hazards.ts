// Checks that two files have the same rules, and that nothing ties the guest's code to its file.
import { ts } from "ts-morph";
import { refuse } from "../../analysis/refusal";
import { directivesOf } from "../../program/nodes";
import { moduleFormatOf, optionsAt } from "../../program/options";
import { outlineOf } from "../../transforms/modules/outline";
import { isAmbientUnit } from "../../transforms/move-declarations/needs";
import { syntaxForeignTo, tieOf } from "../../transforms/move-declarations/ties";
import { folderOf, isJavaScript, nameOf } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";

const otherFix = "Merge from the other side, or move a declaration instead.";

function fileRulesOf(source: ts.SourceFile): string {
  const header = source.text.slice(0, source.statements[0]?.getStart());
  const directives = directivesOf(source).map((node) => node.getText().replace(/["';]/g, ""));
  const rules = [...directives, ...(header.match(/@ts-nocheck|@jsx\w*\s+\S+/g) ?? [])];
  return rules
    .filter((rule) => rule !== "use strict")
    .sort()
    .join(", ");
}

export function requireMergeable(snapshot: Snapshot, host: ts.SourceFile, guest: ts.SourceFile, at: ts.Node): void {
  const [hostName, guestName] = [nameOf(host.fileName), nameOf(guest.fileName)];
  const differ = (fact: (file: string) => unknown): boolean => fact(host.fileName) !== fact(guest.fileName);
  const differences: [boolean, string][] = [
    [differ((file) => snapshot.packageOf(file)?.folder), "belong to different packages"],
    [differ((file) => snapshot.configOf(file)), "are compiled with different configs"],
    [differ((file) => moduleFormatOf(snapshot, file)), "have different module formats"],
    [differ(isJavaScript), "are written in different languages"],
    [
      fileRulesOf(host) !== fileRulesOf(guest),
      `differ in their directives (${fileRulesOf(guest) || fileRulesOf(host)})`,
    ],
  ];
  const [, difference] = differences.find(([holds]) => holds) ?? [];
  if (difference)
    throw refuse("different-rules", at, `${hostName} and ${guestName} ${difference}.`, "Move a declaration instead.");

  const foreign = syntaxForeignTo(host, [guest]);
  if (foreign)
    throw refuse("different-rules", foreign, `${hostName} cannot hold this syntax, by its extension.`, otherFix);

  const { units } = outlineOf(guest, optionsAt(snapshot, guest.fileName));
  const [tie] = units
    .filter((unit) => !isAmbientUnit(unit))
    .flatMap((unit) => tieOf(snapshot, unit, differ(folderOf)) ?? []);
  if (tie) throw refuse("tied-to-file", tie.at, `This code cannot leave ${guestName}: ${tie.cause}`, otherFix);
  const assigned = [host, guest]
    .flatMap(({ statements }) => statements.filter(ts.isExportAssignment))
    .find((node) => node.isExportEquals);
  if (assigned)
    throw refuse(
      "export-equals",
      assigned,
      "A module with `export =` can export nothing else.",
      "Export by name first.",
    );
}
