// Which export of which package an imported name stands for.
import type { ts } from "ts-morph";
import { nextLink } from "../program/nodes";
import { resolveModule } from "../program/resolve";
import { splitPackageSpecifier } from "../workspace/packages";
import { isAbsolute } from "../workspace/paths";
import { perText } from "../workspace/per-text";
import type { Snapshot } from "../workspace/snapshot";
import { hopsFrom, hopTo, type Hop } from "./route";

export interface PackagePath {
  readonly specifier: string;
  /** The way from the module to the thing: empty for the module itself, and else an export's name first. */
  readonly route: readonly string[];
}

const vagueModules =
  /^(core|common|client|sdk|api|rest|node|cache|io|exec|types?|utils?|lib|dist|src|build|index|esm|cjs)$/;

/** The telling words of a specifier: `fs/promises`, `swagger` for `@nestjs/swagger`, `octokit/rest` for `@octokit/rest`. */
export function moduleName(specifier: string): string {
  const { name, subpath } = splitPackageSpecifier(specifier.replace(/^node:|\.[cm]?js$/g, ""));
  const own = name.replace(/^@[^/]*\//, "");
  const inner = subpath.split("/").filter((step) => step !== "." && !vagueModules.test(step));
  return [vagueModules.test(own) ? name.replace("@", "") : own, ...inner].join("/");
}

/** `node:fs` and `fs` are one module. */
export function isSameModule(a: string, b: string): boolean {
  return a.replace(/^node:/, "") === b.replace(/^node:/, "");
}

/** A glance at the text, which spares the lightbulb parsing most of the files that a name is imported from. */
const mayPassOn = perText((_snapshot, _file, text): ((name: string) => boolean) => {
  const lists = text.match(/\bexport\s*(?:type\s*)?(?:\{[^}]*|[*/])/g)?.join() ?? "";
  const isOpen = /\bexport\s*(?:type\s*)?[*/]|\/[/*]/.test(lists);
  return (name) => isOpen || lists.includes(name);
});

/** The end of a route, if that is in a package, or is a whole module of the workspace, which may pass a package on. */
function endOf(snapshot: Snapshot, first: Hop | undefined, importer: string): Hop | undefined {
  let from = importer;
  for (const hop of hopsFrom(snapshot, first)) {
    if (!isAbsolute(hop.module)) {
      // An alias can lead to a file of the workspace that is no source, such as JSON.
      const file = resolveModule(snapshot, hop.module, from);
      return file && snapshot.isEditable(file) ? undefined : hop;
    }
    if (hop.name === "*") return hop;
    if (!mayPassOn(snapshot, hop.module)(hop.name)) break;
    from = hop.module;
  }
  return undefined;
}

/** Gives, for each use of an import, the package behind it and the part of the use that names the package's export. */
export function originFinder(
  snapshot: Snapshot,
  binding: { readonly statement: ts.Node; readonly specifier: string; readonly imported: string },
): ((use: ts.Node) => (PackagePath & { node: ts.Node }) | undefined) | undefined {
  const from = binding.statement.getSourceFile().fileName;
  const follow = (end: Hop | undefined, node: ts.Node): (PackagePath & { node: ts.Node }) | undefined => {
    if (!end) return undefined;
    const { module, name } = end;
    if (!isAbsolute(module)) return { specifier: module, route: name === "*" ? [] : [name], node };
    const link = nextLink(node);
    return link && follow(endOf(snapshot, { module, name: link.name.text }, module), link.node);
  };
  const start = endOf(snapshot, hopTo(snapshot, from, binding.specifier, binding.imported), from);
  return start && ((use) => follow(start, use));
}
