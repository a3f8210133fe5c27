// Warnings about code that an edit can affect and the compiler cannot see.
import { ts } from "ts-morph";
import { resolved } from "../analysis/symbols";
import { descendants } from "../analysis/syntax";
import { dependentsOf } from "../graph/imports";
import { isNamedByPackage } from "../graph/load/entry-points";
import type { Snapshot } from "../workspace/snapshot";
import { compilationOf } from "./compile";

const namesShown = 6;

function listed(names: readonly string[]): string {
  const more = names.length - namesShown;
  return names.slice(0, namesShown).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

/** A declaration's text without its bodies and comments: what its users depend on. */
function outlineOf(declaration: ts.Node): string {
  const isBody = (node: ts.Node): boolean =>
    ts.isFunctionLike(node.parent ?? node) && "body" in node.parent && node.parent.body === node;
  const tokens = descendants(
    declaration,
    (node) => ts.isMemberName(node) || ts.isModifier(node) || ts.isTypeNode(node),
  );
  return tokens
    .flatMap((node) => (ts.findAncestor(node, isBody) ? [] : ts.isMemberName(node) ? node.text : node.kind))
    .join();
}

function exportsOf(snapshot: Snapshot, entry: string, changed: readonly string[]): Map<string, string> {
  const program = compilationOf(snapshot).programOf(snapshot.configOf(entry));
  const checker = program.getTypeChecker();
  const source = program.getSourceFile(entry);
  const module = source && checker.getSymbolAtLocation(source);
  return new Map(
    (module ? checker.getExportsOfModule(module) : []).map((symbol) => {
      const declarations = resolved(checker, symbol).declarations ?? [];
      const edited = declarations.filter(
        (node) => !ts.isSourceFile(node) && changed.includes(node.getSourceFile().fileName),
      );
      return [symbol.name, edited.map(outlineOf).join()];
    }),
  );
}

export function outsideNotes(before: Snapshot, after: Snapshot, changed: readonly string[]): string[] {
  const isPublished = (file: string): boolean => {
    const { exports, main, types, module } = before.packageOf(file)?.manifest ?? {};
    return Boolean(exports ?? main ?? types ?? module) && after.exists(file) && isNamedByPackage(before, file);
  };
  const entries = dependentsOf(
    before,
    changed.filter((file) => before.exists(file)),
  ).filter(isPublished);
  return entries.flatMap((entry) => {
    const [was, now] = [exportsOf(before, entry, changed), exportsOf(after, entry, changed)];
    const groups = {
      adds: [...now.keys()].filter((name) => !was.has(name)),
      changes: [...now.keys()].filter((name) => was.has(name) && was.get(name) !== now.get(name)),
      removes: [...was.keys()].filter((name) => !now.has(name)),
    };
    const parts = Object.entries(groups).flatMap(([verb, names]) =>
      names.length > 0 ? `${verb} ${listed(names)}` : [],
    );
    const owner = before.packageOf(entry)?.name ?? "the package";
    const place = before.shown(entry);
    return parts.length > 0
      ? `This changes what ${owner} exports to the outside from ${place}: it ${parts.join("; ")}.`
      : [];
  });
}
