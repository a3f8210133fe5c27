import * as vscode from "vscode";
import type { Status } from "../protocol";
import { counted } from "./messages";

function summaryOf({ cycles, crashing, breaches }: Status): string {
  return [
    cycles === 0 ? "No import cycles." : `${counted(cycles, "import cycle")}.`,
    ...(crashing > 0 ? [`${crashing} can crash on load.`] : []),
    ...(breaches > 0 ? [`${counted(breaches, "breach", "breaches")} of the layers.`] : []),
  ].join(" ");
}

export class StatusItem implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("seamwright.status", vscode.StatusBarAlignment.Left, 49);

  constructor() {
    this.item.name = "Seamwright";
    this.showLoading();
    this.item.show();
  }

  showLoading(): void {
    this.set("$(sync~spin) Seamwright", "Seamwright is reading the project's imports.", "seamwright.showLog");
  }

  showStopped(): void {
    this.set("$(error) Seamwright", "Seamwright has stopped. Click to restart it.", "seamwright.restart");
  }

  show(status: Status): void {
    if (status.failures.length > 0) {
      this.set("$(warning) Seamwright", status.failures.join("\n"), "seamwright.showLog");
      this.item.backgroundColor = new vscode.ThemeColor("statusBarItem.warningBackground");
      return;
    }
    const text = status.cycles === 0 ? "$(check) No cycles" : `$(issue-reopened) ${counted(status.cycles, "cycle")}`;
    this.set(text, `Seamwright: ${summaryOf(status)}`, "seamwright.showCycleGraph");
  }

  dispose(): void {
    this.item.dispose();
  }

  private set(text: string, tooltip: string, command: string): void {
    Object.assign(this.item, { text, tooltip, command, backgroundColor: undefined });
  }
}
