// Adds to an adapter that exists. What is there stays as the user left it.
import { ts } from "ts-morph";
import { isOptionalMember } from "../../../analysis/members";
import { refuse } from "../../../analysis/refusal";
import { descendants } from "../../../analysis/syntax";
import { textOf } from "../../../edit/code-text";
import { interfaceCode, parameter } from "../../../edit/declarations";
import type { Draft } from "../../../edit/draft";
import { parameterText } from "../../../edit/speller/signature";
import { hasName, squeezed } from "../../../edit/speller/type-text";
import { print, type Code } from "../../../edit/writer";
import { callableText } from "../../../transforms/convert-value/tools";
import { stubMember } from "../../../transforms/stub-member";
import { callsOfInterface, type ExistingInterface } from "../existing";
import { callKey, type Surface, type WrappedType } from "../survey/boundary";
import { gives, servesCall } from "../survey/known-members";
import type { Adapter } from "./adapter";
import { memberCode, reach, type MemberCode, type Reached } from "./members";
import { namespaceCode, orderedMembers } from "./surfaces";
import { subclassLines, waysBack, wrappersName } from "./wrap-functions";

function makeWritable(reached: Reached, { literal }: ExistingInterface, old: ts.TypeElement): void {
  const { file } = reached.adapter;
  const modifier = ts.isPropertySignature(old) ? old.modifiers?.[0] : undefined;
  if (!modifier || !old.name || !reached.member.handlings.has("written")) return;
  file.remove({ start: modifier.getStart(), end: old.name.getStart() });
  const setter = literal && memberCode(reached).implementations()[1];
  if (setter) file.addListItem(literal.properties, print(setter));
}

/** Where the real object stands behind an interface, a member can simply say more. */
function widenMember(reached: Reached, { declaration }: ExistingInterface, old: readonly ts.TypeElement[]): void {
  const { member, adapter } = reached;
  const { file, boundary } = adapter;
  const [first, methods] = [old[0], old.filter(ts.isMethodSignature)];
  if (first && ts.isPropertySignature(first)) {
    const isShort = [...member.holdings].some((node) => !gives(boundary, first.type, node));
    const [code] = isShort ? memberCode(reached).declarations : [];
    if (first.type && typeof code === "object" && "type" in code) file.insert(first.type.end, ` & ${code.type}`);
  } else if (![...member.calls.values()].every((call) => methods.some((next) => servesCall(boundary, next, call)))) {
    const known = methods.map((next) => squeezed(next.getText()));
    const texts = memberCode(reached)
      .declarations.map(print)
      .filter((text) => !known.some((next) => squeezed(text).endsWith(next)));
    if (ts.isInterfaceDeclaration(declaration) && texts.length > 0)
      file.addMember(declaration, texts.join("\n"), old.at(-1));
  }
}

function checkCallable({ member, adapter }: Reached, existing: ExistingInterface): void {
  const old = callsOfInterface(existing);
  if ([...member.calls.values()].every((call) => old.some((next) => servesCall(adapter.boundary, next, call)))) return;
  const cause = `The adapter's \`${existing.declaration.name.text}\` cannot be called in this way.`;
  throw refuse("adapter-changed", member.at, cause, "Give this use an adapter of its own with `file`.");
}

function callSignatureOf(type: ts.FunctionTypeNode): string {
  const arrow = { start: type.parameters.end, end: type.type.getStart(), text: "): " };
  return `${textOf(type, [arrow])};`;
}

function declareMore(
  adapter: Adapter,
  surface: Surface,
  { declaration }: ExistingInterface,
  added: readonly Code[],
): void {
  const { file } = adapter;
  if (!ts.isInterfaceDeclaration(declaration)) {
    const generics = surface.kind === "type" ? adapter.typeParameters(surface) : "";
    const { type } = declaration;
    const calls = ts.isFunctionTypeNode(type) ? [callSignatureOf(type)] : [];
    return file.replace(declaration, print(interfaceCode(declaration.name.text, generics, [...calls, ...added])));
  }
  const text = added.map(print).join("\n");
  file.addMember(declaration, text);
  // A type parameter that was marked as unused loses its mark once a member names it.
  for (const { name } of declaration.typeParameters ?? [])
    if (name.text.startsWith("_") && hasName(text, name.text.slice(1))) file.replace(name, name.text.slice(1));
}

