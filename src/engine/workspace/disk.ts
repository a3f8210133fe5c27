import fs from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { cached } from "./cached";
import { decode, type DecodedText } from "./encoding";
import { InputError, TooLarge } from "./input-error";
import { childOf, folderOf, foldersUpFrom, nameOf, normalize } from "./paths";

export type EntryKind = "file" | "folder" | "link";
export type Listing = ReadonlyMap<string, EntryKind>;
type Stamp = Pick<fs.Stats, "size" | "ino" | "mtimeMs" | "ctimeMs">;

interface ReadFile {
  readonly stamp: Stamp | undefined;
  readonly text: DecodedText | InputError | undefined;
}

/** TypeScript's own bundle, among the largest files that projects hold, has 9 MB. */
const maxMegabytes = 16;
const mayIgnoreCase = process.platform !== "linux";

function kindOfEntry(entry: fs.Dirent | fs.Stats): EntryKind | undefined {
  if (entry.isFile()) return "file";
  if (entry.isDirectory()) return "folder";
  return entry.isSymbolicLink() ? "link" : undefined;
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** What tells one state of a file from another, without reading it. */
function stampOf(file: string): Stamp | undefined {
  const stats = attempt(() => fs.statSync(file));
  return stats && { size: stats.size, ino: stats.ino, mtimeMs: stats.mtimeMs, ctimeMs: stats.ctimeMs };
}

/** All files are read into one buffer, since getting new memory for each costs as much as reading. */
let buffer = Buffer.allocUnsafe(2 ** 18);

/** They hold only until the next call. */
function readBytes(file: string): Buffer {
  const handle = fs.openSync(file, "r");
  try {
    for (let length = 0; ;) {
      if (length === buffer.length) buffer = Buffer.concat([buffer], length * 2);
      const count = fs.readSync(handle, buffer, length, buffer.length - length, null);
      if (count === 0) return buffer.subarray(0, length);
      length += count;
    }
  } finally {
    fs.closeSync(handle);
  }
}

function readText(file: string, size: number): DecodedText | InputError | undefined {
  if (size > maxMegabytes * 2 ** 20) return new TooLarge(`${file} is larger than the limit of ${maxMegabytes} MB.`);
  try {
    return decode(readBytes(file));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") return undefined;
    return new InputError(`Cannot read ${file}: ${code === "EACCES" ? "permission denied" : code}.`);
  }
}

function readListing(folder: string): Listing | undefined {
  const entries = attempt(() => fs.readdirSync(folder, { withFileTypes: true }));
  if (!entries) return undefined;
  const listing = new Map<string, EntryKind>();
  for (const entry of entries) {
    const kind = kindOfEntry(entry);
    if (kind) listing.set(entry.name, kind);
  }
  return listing;
}

/** The file system, read lazily. It gives the same answer each time that it is asked. */
export class Disk {
  readonly #texts: Map<string, ReadFile | undefined>;
  readonly #listings: Map<string, Listing | undefined>;
  readonly #realPaths = new Map<string, string>();

  constructor(earlier?: Disk) {
    this.#texts = new Map(earlier && earlier.#texts);
    this.#listings = new Map(earlier && earlier.#listings);
  }

  /** Takes a real path. Throws an `InputError` for a file that is too large or may not be read. */
  read(file: string): DecodedText | undefined {
    const text = cached(this.#texts, file, () => {
      if (this.kindOf(file) !== "file") return undefined;
      const stamp = stampOf(file);
      return { stamp, text: readText(file, stamp?.size ?? 0) };
    })?.text;
    if (text instanceof InputError) throw text;
    return text;
  }

  list(folder: string): Listing | undefined {
    return cached(this.#listings, folder, () => (this.kindOf(folder) === "folder" ? readListing(folder) : undefined));
  }

  /** Does not follow a link. */
  kindOf(file: string): EntryKind | undefined {
    const folder = folderOf(file);
    if (folder === file) return "folder";
    if (!file.includes("/")) return undefined;
    const listing = this.list(folder);
    const kind = listing?.get(nameOf(file));
    if (kind || (listing ? !mayIgnoreCase : !this.kindOf(folder))) return kind;
    // The name may differ in case, or its folder may be one that cannot be listed.
    const stats = attempt(() => fs.lstatSync(file, { throwIfNoEntry: false }));
    return stats && kindOfEntry(stats);
  }

  /** Follows links as far as the path exists. */
  realPath(file: string): string {
    return cached(this.#realPaths, file, () => {
      const tidy = normalize(file);
      const folder = folderOf(tidy);
      if (folder === tidy || !tidy.includes("/")) return tidy;
      const realFolder = this.realPath(folder);
      const entry = childOf(realFolder, nameOf(tidy));
      const kind = this.kindOf(entry);
      if (!kind || (kind !== "link" && this.list(realFolder)?.has(nameOf(tidy)))) return entry;
      return normalize(attempt(() => fs.realpathSync.native(entry)) ?? entry);
    });
  }

  /** The files that have changed since they were read, and all that has come or gone in a folder that was listed. */
  changedPaths(): string[] {
    const changed = new Set<string>();
    for (const [file, read] of this.#texts)
      if (read && !isDeepStrictEqual(read.stamp, stampOf(file))) changed.add(file);
    for (const [folder, listing] of this.#listings) {
      const now = listing && readListing(folder);
      for (const name of [...(listing?.keys() ?? []), ...(now?.keys() ?? [])])
        if (listing?.get(name) !== now?.get(name)) changed.add(childOf(folder, name));
    }
    return [...changed];
  }

  /** Only this entry, since one that slipped into its folder's listing unasked would never show as a change. */
  #relist(entry: string, listingNow: () => Listing | undefined): void {
    const [folder, name] = [folderOf(entry), nameOf(entry)];
    const known = this.#listings.get(folder);
    const now = known && listingNow();
    if (!known || !now) return void this.#listings.delete(folder);
    const kind = now.get(name);
    if (kind === known.get(name)) return;
    const listing = new Map(known);
    if (kind) listing.set(name, kind);
    else listing.delete(name);
    this.#listings.set(folder, listing);
  }

  /** A disk that reads these files, and all that is in these folders, anew. */
  forgetting(paths: readonly string[]): Disk {
    const disk = new Disk(this);
    const folders = new Set(paths.filter((path) => this.#listings.has(path)));
    const now = new Map<string, Listing | undefined>();
    for (const entry of new Set(paths.flatMap(foldersUpFrom))) {
      const folder = folderOf(entry);
      if (folder !== entry) disk.#relist(entry, () => cached(now, folder, () => readListing(folder)));
    }
    for (const path of paths) {
      disk.#texts.delete(path);
      disk.#listings.delete(path);
    }
    if (folders.size === 0) return disk;
    for (const store of [disk.#texts, disk.#listings]) {
      for (const path of store.keys()) {
        if (foldersUpFrom(path).some((folder) => folders.has(folder))) store.delete(path);
      }
    }
    return disk;
  }
}
