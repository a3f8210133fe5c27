import path from "node:path";
import { ts } from "ts-morph";
import type { Need } from "../../analysis/flow/needs";
import { memberOf } from "../../analysis/flow/provider-types";
import { signaturesOf } from "../../analysis/members";
import { declaredName } from "../../analysis/symbols";
import type { FileDraft } from "../file-draft";
import { wordsOf } from "../names";
import { namesFor } from "./default-names";

/** Claims the best free name for an interface with these needs. `user` is the declaration that it is made for. */
export function claimInterfaceName(
  file: FileDraft,
  providers: readonly ts.Type[],
  needs: readonly Need[],
  user: ts.Node | undefined,
): string {
  const { checker } = file.project;
  const members = needs.flatMap(
    ({ key }) => (providers[0] && !key.startsWith("__") && memberOf(providers[0], key)) || [],
  );
  const isMethod = (member: ts.Symbol): boolean => signaturesOf(checker, member).length > 0;
  const names = namesFor({
    provider: providerName(providers) ?? valueName(user) ?? "Dependency",
    receiver: user ? receiverName(user) : "",
    methods: members.filter(isMethod).map((member) => member.name),
    properties: members.filter((member) => !isMethod(member)).map((member) => member.name),
  });
  // All that `FileSink` and `ScreenSink` have in common is a `Sink`.
  const kind = providers.length > 1 && !user ? providerName(providers) : undefined;
  if (kind) names.unshift(kind);
  // A second type of one name makes the editor's auto-import offer the wrong one.
  const isFree = (name: string): boolean =>
    !file.names.isTaken(name) && !checker.resolveName(name, undefined, ts.SymbolFlags.Type, false);
  return file.claimName(
    names.find((name) => isFree(name) && !isDeclaredElsewhere(file, name)) ??
      names.find(isFree) ??
      names[0] ??
      "Dependency",
  );
}

function isDeclaredElsewhere({ project }: FileDraft, name: string): boolean {
  const declares = (statement: ts.Statement): boolean =>
    ts.isClassDeclaration(statement) && statement.name?.text === name;
  return project.sources.some((source) => source.statements.some(declares));
}

/** The provider's name, or the last words that the names of a union's alternatives share. */
function providerName(providers: readonly ts.Type[]): string | undefined {
  const names = providers.map((type) => {
    const symbol = type.aliasTypeArguments ? type.getSymbol() : (type.aliasSymbol ?? type.getSymbol());
    const name = symbol ? declaredName(symbol) : "";
    return /^\p{L}/u.test(name) && name !== "default" ? name : "";
  });
  const words = wordsOf(names[0] ?? "");
  const endings = words.map((_, index) => words.slice(index).join(""));
  return names.length === 1
    ? names[0] || undefined
    : endings.find((ending) => names.every((name) => name.endsWith(ending)));
}

function valueName(user: ts.Node | undefined): string | undefined {
  const holder = ts.findAncestor(
    user,
    (node) => ts.isParameter(node) || ts.isPropertyDeclaration(node) || ts.isVariableDeclaration(node),
  );
  return holder && ts.isMemberName(holder.name) ? holder.name.text : undefined;
}

function receiverName(user: ts.Node): string {
  const file = path.posix.basename(user.getSourceFile().fileName).replace(/\..*/, "");
  return ts.findAncestor(user, ts.isClassLike)?.name?.text ?? file;
}
