// The wiring module's side: the items leave a list, and each becomes a call that registers it.
import { ts } from "ts-morph";
import { lookupsOf } from "../../analysis/name-uses";
import { refuse } from "../../analysis/refusal";
import { isWritten, unwrapped } from "../../analysis/syntax";
import { attachedEnd, attachedStart, commentsWithin, commentText } from "../../edit/comments";
import type { FileDraft } from "../../edit/file-draft";
import { freeName } from "../../edit/names/words";
import { relocate } from "../../edit/relocate";
import { startsLine } from "../../edit/text-edit";
import { bindingsOf } from "../../modules/bindings";
import { nameOf } from "../../workspace/paths";
import type { Span } from "../../workspace/place";
import type { PartList } from "./lists";
import type { Registry } from "./registry";

type Item = PartList["items"][number];

/** All items from the first that uses an import, since those after it have to keep their turn. */
function movingItems({ source, project }: FileDraft, { items }: PartList): Item[] {
  const uses = bindingsOf(source).flatMap(({ name }) => lookupsOf(source, name, project.options));
  return items.slice(items.findIndex(({ pos, end }) => uses.some((use) => pos <= use.pos && use.end <= end)));
}

/** Takes the parts out of the hub's list, and returns the statements that register them in the wiring module. */
export function moveParts(hub: FileDraft, wiring: FileDraft, registry: Registry): string {
  const { literal, maker } = registry.list;
  const items = movingItems(hub, registry.list);
  const kept = registry.list.items.slice(0, -items.length).at(-1);
  const comments = commentsWithin(literal).filter(({ pos }) => pos >= (kept?.end ?? 0));
  const closing = literal.end - 1;
  const ending =
    kept && startsLine(hub.source.text, closing)
      ? `${hub.style.trailingCommas ? "," : ""}\n`
      : kept && ts.isObjectLiteralExpression(literal)
        ? " "
        : "";
  if (kept) hub.edit({ start: kept.end, end: closing, text: ending, indent: "" });
  else if (maker === literal) hub.remove({ start: literal.getStart() + 1, end: closing });
  else hub.remove({ start: literal.pos, end: maker.end - 1 });

  const pieces = [
    ...items.map((item) => ({
      pos: item.getStart(),
      text: registration(hub, wiring, registry, item),
      endsLine: false,
    })),
    ...comments
      .filter(({ pos }) => !items.some((item) => item.getStart() <= pos && pos < item.end))
      .map((comment) => ({
        pos: comment.pos,
        text: commentText(hub.source, comment),
        endsLine: !startsLine(hub.source.text, comment.pos),
      })),
  ];
  const lines = pieces.sort((a, b) => a.pos - b.pos).map(({ text, endsLine }) => (endsLine ? " " : "\n") + text);
  return lines.join("").trimStart();
}

/** Takes calls out of the hub, and returns them as they stand in the wiring module. */
export function moveCalls(hub: FileDraft, wiring: FileDraft, calls: readonly ts.Statement[]): string {
  for (const call of calls) hub.removeStatement(call, { withComments: true });
  return calls
    .map((call) => wired(hub, wiring, call, { start: attachedStart(call), end: attachedEnd(call) }))
    .join("\n");
}

function wired(hub: FileDraft, wiring: FileDraft, node: ts.Node, span?: Span): string {
  return relocate(wiring, node, [], { span, rename: (symbol, name) => fromHub(hub, wiring, symbol, name) });
}

function registration(hub: FileDraft, wiring: FileDraft, { list, register, parameters }: Registry, item: Item): string {
  const code = (node: ts.Node): string => wired(hub, wiring, node);
  const call = (...args: string[]): string => `${wiring.imports.named(hub.path, register)}(${args.join(", ")});`;
  const each = (collection: string): string => {
    const names = parameters.map((name) =>
      freeName(name, (candidate) => collection.split(/[^\w$]/).includes(candidate)),
    );
    return `for (const ${names.length > 1 ? `[${names.join(", ")}]` : names[0]} of ${collection}) ${call(...names)}`;
  };
  if (ts.isSpreadElement(item)) return each(code(item.expression));
  if (ts.isSpreadAssignment(item)) return each(`Object.entries(${code(item.expression)})`);
  if (ts.isShorthandPropertyAssignment(item))
    return call(JSON.stringify(item.name.text), code(item).replace(/^[^:]*: /, ""));
  if (ts.isPropertyAssignment(item)) {
    const { name } = item;
    const key = ts.isComputedPropertyName(name) ? code(name.expression) : keyText(hub, list, name);
    return call(key, code(item.initializer));
  }
  if (ts.isExpression(item) && !ts.isOmittedExpression(item)) {
    if (list.kind !== "Map") return call(code(item));
    const pair = unwrapped(item);
    return ts.isArrayLiteralExpression(pair) ? call(...pair.elements.map(code)) : call(`...${code(item)}`);
  }
  const cause = `This entry of \`${list.name}\` is no value that could be passed to a function.`;
  throw refuse("not-a-value", item, cause, "Put it before the imported parts, or make it a plain property.");
}

function keyText(
  { project }: FileDraft,
  { declaration }: PartList,
  name: Exclude<ts.PropertyName, ts.ComputedPropertyName>,
): string {
  const takesNumbers = project.checker.getTypeAtLocation(declaration.name).getNumberIndexType() !== undefined;
  return ts.isNumericLiteral(name) && takesNumbers ? name.text : JSON.stringify(name.text);
}

/** What an item uses of the hub's own declarations is exported for the wiring module. */
function fromHub(hub: FileDraft, wiring: FileDraft, symbol: ts.Symbol, name: ts.Identifier): string | undefined {
  const declarations = symbol.declarations?.filter((node) => node.getSourceFile() === hub.source) ?? [];
  if (declarations.length === 0) return undefined;
  if (isWritten(name)) {
    const cause = `This assigns \`${name.text}\`, which only code in ${nameOf(hub.path)} can do.`;
    throw refuse("assigned", name, cause, "Assign it in a function of that file, and call that here.");
  }
  const known = wiring.imports.symbol(symbol);
  if (known !== undefined) return known;
  for (const declaration of declarations) hub.export(declaration);
  return wiring.imports.named(hub.path, name.text, { isType: !(symbol.flags & ts.SymbolFlags.Value) });
}
