import fs from "node:fs";
import { InputError, normalize, workspaceRootOf, type Snapshot } from "../engine";
import { openWorkspace } from "./open-workspace";
import { shownFault, warn } from "./terminal";

/** The folder that a command was given, and the whole workspace around it, through which its imports can lead. */
export function openFolder(
  given: string | undefined,
  purpose: "report" | "edit",
): { snapshot: Snapshot; folder: string } {
  given ??= ".";
  if (!fs.existsSync(given)) throw new InputError(`There is no folder "${given}".`);
  if (!fs.statSync(given).isDirectory()) throw new InputError(`"${given}" is a file. Name a folder.`);
  try {
    fs.accessSync(given, fs.constants.R_OK | fs.constants.X_OK);
  } catch {
    throw new InputError(`Cannot read the folder "${given}": permission denied.`);
  }
  const folder = normalize(fs.realpathSync.native(given));
  const snapshot = openWorkspace(
    workspaceRootOf(given),
    purpose === "report" ? { reportsOn: folder } : { absentBases: true },
  );
  const absent = purpose === "edit" ? snapshot.absentBaseOf(folder) : undefined;
  if (absent) throw absent;
  for (const fault of snapshot.toleratedFaults) warn(`${shownFault(fault)} Imports that depend on it may be missed.`);
  return { snapshot, folder };
}