/** A lone function becomes one with members. Its parameters no longer get their types from the interface. */
function addToFunction(
  adapter: Adapter,
  existing: ExistingInterface,
  call: ts.ArrowFunction,
  added: readonly Code[],
): void {
  const name = existing.declaration.name.text;
  const typed = call.parameters.map((next, index) => {
    const isWhole = next.dotDotDotToken && index === 0;
    const type = next.type?.getText() ?? (isWhole ? `Parameters<${name}>` : `Parameters<${name}>[${index}]`);
    return parameterText({ ...parameter(next.name.getText(), type), isRest: next.dotDotDotToken !== undefined });
  });
  const arrow = callsOfInterface(existing).length > 0 ? `(${typed.join(", ")}) => ${textOf(call.body)}` : textOf(call);
  adapter.file.replace(call, callableText(adapter, name, arrow, added));
}

function extendFakes(draft: Draft, { declaration, literal }: ExistingInterface, name: string, isMethod: boolean): void {
  for (const fake of stubMember(
    draft,
    declaration,
    { name, isMethod, message: `This fake has no ${name}.` },
    literal,
  )) {
    const file = draft.project.snapshot.shown(fake.getSourceFile().fileName);
    draft.note(
      `A fake of ${declaration.name.text} in ${file} has gained \`${name}\`, which throws until you fill it in.`,
    );
  }
}

export function extendSurface(draft: Draft, adapter: Adapter, surface: Surface, existing: ExistingInterface): void {
  const added: MemberCode[] = [];
  for (const [name, member] of orderedMembers(surface)) {
    const reached = reach(adapter, surface, name, member);
    const old = existing.members.filter((next) => squeezed(next.name?.getText() ?? "") === squeezed(reached.key));
    if (name === callKey) checkCallable(reached, existing);
    else if (old[0]) {
      makeWritable(reached, existing, old[0]);
      if (!existing.literal) widenMember(reached, existing, old);
    } else {
      added.push(memberCode(reached));
      if (!isOptionalMember(member.symbol))
        extendFakes(draft, existing, reached.key, adapter.findings.forms.get(member)?.kind === "method");
    }
  }
  for (const [name, inner] of surface.kind === "module" ? surface.namespaces : []) {
    if (inner.existing) extendSurface(draft, adapter, inner, inner.existing);
    else added.push(namespaceCode(adapter, surface, name, inner));
  }
  if (added.length === 0) return;
  declareMore(
    adapter,
    surface,
    existing,
    added.flatMap(({ declarations }) => declarations),
  );
  const implementations = existing.literal || existing.call ? added.flatMap((code) => code.implementations()) : [];
  if (existing.call) addToFunction(adapter, existing, existing.call, implementations);
  for (const code of implementations)
    if (existing.literal) adapter.file.addListItem(existing.literal.properties, print(code));
}

/** Has a `wrapX` that exists keep one wrapper for each object, record the way back, and pass new subclasses on. */
export function extendWrapFunction(adapter: Adapter, wrapped: WrappedType, wrap: ts.FunctionDeclaration): void {
  const { file } = adapter;
  const real = wrap.parameters[0]?.name.getText() ?? "real";
  const [first, last] = [wrap.body?.statements[0], wrap.body?.statements.at(-1)];
  const isNew = (line: string): boolean => !squeezed(wrap.getText()).includes(squeezed(line));
  const subclasses = subclassLines(adapter, wrapped, real).filter(isNew);
  if (first && subclasses.length > 0) file.insertBefore(first, subclasses.join("\n"), "\n");
  const fresh = ts.findAncestor(wrapped.existing?.literal, ({ parent }) => !ts.isCallExpression(parent));
  const hasNoCache =
    fresh && !descendants(wrap, ts.isCallExpression).some((next) => next.getText().endsWith(`.get(${real})`));
  const cache = hasNoCache && adapter.shared.has(wrapped) ? wrappersName(adapter, wrapped) : undefined;
  const returned = last && ts.isReturnStatement(last) ? last.expression : undefined;
  const wrapper = returned && ts.isIdentifier(returned) ? returned.text : "wrapper";
  const lines = [
    ...(cache ? [`${cache}.set(${real}, ${wrapper});`] : []),
    ...waysBack(adapter, wrapped)
      .filter((map) => isNew(`${map}.set(`))
      .map((map) => `${map}.set(${wrapper}, ${real});`),
  ];
  if (lines.length === 0) return;
  if (!last || !returned || !(ts.isIdentifier(returned) || returned === fresh)) {
    const cause = `This function now has to record each \`${adapter.typeName(wrapped)}\` that it makes.`;
    throw refuse("adapter-changed", wrap.name ?? wrap, cause, "End it with `return wrapper;`, and run this again.");
  }
  if (returned === fresh)
    file.replace({ start: last.getStart(), end: returned.getStart() }, `const wrapper: ${wrap.type?.getText()} = `);
  if (cache && fresh) file.insert(fresh.getStart(), `${cache}.get(${real}) ?? `);
  if (returned === fresh) file.insertAfter(last, [...lines, "return wrapper;"].join("\n"), "\n");
  else file.insertBefore(last, lines.join("\n"), "\n");
}
