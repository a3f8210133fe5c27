// What a glance at a template's text shows. The lightbulb loads no parser.
import { ts } from "ts-morph";
import { folderOf, resolvePath } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import { angularDecorators, settingIn } from "./decorators";

export function templateFileOf(url: ts.Expression, relative: string): string {
  return resolvePath(folderOf(url.getSourceFile().fileName), relative);
}

function viewOf(member: ts.NamedDeclaration): ts.CallExpression | undefined {
  const isStored = ts.isParameterPropertyDeclaration(member, member.parent);
  if (!isStored && !ts.isPropertyDeclaration(member)) return undefined;
  if (ts.getCombinedModifierFlags(member) & (ts.ModifierFlags.Private | ts.ModifierFlags.Static)) return undefined;
  return angularDecorators(isStored ? member.parent.parent : member.parent, "Component", "Directive")[0];
}

export function isInReachOfTemplate(member: ts.NamedDeclaration): boolean {
  return viewOf(member) !== undefined;
}

/** Whether its class's template seems to read a member of a field, loop over it, or give it another name. */
export function isOpenedByTemplate(snapshot: Snapshot, member: ts.NamedDeclaration): boolean {
  const settings = viewOf(member)?.arguments[0];
  if (!settings || !member.name || !ts.isIdentifier(member.name)) return false;
  const url = settingIn(settings, "templateUrl");
  const file = url && ts.isStringLiteralLike(url) ? templateFileOf(url, url.text) : undefined;
  const text = settings.getText() + ((file && snapshot.exists(file) && snapshot.readIfAble(file)) || "");
  const name = `${member.name.text.replaceAll("$", "\\$")}(?:\\(\\))?`;
  return new RegExp(`(?<![\\w$./-])${name}(?:[?!]?\\.\\w|;? as )|\\bof ${name}(?![\\w$])`).test(text);
}

/** The paths of a component's template and styles, which start at its file's folder. */
export function resourcePathsOf(owner: ts.ClassLikeDeclaration): ts.Expression[] {
  const settings = angularDecorators(owner, "Component")[0]?.arguments[0];
  return ["templateUrl", "styleUrl", "styleUrls"].flatMap((key) => settingIn(settings, key) ?? []);
}
