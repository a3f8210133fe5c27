// Adds members and overloads to an adapter that exists. What is there stays as the user left it.
import { ts } from "ts-morph";
import { refuse } from "../../../analysis/refusal";
import { descendants } from "../../../analysis/syntax";
import { textOf } from "../../../edit/code-text";
import type { Draft } from "../../../edit/draft";
import { reflectedCall } from "../../../edit/forwarding";
import { signatureText } from "../../../edit/speller/signature";
import type { WrappedType } from "../survey/boundary";
import { accepts, isMethod } from "../survey/overloads";
import { isPlain, parametersOf, plain } from "../survey/shape";
import { squeezed, type Adapter } from "./adapter";
import { convert } from "./conversions";
import { branchesOf, dispatchLines, type Branch } from "./dispatch";
import type { Home } from "./existing";
import { checkFakesServe, extendFakes } from "./fakes";
import { arrowText, type Spelled } from "./forwarders";
import { memberText, propertyText, signatureLine, spelledOverloads, type MemberText, type Reached } from "./members";
import { mentions } from "./own-types";
import { subclassLines, wayBackLines } from "./wrap-functions";

const isNamed = (key: string) => (node: ts.NamedDeclaration) => squeezed(node.name?.getText() ?? "") === squeezed(key);
const afterName = (node: ts.SignatureDeclaration): string => node.getText().replace(/^[^<(]*/, "");

/** Adds to an interface. A type parameter that was marked as unused loses its mark once a member names it. */
function declare(adapter: Adapter, declaration: ts.InterfaceDeclaration, text: string, after?: ts.Node): void {
  adapter.file.addMember(declaration, text, after);
  for (const { name } of declaration.typeParameters ?? []) {
    if (!name.text.startsWith("_") || !mentions(text, name.text.slice(1)) || adapter.unmarked.has(name)) continue;
    adapter.unmarked.add(name);
    adapter.file.replace(name, name.text.slice(1));
  }
}

/** Whether signatures of the adapter serve the calls of an overload already. */
export function isDeclared(
  adapter: Adapter,
  old: readonly ts.SignatureDeclaration[],
  { overload, signature }: Spelled,
): boolean {
  const { boundary } = adapter;
  const namesOwnType = (node: ts.Node | undefined): boolean =>
    node !== undefined &&
    descendants(node, ts.isTypeReferenceNode).some(({ typeName }) => adapter.declarationOf(typeName.getText()));
  return old.some((node) => {
    if (squeezed(afterName(node)).startsWith(squeezed(signatureText(signature)))) return true;
    const declared = boundary.checker.getSignatureFromDeclaration(node);
    const names = node.parameters.map(({ name }) => name.getText()).join();
    const isAlike = !node.typeParameters || names === signature.parameters.map(({ name }) => name).join();
    const hasResult = squeezed(node.type?.getText() ?? "") === squeezed(signature.returns);
    const converts = overload.parameters.every(
      ({ shape }, index) => isPlain(shape) || namesOwnType(node.parameters[index]),
    );
    return (
      declared && isAlike && hasResult && converts && overload.calls.every((call) => accepts(boundary, declared, call))
    );
  });
}

/** What a forwarder returns, with its call written as a dispatch would write it. Its owner's changes show in that. */
function reflectedForm({ callee }: Reached, value: ts.Expression): string {
  if (!ts.isArrowFunction(value) || /\/[/*]/.test(value.getText())) return "";
  const passed = value.parameters.map((next) => (next.dotDotDotToken ? "..." : "") + next.name.getText()).join();
  return squeezed(value.body.getText()).replace(
    squeezed(`${callee.expression}(${passed})`),
    squeezed(reflectedCall(callee)),
  );
}

/** Rewrites an untouched member whose one signature now has a parameter to convert. False for any other. */
function widenSignature(reached: Reached, { literal }: Home, old: readonly ts.MethodSignature[]): boolean {
  const { place, key, callee } = reached;
  const [[only, other], [wanted, more]] = [old, spelledOverloads(reached)];
  const property = literal?.properties.find(isNamed(key));
  if (
    !only ||
    other ||
    !wanted ||
    more ||
    !property ||
    !ts.isPropertyAssignment(property) ||
    wanted.overload.retyped.size > 0
  )
    return false;
  const isAlike = only.parameters.every(({ name, questionToken }, index) => {
    const { parameters } = wanted.signature;
    return parameters[index]?.name === name.getText() && parameters[index].isOptional === Boolean(questionToken);
  });
  const takesMore = wanted.signature.parameters.slice(only.parameters.length).every(({ isOptional }) => isOptional);
  const isUntouched =
    reflectedForm(reached, property.initializer) ===
    squeezed(convert(place, wanted.overload.result, "out", reflectedCall(callee)));
  if (
    !isAlike ||
    !takesMore ||
    !isUntouched ||
    squeezed(only.type?.getText() ?? "") !== squeezed(wanted.signature.returns)
  )
    return false;
  place.adapter.file.replace(only, `${key}${signatureText(wanted.signature)};`);
  place.adapter.file.replace(property, memberText(reached).implementations.join());
  return true;
}

/** The forwarder that is there, as one branch among the new ones. */
function earlierBranch(
  reached: Reached,
  old: readonly ts.MethodSignature[],
  value: ts.Expression,
  added: readonly Branch[],
): Branch[] {
  const { boundary } = reached.place.adapter;
  const overloads = old
    .flatMap((node) => boundary.checker.getSignatureFromDeclaration(node) ?? [])
    .map((next) => parametersOf(boundary, next, plain));
  const reflected = reflectedForm(reached, value);
  const same = added.find(({ result }) => squeezed(result) === reflected);
  if (same)
    return added.map((branch) =>
      branch === same ? { ...same, overloads: [...overloads, ...same.overloads] } : branch,
    );
  const [only] = old;
  const type = only && old.length === 1 ? `: { ${textOf(only).replace(/^[^<(]*|[;,]$/g, "")} }` : "";
  return [
    ...added,
    {
      overloads,
      declaration: `const earlier${type} = ${textOf(value)};`,
      result: reflectedCall({ expression: "earlier" }),
    },
  ];
}

function addOverloads(reached: Reached, home: Home, old: readonly ts.MethodSignature[]): void {
  const { declaration, literal } = home;
  const { place, key, callee } = reached;
  const { file } = place.adapter;
  const missing = spelledOverloads(reached).filter((spelled) => !isDeclared(place.adapter, old, spelled));
  if (missing.length === 0 || widenSignature(reached, home, old)) return;
  for (const { signature } of missing) checkFakesServe(file.project, home, old, signature);
  declare(place.adapter, declaration, missing.map((spelled) => signatureLine(reached, spelled)).join("\n"), old.at(-1));
  if (!literal) return;
  const property = literal.properties.find(isNamed(key));
  if (!property || !ts.isPropertyAssignment(property)) {
    const cause = `The adapter's \`${key}\` needs another overload, and is no longer written as \`${key}: (…) => …\`.`;
    throw refuse("adapter-changed", property ?? literal, cause, "Add the overload to it by hand, and run this again.");
  }
  const branches = earlierBranch(reached, old, property.initializer, branchesOf(place, missing, callee, key));
  file.replace(property.initializer, arrowText("(...args: unknown[])", dispatchLines(place, branches, key)));
}

function makeWritable(reached: Reached, { literal }: Home, old: ts.TypeElement): void {
  const { file } = reached.place.adapter;
  const modifier = ts.isPropertySignature(old) ? old.modifiers?.[0] : undefined;
  if (!modifier || !old.name || !reached.member.uses.has("written")) return;
  file.remove({ start: modifier.getStart(), end: old.name.getStart() });
  const setter = propertyText(reached).implementations[1];
  if (literal && setter) file.addListItem(literal.properties, setter);
}

export function addMember(adapter: Adapter, { declaration, literal }: Home, text: MemberText): void {
  declare(adapter, declaration, text.declarations.join("\n"));
  if (literal)
    for (const implementation of text.implementations) adapter.file.addListItem(literal.properties, implementation);
}

function checkCallable(reached: Reached, { declaration }: Home): void {
  const old = declaration.members.filter(ts.isCallSignatureDeclaration);
  if (spelledOverloads(reached).every((spelled) => isDeclared(reached.place.adapter, old, spelled))) return;
  const cause = `The adapter's \`${declaration.name.text}\` cannot be called in this way.`;
  throw refuse(
    "adapter-changed",
    reached.member.at,
    cause,
    "Add the call signature to it by hand, and run this again.",
  );
}

export function extendMember(draft: Draft, reached: Reached, home: Home): void {
  const { adapter } = reached.place;
  const isCalled = isMethod(adapter.boundary, reached.owner, reached.member);
  const old = home.declaration.members.filter(isNamed(reached.key));
  const [first] = old;
  if (!reached.key) checkCallable(reached, home);
  else if (!first) {
    addMember(adapter, home, memberText(reached));
    if (!(reached.member.symbol.flags & ts.SymbolFlags.Optional)) extendFakes(draft, home, reached.key, isCalled);
  } else if (!isCalled) makeWritable(reached, home, first);
  else if (ts.isMethodSignature(first)) addOverloads(reached, home, old.filter(ts.isMethodSignature));
}

/** Has a `wrapX` that exists record the way back, and pass new subclasses on. */
export function extendWrapFunction(adapter: Adapter, wrapped: WrappedType, wrap: ts.FunctionDeclaration): void {
  const real = wrap.parameters[0]?.name.getText() ?? "real";
  const [first, last] = [wrap.body?.statements[0], wrap.body?.statements.at(-1)];
  const isNew = (line: string): boolean => !squeezed(wrap.getText()).includes(squeezed(line));
  const subclasses = adapter.boundary.forwards ? subclassLines(adapter, wrapped, real).filter(isNew) : [];
  if (first && subclasses.length > 0) adapter.file.insertBefore(first, subclasses.join("\n"), "\n");
  const returned =
    last && ts.isReturnStatement(last) && last.expression && ts.isIdentifier(last.expression)
      ? last.expression.text
      : undefined;
  const lines = wayBackLines(adapter, wrapped, returned ?? "wrapper", real).filter((line) =>
    isNew(line.replace(/\(.*/, "(")),
  );
  if (lines.length === 0) return;
  if (!last || !returned) {
    const cause = `A \`${adapter.typeName(wrapped)}\` now goes back to the package, so this function has to record each wrapper that it makes.`;
    throw refuse("adapter-changed", wrap.name ?? wrap, cause, "End it with `return wrapper;`, and run this again.");
  }
  adapter.file.insertBefore(last, lines.join("\n"), "\n");
}
