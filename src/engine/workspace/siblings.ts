// Which package of the workspace a name means, under npm, pnpm and Yarn, installed or not.
import { isBuiltin } from "node:module";
import { cached } from "./cached";
import { isJsonObject } from "./json";
import { usesPlugAndPlay } from "./packages";
import { childOf, commonFolder, folderOf, isInside, resolvePath } from "./paths";
import type { Package, Snapshot } from "./snapshot";

interface Dependency {
  readonly range: string;
  /** The folder of the manifest that declares it. */
  readonly folder: string;
}

const dependencyFields = ["dependencies", "devDependencies", "optionalDependencies", "peerDependencies"];

/** The nearest package and those around it, as far as the workspace's root. */
function packagesAround(snapshot: Snapshot, folder: string): Package[] {
  const own = snapshot.layout.packageIn(folder);
  if (!own) return [];
  return isInside(own.folder, snapshot.root) ? [own] : [own, ...packagesAround(snapshot, folderOf(own.folder))];
}

/** How the code in a folder comes by a package, where a manifest says so. */
export function dependencyOn(snapshot: Snapshot, folder: string, name: string): Dependency | undefined {
  for (const { manifest, folder: home } of packagesAround(snapshot, folder)) {
    for (const field of dependencyFields) {
      const declared = manifest[field];
      const range = isJsonObject(declared) ? declared[name] : undefined;
      if (typeof range === "string") return { range, folder: home };
    }
  }
  return undefined;
}

const installations = new WeakMap<object, Map<string, string | undefined>>();

/** The real folder of a package in `node_modules`. */
export function installedAt(snapshot: Snapshot, folder: string, name: string): string | undefined {
  const known = cached(installations, snapshot.layout, () => new Map());
  return cached(known, `${folder}\0${name}`, () => {
    const candidate = childOf(folder, `node_modules/${name}`);
    if (snapshot.list(folder).has("node_modules") && snapshot.isDirectory(candidate))
      return snapshot.realPath(candidate);
    const above = folderOf(folder);
    return above && above !== folder ? installedAt(snapshot, above, name) : undefined;
  });
}

/** A package manager takes another major version from the registry, though the workspace has a package of that name. */
function asksForOtherVersion(range: string, { manifest: { version } }: Package): boolean {
  const major = /^[\^~]?(\d+)(?:\.\S+)?$/.exec(range)?.[1];
  return major !== undefined && typeof version === "string" && !version.startsWith(`${major}.`);
}

/** A template or a fixture may bear a package's name. One that `packages` holds is likelier meant than one deeper down. */
function likeliest(candidates: readonly Package[], folder: string): Package | undefined {
  const depthOf = (path = ""): number => path.split("/").length;
  const rank = ({ folder: home }: Package): number =>
    depthOf(commonFolder([`${home}/`, `${folder}/`])) * 1000 - depthOf(home);
  const [first, second] = [...candidates].sort((a, b) => rank(b) - rank(a));
  return first && second && rank(first) === rank(second) ? undefined : first;
}

function findSibling(snapshot: Snapshot, folder: string, name: string): Package | undefined {
  const own = snapshot.layout.packageIn(folder);
  const others = snapshot.packages.filter((candidate) => candidate !== own);
  if (others.length === 0) return undefined;
  const packageAt = (home: string): Package | undefined => snapshot.packages.find((found) => found.folder === home);
  const installed = installedAt(snapshot, folder, name);
  const linked = installed && packageAt(installed);
  if (linked) return linked;
  const { range = "", folder: declaredIn = folder } = dependencyOn(snapshot, folder, name) ?? {};
  const path = /^(?:file:|link:|portal:|workspace:(?=\.|\w[^@]*\/))(.+)/.exec(range)?.[1];
  if (path) return packageAt(snapshot.realPath(resolvePath(declaredIn, path)));
  const isFromWorkspace = range.startsWith("workspace:");
  // pnpm installs an injected package as a copy, in a folder that is named for its path.
  if (installed && !isFromWorkspace && !/\/\.pnpm\/(?:[^/]*@)?file\+/.test(installed)) return undefined;
  if (isBuiltin(name) && !isFromWorkspace) return undefined;
  const realName = /^workspace:(@?[^@]+)@/.exec(range)?.[1] ?? name;
  return likeliest(
    others.filter((other) => other.name === realName && !asksForOtherVersion(range, other)),
    folder,
  );
}

const siblings = new WeakMap<object, Map<string, Package | undefined>>();

/** The workspace's package that the code in a folder gets by this name: through a link, as a copy, or once it is installed. */
export function siblingNamed(snapshot: Snapshot, folder: string, name: string): Package | undefined {
  const known = cached(siblings, snapshot.layout, () => new Map());
  return cached(known, `${folder}\0${name}`, () => findSibling(snapshot, folder, name));
}

/** Whether a new import in `from` may name the package of `target`. pnpm and Plug'n'Play give only what is declared. */
export function mayImportByName(snapshot: Snapshot, from: string, target: string): boolean {
  const [folder, name = ""] = [folderOf(from), snapshot.packageOf(target)?.name];
  if (installedAt(snapshot, folder, name) || dependencyOn(snapshot, folder, name)) return true;
  const joinsPackages = packagesAround(snapshot, folder).some(({ manifest }) => manifest.workspaces);
  return joinsPackages && !usesPlugAndPlay((above) => snapshot.list(above), folder);
}
