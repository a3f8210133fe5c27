import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { packageRuleRequest } from "../../protocol";
import { counted, plain } from "../messages";
import { filesOf } from "./workspace-edit";

/** Offers the rule that keeps a new adapter the one way into its package. */
export async function offerPackageRule(client: LanguageClient, uri: string): Promise<void> {
  const offer = await client.sendRequest(packageRuleRequest, { uri });
  if (!offer) return;
  const others = offer.others > 0 ? ` and in ${counted(offer.others, "other file")}` : "";
  const question = `Allow ${offer.packages.join(", ")} only in the adapter${others}? Any further import would show in the Problems panel.`;
  if (!(await vscode.window.showInformationMessage(plain(question), "Add Rule"))) return;
  // The message may have stood for long, so the edit is made for the config as it is now.
  const current = await client.sendRequest(packageRuleRequest, { uri });
  if (!current) return;
  await vscode.workspace.applyEdit(await client.protocol2CodeConverter.asWorkspaceEdit(current.edit), {
    isRefactoring: true,
  });
  for (const config of filesOf(current.edit)) {
    await vscode.window.showTextDocument(client.protocol2CodeConverter.asUri(config));
  }
}
