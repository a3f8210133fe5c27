// No file system changes several files in one move. So an edit is first recorded in a folder, from which a later
// command can take it back, whenever the one that wrote it was stopped:
//
//   .seamwright-edit/pid          the process that writes
//   .seamwright-edit/old/PATH     each file before the edit, unless it is new
//   .seamwright-edit/new/PATH     each file after it, unless it is deleted
//   .seamwright-edit/files.json   the paths, written last: the project is touched only while this exists
//
// The edit counts once that folder has been renamed to .seamwright-edit-done, which is then removed.
import fs from "node:fs";
import { ConfigFault } from "../config-fault";
import { Disk } from "../disk";
import { InputError } from "../input-error";
import { isStringList, parseJsonObject } from "../json";
import { childOf, folderOf, foldersUpFrom, isInNodeModules, isInside, relativePath, resolvePath } from "../paths";
import { hasOtherNames, isStagedName, overwriteFile, replaceFile } from "./replace-file";

/** One file of an edit. */
export interface FileWrite {
  readonly file: string;
  /** Undefined for a new file. */
  readonly old?: { readonly bytes: Buffer; readonly stats: fs.Stats };
  /** Undefined for a file that is deleted. */
  readonly bytes?: Buffer;
}

const openName = ".seamwright-edit";
const doneName = ".seamwright-edit-done";
export const journalNames: readonly string[] = [openName, doneName];

const bytesOf = (file: string): Buffer | undefined => (fs.existsSync(file) ? fs.readFileSync(file) : undefined);
const isSame = (a: Buffer | undefined, b: Buffer | undefined): boolean => (a && b ? a.equals(b) : a === b);
const remove = (folder: string): void => fs.rmSync(folder, { recursive: true, force: true });

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

export class Journal {
  private readonly root: string;
  private readonly list: string;

  constructor(readonly folder: string) {
    this.root = folderOf(folder);
    this.list = childOf(folder, "files.json");
  }

  /** Throws `EEXIST` while another edit has one. */
  static open(root: string): Journal {
    const journal = new Journal(childOf(root, openName));
    fs.mkdirSync(journal.folder);
    return journal;
  }

  get isDone(): boolean {
    return this.folder.endsWith(doneName);
  }

  /** The other process that is still at work on it. */
  get writer(): number | undefined {
    const pid = Number(bytesOf(childOf(this.folder, "pid")) ?? 0);
    return !this.isDone && isRunning(pid) ? pid : undefined;
  }

  record(writes: readonly FileWrite[]): void {
    replaceFile(childOf(this.folder, "pid"), Buffer.from(String(process.pid)));
    for (const { file, old, bytes } of writes) {
      if (old) replaceFile(this.copyOf("old", file), old.bytes, old.stats);
      if (bytes) replaceFile(this.copyOf("new", file), bytes, old?.stats);
    }
    const files = writes.map(({ file }) => file);
    const folders = new Set(files.flatMap((file) => foldersUpFrom(folderOf(file)).filter((up) => !fs.existsSync(up))));
    const named = (path: string): string => relativePath(this.root, path);
    replaceFile(
      this.list,
      Buffer.from(JSON.stringify({ files: files.map(named), newFolders: [...folders].map(named) })),
    );
  }

  /** Makes the edit count. What is left is to be discarded. */
  close(): Journal {
    const done = new Journal(childOf(this.root, doneName));
    fs.renameSync(this.folder, done.folder);
    return done;
  }

  discard(): void {
    fs.rmSync(this.list, { force: true });
    remove(this.folder);
  }

  /** The files that hold neither their old text nor their new. Taking the edit back could lose what is in them. */
  changedSince(): string[] {
    return this.read().files.filter((file) => {
      const now = bytesOf(file);
      const known = [bytesOf(this.copyOf("old", file)), bytesOf(this.copyOf("new", file))];
      const isHalfWritten = (whole: Buffer | undefined): boolean =>
        hasOtherNames(file) && isSame(now, whole?.subarray(0, now?.length));
      return !known.some((bytes) => isSame(now, bytes) || isHalfWritten(bytes));
    });
  }

  /** Puts every file back, in the reverse order of the edit, and returns those that needed it. It can be repeated. */
  rollBack(): string[] {
    const { files, newFolders } = this.read();
    const restored = files.toReversed().filter((file) => {
      const copy = this.copyOf("old", file);
      const old = bytesOf(copy);
      if (isSame(bytesOf(file), old)) return false;
      if (old) overwriteFile(file, old, fs.statSync(copy));
      else fs.rmSync(file);
      return true;
    });
    const folders = [...new Set([...files.map(folderOf), ...newFolders])].filter((folder) => fs.existsSync(folder));
    for (const folder of folders.sort((a, b) => b.length - a.length)) {
      for (const name of fs.readdirSync(folder).filter(isStagedName)) fs.rmSync(childOf(folder, name));
      if (newFolders.includes(folder) && fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
    }
    this.discard();
    return restored.reverse();
  }

  private copyOf(side: "old" | "new", file: string): string {
    return childOf(this.folder, `${side}/${relativePath(this.root, file)}`);
  }

  /** A journal can come with a checkout, so it may name only what an edit could have written. */
  private read(): { files: string[]; newFolders: string[] } {
    const { files = [], newFolders = [] } = parseJsonObject(this.list, bytesOf(this.list)?.toString() ?? "");
    const fault = (): InputError =>
      new ConfigFault(this.list, "This is no list of the project's own files. Delete its folder.");
    if (!isStringList(files) || !isStringList(newFolders)) throw fault();
    const disk = new Disk();
    const pathOf = (written: string): string => {
      const path = resolvePath(this.root, written);
      const isLinked = [path, this.copyOf("old", path)].some((each) => disk.realPath(each) !== each);
      const isForeign = isInNodeModules(written) || /(?:^|[\\/])\.git(?:[\\/]|$)/i.test(written);
      if (isLinked || isForeign || !isInside(this.root, path)) throw fault();
      return path;
    };
    return { files: files.map(pathOf), newFolders: newFolders.map(pathOf) };
  }
}
