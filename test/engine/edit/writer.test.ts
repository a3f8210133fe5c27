import { StructureKind } from "ts-morph";
import { expect, test } from "vitest";
import {
  callSignature,
  functionDeclaration,
  inlineTypeLiteral,
  methodDeclaration,
  methodSignature,
  objectLiteral,
  print,
  signatureParts,
  typeLiteral,
} from "../../../src/engine/edit/writer";

const parameter = (name, type, more = {}) => ({ name, type, isOptional: false, isRest: false, ...more });
const signature = (parameters, returns, more = {}) => ({ doc: "", typeParameters: "", parameters, returns, ...more });
const property = (name, type) => ({ kind: StructureKind.PropertySignature as const, name, type });

test("an interface keeps its members in order, with overloads, doc comments and nested literals", () => {
  const result = typeLiteral([property("title", '"a" | "b"')]);
  const issues = typeLiteral([
    methodSignature("get", signature([parameter("at", inlineTypeLiteral([property("id", "number")]))], result)),
  ]);
  const text = print({
    kind: StructureKind.Interface,
    name: "Hub",
    isExported: true,
    typeParameters: ["T"],
    extends: ["Base"],
    docs: ["What we use."],
    members: [
      methodSignature("find", signature([], "T", { doc: "/**\n * The user's first.\n */\n" })),
      methodSignature("find", signature([parameter("key", "K", { isOptional: true })], "T", { typeParameters: "<K>" })),
      { ...property("rest", typeLiteral([property("issues", issues)])), isReadonly: true },
      callSignature(signature([parameter("all", "T[]", { isRest: true })], "void", { thisType: "Base" })),
      { kind: StructureKind.GetAccessor, name: "size", returnType: "number" },
      methodSignature("close", signature([], "void"), { isOptional: true }),
    ],
  });
  expect(text).toBe(`/** What we use. */
export interface Hub<T> extends Base {
  /**
   * The user's first.
   */
  find(): T;
  find<K>(key?: K): T;
  readonly rest: {
    issues: {
      get(at: { id: number }): {
        title: "a" | "b";
      };
    };
  };
  (this: Base, ...all: T[]): void;
  get size(): number;
  close?(): void;
}`);
});

test("a function has its overloads, and a body of several lines", () => {
  const method = methodDeclaration("test", signature([parameter("text", "", { initializer: '""' })], ""), [
    "const quote = /'/;\n\n// It's a quote.",
    "return quote.test(text);",
  ]);
  const made = functionDeclaration("make", signature([], "unknown"), [`return ${objectLiteral([method, "size: 1"])};`]);
  const overloads = [signatureParts(signature([], "Tester", { doc: "/** Makes one. */\n" }))];
  expect(print({ ...made, isExported: true, overloads })).toBe(`/** Makes one. */
export function make(): Tester;
export function make(): unknown {
  return {
    test(text = "") {
      const quote = /'/;

      // It's a quote.
      return quote.test(text);
    },
    size: 1,
  };
}`);
});

test("a class has a blank line between its members, and an empty body stays on its line", () => {
  const members = [
    methodDeclaration("stop", signature([], "void"), []),
    { kind: StructureKind.Property as const, name: "size", initializer: "0" },
  ];
  expect(print({ kind: StructureKind.Class, name: "Idle", members })).toBe(
    "class Idle {\n  stop(): void {}\n\n  size = 0;\n}",
  );
  expect(print({ kind: StructureKind.Interface, name: "Empty", members: [] })).toBe("interface Empty {}");
});
