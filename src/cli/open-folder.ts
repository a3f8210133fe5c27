import fs from "node:fs";
import path from "node:path";
import { InputError, workspaceRootOf, type Snapshot } from "../engine";
import { openWorkspace } from "./open-workspace";

/** The folder that a command was given, and the whole workspace around it, through which its imports can lead. */
export function openFolder(given = "."): { snapshot: Snapshot; folder: string } {
  if (!fs.existsSync(given)) throw new InputError(`There is no folder "${given}".`);
  if (!fs.statSync(given).isDirectory()) throw new InputError(`"${given}" is a file. Name a folder.`);
  try {
    fs.accessSync(given, fs.constants.R_OK | fs.constants.X_OK);
  } catch {
    throw new InputError(`Cannot read the folder "${given}": permission denied.`);
  }
  const snapshot = openWorkspace(workspaceRootOf(given));
  return { snapshot, folder: snapshot.realPath(path.resolve(given)) };
}
