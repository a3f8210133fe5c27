import * as vscode from "vscode";
import type { Status } from "../protocol";
import { counted, plain } from "./messages";

/** What can hide a cycle. */
export function gapsOf({ skipped, unresolved }: Status): string[] {
  return [
    ...(skipped > 0 ? [`${counted(skipped, "file")} skipped`] : []),
    ...(unresolved > 0 ? [`${counted(unresolved, "import")} unresolved`] : []),
  ];
}

function summaryOf(status: Status): string {
  const { cycles, crashing, breaches, accepted } = status;
  const gaps = gapsOf(status).join(" and ");
  return [
    cycles === 0 ? `No ${accepted > 0 ? "new " : ""}import cycles.` : `${counted(cycles, "import cycle")}.`,
    ...(crashing > 0 ? [`${crashing} can crash on load.`] : []),
    ...(accepted > 0 ? [`The baseline accepts ${accepted}${cycles > 0 ? " more" : ""}.`] : []),
    ...(breaches > 0 ? [`${counted(breaches, "breach", "breaches")} of the layers.`] : []),
    ...(gaps ? [`${gaps}, which "seamwright cycles" lists.`] : []),
  ].join(" ");
}

function countsOf({ cycles, accepted }: Status): string {
  const noun = accepted > 0 ? "new cycle" : "cycle";
  return (cycles === 0 ? `No ${noun}s` : counted(cycles, noun)) + (accepted > 0 ? `, ${accepted} accepted` : "");
}

export class StatusItem implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("seamwright.status", vscode.StatusBarAlignment.Left, 49);

  constructor() {
    this.item.name = "Seamwright";
  }

  showLoading(): void {
    this.set("$(sync~spin) Seamwright", "Seamwright is reading the project's imports.", "seamwright.showLog");
  }

  showStopped(): void {
    this.set("$(error) Seamwright", "Seamwright has stopped. Click to restart it.", "seamwright.restart");
  }

  show(status: Status): void {
    if (status.failures.length > 0) {
      // No count of 0 is shown, since the fault may be why nothing was found.
      const found = status.cycles > 0 ? `, ${countsOf(status)}` : "";
      const text = `$(warning) Seamwright: ${counted(status.failures.length, "fault")}${found}`;
      this.set(text, plain(status.failures.join("\n")), "workbench.action.problems.focus");
      this.item.backgroundColor = new vscode.ThemeColor("statusBarItem.warningBackground");
      return;
    }
    const gaps = status.cycles === 0 ? gapsOf(status) : [];
    const icon = status.cycles > 0 ? "$(issue-reopened)" : gaps.length > 0 ? "$(info)" : "$(check)";
    this.set(
      `${icon} ${[countsOf(status), ...gaps].join(", ")}`,
      `Seamwright: ${summaryOf(status)}`,
      "seamwright.showCycleGraph",
    );
  }

  dispose(): void {
    this.item.dispose();
  }

  private set(text: string, tooltip: string, command: string): void {
    Object.assign(this.item, { text, tooltip, command, backgroundColor: undefined });
    this.item.show();
  }
}
