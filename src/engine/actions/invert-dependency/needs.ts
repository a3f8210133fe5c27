// What the lower module uses of the upper one, and which functions and classes have to be handed that.
import { ts } from "ts-morph";
import { expressionOf } from "../../analysis/effects/evaluation";
import { lookupsOf, useAt } from "../../analysis/name-uses";
import { refuse } from "../../analysis/refusal";
import { symbolAt } from "../../analysis/symbols";
import { isBreach } from "../../graph/layers";
import { bindingsIn, type Binding } from "../../modules/bindings";
import type { TypedProject } from "../../program/typed-project";
import { updatedCallers } from "../../transforms/add-parameter/callers";
import { hostOf, isWithinReach, type Host, type Rewrite } from "../../transforms/add-parameter/host";
import { loadedWith, loadsDirectly } from "../../transforms/new-import";
import { nameOf } from "../../workspace/paths";
import type { PlanContext } from "../action";
import type { ImportEdge } from "../cycle-fix";

/** One export of the upper module, and where the lower one uses its value. */
export interface UsedExport {
  readonly name: string;
  readonly symbol: ts.Symbol;
  readonly mentions: readonly [ts.Expression, ...ts.Expression[]];
}

export interface Threading {
  /** The functions and classes that gain the parameter, each with the calls in it that pass it on. */
  readonly hosts: ReadonlyMap<Host, readonly Rewrite[]>;
  /** The calls that pass the real thing. */
  readonly callers: readonly Rewrite[];
}

function importedBindings({ statements }: ImportEdge, source: ts.SourceFile): Binding[] {
  const own = source.statements.filter((statement) => statements.some(({ pos }) => pos === statement.pos));
  return own.filter((each) => ts.isImportDeclaration(each) || ts.isImportEqualsDeclaration(each)).flatMap(bindingsIn);
}

/** The places where a file uses the values that it imports through an edge. */
export function valueMentions(edge: ImportEdge, source: ts.SourceFile, options: ts.CompilerOptions): ts.Identifier[] {
  return importedBindings(edge, source)
    .flatMap(({ name }) => lookupsOf(source, name, options))
    .filter((name) => useAt(name, options) === "value");
}

export function usedExportsOf(project: TypedProject, edge: ImportEdge, source: ts.SourceFile): UsedExport[] {
  const { checker } = project;
  const found = new Map<ts.Symbol, [ts.Expression, ...ts.Expression[]]>();
  for (const name of valueMentions(edge, source, project.options)) {
    const isModule = symbolAt(checker, name)?.declarations?.some(ts.isSourceFile);
    const member = isModule && ts.isPropertyAccessExpression(name.parent) ? name.parent.name : name;
    const symbol = symbolAt(checker, member);
    const mention = expressionOf(member);
    // Its members are written into the code, so it is no value that could be passed.
    if (symbol && symbol.flags & ts.SymbolFlags.ConstEnum) continue;
    if (!symbol?.valueDeclaration || ts.isSourceFile(symbol.valueDeclaration) || !ts.isExpression(mention)) {
      const cause = `\`${name.text}\` is ${isModule ? "used as a whole module here" : "unknown to the compiler"}, so there is no interface to give it.`;
      throw refuse("whole-module", name, cause, "Import and use single exports.");
    }

    found.set(symbol, [...(found.get(symbol) ?? []), mention]);
  }
  return [...found].map(([symbol, mentions]) => ({
    name: mentions[0].getText().replace(/^[^]*\./, ""),
    symbol,
    mentions,
  }));
}

/** The function or class that is to hold the parameter for a node. Refuses where there is none. */
function requireHost(node: ts.Node, edge: ImportEdge): Host {
  const host = hostOf(node);
  if (host && isWithinReach(host, node)) return host;
  const cause = `This needs ${nameOf(edge.target)}, and stands in no function or class that its callers could hand that to.`;
  throw refuse(
    "no-parameter",
    node,
    cause,
    "Move it into a named function first, or move the declaration to a third module.",
  );
}

/** Follows the calls upwards, until they stand in files that can import the upper module. */
export function threadingOf(context: PlanContext, edge: ImportEdge, needs: readonly UsedExport[]): Threading {
  const { snapshot } = context;
  const below = loadedWith(snapshot, edge.target);
  const mayImport = (file: string): boolean => {
    if (file === edge.importer || (file !== edge.target && isBreach(snapshot, file, edge.target))) return false;
    return file === edge.target || !below.has(file) || loadsDirectly(snapshot, file, edge.target);
  };
  const hosts = new Map<Host, Rewrite[]>(
    needs.flatMap(({ mentions }) => mentions.map((each) => [requireHost(each, edge), []])),
  );
  const callers: Rewrite[] = [];
  for (const host of hosts.keys()) {
    for (const call of updatedCallers(context, host)) {
      const holder = mayImport(call.at.getSourceFile().fileName) ? undefined : requireHost(call.at, edge);
      if (holder) hosts.set(holder, [...(hosts.get(holder) ?? []), call]);
      else callers.push(call);
    }
  }
  return { hosts, callers };
}
