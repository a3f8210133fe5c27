// The hub's side: a list becomes a collection that starts without its parts, and a function that adds one.
import { StructureKind, ts } from "ts-morph";
import { refuse } from "../../analysis/refusal";
import { isTypeReference } from "../../analysis/symbols";
import { topStatementOf } from "../../analysis/syntax";
import { textOf } from "../../edit/code-text";
import type { FileDraft } from "../../edit/file-draft";
import { camelCase, freeName, pascalCase, wordsOf } from "../../edit/names/words";
import { print, type Code } from "../../edit/writer";
import { isJavaScript } from "../../workspace/paths";
import type { PartList } from "./lists";

export interface Registry {
  readonly list: PartList;
  /** The function that adds a part. */
  readonly register: string;
  /** What to call a part, and its key where it has one. */
  readonly parameters: readonly string[];
  /** The list's type was inferred from its parts or was fixed in size, and is now spelled out. */
  readonly isRetyped: boolean;
}

/** `route` for `allRoutes` or `ROUTE_TABLE`. */
function partName(listName: string): string {
  const fillers = /^(?:all|built|in|builtin|default|known|list|map|table|registry|set|by)$/i;
  const words = wordsOf(listName.replace(/By[A-Z].*|_BY_.*/, "")).filter((word) => !fillers.test(word));
  const singular = camelCase(words.join("_").toLowerCase())
    .replace(/ies$/, "y")
    .replace(/(?<=ss|x|ch|sh)es$|(?<![su])s$/, "");
  return singular || "part";
}

/** The types of a part's key, where it has one, and of the part. */
function partTypes(checker: ts.TypeChecker, { kind, declaration }: PartList): readonly ts.Type[] {
  const type = checker.getTypeAtLocation(declaration.name);
  if (kind === "Map" || kind === "Set") return isTypeReference(type) ? checker.getTypeArguments(type) : [];
  const index =
    kind === "array" ? checker.getIndexInfoOfType(type, ts.IndexKind.Number) : checker.getIndexInfosOfType(type)[0];
  if (index) return kind === "array" ? [index.type] : [index.keyType, index.type];
  return [];
}

function requireOpenKeys(checker: ts.TypeChecker, { kind, declaration, name }: PartList): void {
  if (kind !== "object" || !declaration.type) return;
  if (checker.getIndexInfosOfType(checker.getTypeAtLocation(declaration.name)).length > 0) return;
  const cause = `The type of \`${name}\` fixes its keys, so it cannot be a registry.`;
  throw refuse("fixed-shape", declaration.type, cause, "Make it a `Map` or a `Record<string, …>`, and try again.");
}

function spelledTypes(hub: FileDraft, list: PartList): string[] {
  const { checker } = hub.project;
  const { type } = list.declaration;
  const written = type && ts.isTypeOperatorNode(type) ? type.type : type;
  if (written && ts.isArrayTypeNode(written)) {
    return [textOf(ts.isParenthesizedTypeNode(written.elementType) ? written.elementType.type : written.elementType)];
  }
  const isPlain =
    written &&
    ts.isTypeReferenceNode(written) &&
    /^(?:Readonly)?(?:Array|Map|Set)$|^Record$/.test(written.typeName.getText());
  const given = isPlain
    ? written.typeArguments
    : !type && ts.isNewExpression(list.maker)
      ? list.maker.typeArguments
      : undefined;
  if (given) return given.map((node) => textOf(node));
  const speller = hub.speller(list.declaration);
  const types = partTypes(checker, list);
  if (types.length > 0) return types.map((one) => speller.type(one));
  const members = checker
    .getTypeAtLocation(list.declaration.name)
    .getProperties()
    .map((member) => checker.getTypeOfSymbol(member));
  const union = members.filter(
    (one, index) => !members.slice(0, index).some((other) => checker.isTypeAssignableTo(one, other)),
  );
  const texts = [...new Set(union.map((one) => speller.type(one)))];
  return ["string", texts.map((text) => (texts.length > 1 && text.includes("=>") ? `(${text})` : text)).join(" | ")];
}

function isChangeable(checker: ts.TypeChecker, { kind, declaration }: PartList): boolean {
  const type = checker.getTypeAtLocation(declaration.name);
  if (kind === "object") return checker.getIndexInfosOfType(type).some(({ isReadonly }) => !isReadonly);
  return !checker.isTupleType(type) && type.getProperty({ array: "push", Map: "set", Set: "add" }[kind]) !== undefined;
}

/** Gives the list a type that it can have while it is empty, and that lets it grow. Returns whether it had none. */
function retype(hub: FileDraft, list: PartList, types: readonly string[]): boolean {
  const { kind, declaration, initializer, maker } = list;
  const hasArguments = ts.isNewExpression(maker) && maker.typeArguments !== undefined;
  if ((declaration.type || hasArguments) && isChangeable(hub.project.checker, list)) return false;
  const [part = ""] = types;
  const arrayType = /^[\w$.]+$/.test(part) ? `${part}[]` : `Array<${part}>`;
  const text = kind === "array" ? arrayType : `${kind === "object" ? "Record" : kind}<${types.join(", ")}>`;
  if (declaration.type) hub.replace(declaration.type, text);
  else if (ts.isNewExpression(maker)) hub.insert(maker.expression.end, `<${types.join(", ")}>`);
  else hub.insert(declaration.name.end, `: ${text}`);
  if (initializer !== maker) {
    hub.remove({ start: initializer.getStart(), end: maker.getStart() });
    hub.remove({ start: maker.end, end: initializer.end });
  }
  return true;
}

export function makeRegistry(hub: FileDraft, list: PartList): Registry {
  const { kind, name, declaration } = list;
  requireOpenKeys(hub.project.checker, list);
  const part = freeName(partName(name), (candidate) => candidate === name);
  const key = freeName(kind === "object" ? "name" : "key", (candidate) => candidate === name || candidate === part);
  const parameters = kind === "object" || kind === "Map" ? [key, part] : [part];
  const register = hub.claimName(`register${pascalCase(partName(name))}`);
  const types = isJavaScript(hub.path) ? undefined : spelledTypes(hub, list);
  const isRetyped = types !== undefined && retype(hub, list, types);
  const addition = {
    array: `.push(${part})`,
    Set: `.add(${part})`,
    Map: `.set(${key}, ${part})`,
    object: `[${key}] = ${part}`,
  }[kind];
  const adder: Code = {
    kind: StructureKind.Function,
    isExported: true,
    name: register,
    parameters: parameters.map((parameter, index) => ({ name: parameter, type: types?.[index] })),
    returnType: types && "void",
    statements: [`${name}${addition};`],
  };
  hub.insertAfter(topStatementOf(declaration), print(adder));
  return { list, register, parameters, isRetyped };
}
