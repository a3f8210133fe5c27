// Adds members and overloads to an adapter that exists. What is there stays as the user left it.
import { ts } from "ts-morph";
import { refuse } from "../../../analysis/refusal";
import { textOf } from "../../../edit/code-text";
import type { Draft } from "../../../edit/draft";
import { signatureText } from "../../../edit/speller/signature";
import type { WrappedType } from "../survey/boundary";
import { accepts, isMethod } from "../survey/overloads";
import { parametersOf, plain } from "../survey/shape";
import { squeezed, type Adapter } from "./adapter";
import { branchesOf, dispatchLines, reflectedCall, type Branch } from "./dispatch";
import type { Home } from "./existing";
import { checkFakesServe, extendFakes } from "./fakes";
import { arrowText, type Spelled } from "./forwarders";
import { memberText, propertyText, signatureLine, spelledOverloads, type MemberText, type Reached } from "./members";
import { subclassLines, wayBackLines } from "./wrap-functions";

const isNamed = (key: string) => (node: ts.NamedDeclaration) => squeezed(node.name?.getText() ?? "") === squeezed(key);
const afterName = (node: ts.SignatureDeclaration): string => node.getText().replace(/^[^<(]*/, "");

/** Whether signatures of the adapter serve the calls of an overload already. */
export function isDeclared(
  { boundary }: Adapter,
  old: readonly ts.SignatureDeclaration[],
  { overload, signature }: Spelled,
): boolean {
  return old.some((node) => {
    if (squeezed(afterName(node)).startsWith(squeezed(signatureText(signature)))) return true;
    const declared = boundary.checker.getSignatureFromDeclaration(node);
    const names = node.parameters.map(({ name }) => name.getText()).join();
    const isAlike = !node.typeParameters || names === signature.parameters.map(({ name }) => name).join();
    const hasResult = squeezed(node.type?.getText() ?? "") === squeezed(signature.returns);
    return declared && isAlike && hasResult && overload.calls.every((call) => accepts(boundary, declared, call));
  });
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
  const { expression } = reached.callee;
  const body = ts.isArrowFunction(value) && !/\/[/*]/.test(value.getText()) ? value : undefined;
  const passed = body?.parameters.map((next) => (next.dotDotDotToken ? "..." : "") + next.name.getText()).join();
  const reflected = squeezed(body?.body.getText() ?? "").replace(
    squeezed(`${expression}(${passed})`),
    squeezed(reflectedCall(reached.callee)),
  );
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
  if (missing.length === 0) return;
  for (const { signature } of missing) checkFakesServe(file.project, home, old, signature);
  file.addMember(declaration, missing.map((spelled) => signatureLine(reached, spelled)).join("\n"), old.at(-1));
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
  adapter.file.addMember(declaration, text.declarations.join("\n"));
  if (literal)
    for (const implementation of text.implementations) adapter.file.addListItem(literal.properties, implementation);
}

export function extendMember(draft: Draft, reached: Reached, home: Home): void {
  const { adapter } = reached.place;
  const isCalled = isMethod(adapter.boundary, reached.owner, reached.member);
  const old = home.declaration.members.filter(isNamed(reached.key));
  const [first] = old;
  if (!first) {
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
