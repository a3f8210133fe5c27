import type { Disk, EntryKind, Listing } from "./disk";
import { folderOf, foldersUpFrom, nameOf } from "./paths";

/** Texts by real path. Undefined marks a deleted file. */
export type Overlay = ReadonlyMap<string, string | undefined>;

/** The disk with unsaved or planned text laid over it. */
export class FileTree {
  #changedListings: Map<string, Map<string, EntryKind>> | undefined;

  constructor(
    readonly disk: Disk,
    readonly overlay: Overlay = new Map(),
  ) {}

  read(file: string): string | undefined {
    const real = this.disk.realPath(file);
    return this.overlay.has(real) ? this.overlay.get(real) : this.disk.read(real)?.text;
  }

  isFile(file: string): boolean {
    const real = this.disk.realPath(file);
    return this.overlay.has(real) ? this.overlay.get(real) !== undefined : this.disk.kindOf(real) === "file";
  }

  isFolder(folder: string): boolean {
    const real = this.disk.realPath(folder);
    return this.disk.kindOf(real) === "folder" || this.#listings().has(real);
  }

  list(folder: string): Listing {
    const real = this.disk.realPath(folder);
    return this.#listings().get(real) ?? this.disk.list(real) ?? new Map();
  }

  /** The listings of the folders in which the overlay creates or deletes something. */
  #listings(): ReadonlyMap<string, Listing> {
    if (this.#changedListings) return this.#changedListings;
    const listings = new Map<string, Map<string, EntryKind>>();
    const listingAround = (path: string): Map<string, EntryKind> => {
      const folder = folderOf(path);
      const listing = listings.get(folder) ?? new Map(this.disk.list(folder));
      listings.set(folder, listing);
      return listing;
    };
    for (const [file, text] of this.overlay) {
      if (text === undefined) {
        if (this.disk.kindOf(file)) listingAround(file).delete(nameOf(file));
        continue;
      }
      for (const path of foldersUpFrom(file)) {
        if (this.disk.kindOf(path)) break;
        listingAround(path).set(nameOf(path), path === file ? "file" : "folder");
      }
    }
    return (this.#changedListings = listings);
  }
}
