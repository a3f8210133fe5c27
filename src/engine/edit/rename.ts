import { ts } from "ts-morph";
import { refuse } from "../analysis/refusal";
import { spanOf } from "../analysis/syntax";
import type { FileDraft } from "./file-draft";
import type { TextEdit } from "./text-edit";

/** Puts other code in the place of a name. Where the name is a key or an export's name too, that stays. */
export function renameEdit(node: ts.Node, text: string): TextEdit {
  const { parent } = node;
  const isDestructured =
    ts.isBindingElement(parent) &&
    ts.isObjectBindingPattern(parent.parent) &&
    !parent.propertyName &&
    !parent.dotDotDotToken;
  const isKey = (ts.isShorthandPropertyAssignment(parent) || isDestructured) && parent.name === node;
  const isExportName = ts.isExportSpecifier(parent) && !parent.propertyName;
  const old = node.getText();
  return { ...spanOf(node), text: isKey ? `${old}: ${text}` : isExportName ? `${text} as ${old}` : text };
}

/** Makes a node mean a declaration of the file's top level. Refuses where a local hides that. */
export function renameToTopLevel(file: FileDraft, node: ts.Node, name: string): TextEdit {
  if (!file.names.isShadowed(name, node)) return renameEdit(node, name);
  const cause = `\`${node.getText()}\` would be called \`${name}\` here, which a local name hides.`;
  throw refuse("name-taken", node, cause, "Rename the local one, and try again.");
}
