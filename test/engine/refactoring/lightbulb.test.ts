import { expect, test } from "vitest";
import { offersAt, plan } from "../../../src/engine/refactoring";
import { TestProject } from "../../support/project";

const library = {
  "src/model/index.ts": `export * from "./store.js";\n`,
  "src/model/store.ts": `export class Store {
  private rows: string[] = [];
  get(id: number): string { return this.rows[id]; }
}
export class Missing extends Error {}
export class Dot { readonly kind = "dot"; }
export class Dash { readonly kind = "dash"; }
export enum Level { Low }
export type Mode = "on" | "off";
export type Listener = (text: string) => void;
export interface Point { x: number }
export const store = new Store();
export const limit = 3;
export const isPoint = (value: unknown): value is Point => value !== null;
export function open(): Store { return store; }
`,
};
const imports = `import path from "node:path";
import fs from "node:fs";
import { useState } from "react";
import { Level, Missing, Store, isPoint, limit, open, store } from "./model/index.js";
`;
const typeImports = `import type { Dash, Dot, Listener, Mode, Point } from "./model/index.js";\n`;

/** In `code`, ✓ marks a place where the lightbulb shows the action, ? one for the Refactor menu, and ✗ one for neither. */
function expectMerits(action: string, name: string, code: string) {
  const marked = imports + (name.endsWith(".js") ? "" : typeImports) + code;
  const pieces = marked.split(/[✓✗]|\?(?=\w)/);
  const project = new TestProject({ ...library, [`src/${name}`]: pieces.join("") }, { jsx: "preserve", allowJs: true });
  const snapshot = project.snapshot();
  const found = pieces.reduce((text, piece, index) => {
    const offset = pieces.slice(0, index).join("").length;
    const has = (least) =>
      offersAt(snapshot, project.path(`src/${name}`), offset, least).some((offer) => offer.action === action);
    return text + (has("useful") ? "✓" : has("doubtful") ? "?" : has("pointless") ? "✗" : "∅") + piece;
  });
  expect(found).toBe(marked);
}

test("what a test would stand in for is offered for injection, and the language is not", () => {
  expectMerits(
    "inject-dependency",
    "use.ts",
    `export function work(value: unknown) {
      if (value instanceof ✗Store || ✗isPoint(value)) throw ✗new Missing();
      const pure = [✗Math.✗max(1), ✗JSON.✗stringify(1), ✗new Map(), ✗new Error(), ✗new Date(0), ✗parseInt("1")];
      const named = [✗path.✗join("a"), ✗Level.Low, ✗useState(0)];
      const outside = [Math.✓random(), ✓Date.✓now(), ✓new Date(), ✓fetch("x"), process.✓env, ✓fs.✓statSync(".")];
      return [pure, named, outside, ✓store.✓get(✓limit), ✓open(), ✓new Store()];
    }
    export function hidden(Math: { max(): number }) { return [Math.max(), ✓open()]; }`,
  );
});

test("an injection that has no room waits for the Refactor menu", () => {
  expectMerits(
    "inject-dependency",
    "use.tsx",
    `let count = 0;
    export const Row = () => <b>{✓open().get(1)}</b>;
    export const row = () => <b>{✓open().get(1)}</b>;
    export const typed: Listener = () => void ?open();
    export function rest(...ids: number[]) { return [ids, ?open()]; }
    export function early(first = ?open()) { return first; }
    export function next() { return ?count++; }`,
  );
});

test("an interface is offered for an object that is used, through barrels and aliases", () => {
  expectMerits(
    "extract-interface",
    "use.ts",
    `type Stores = readonly Store[];
    export function plain<T>(✗mode: Mode, ✗listener: Listener, ✗item: T, ✗level: Level, ✗byId: Map<string, number>) {}
    export function objects<T extends Store>(✓all: Stores, ✓one: T, ✓point: Point, ✓socket: WebSocket, ?idle: Store) {
      const ✓opened = open(), ✗names = new Set<string>(), ?text = String(1);
      socket.send(opened.get(point.x) + text.trim());
      return [all, one, names];
    }
    export interface Props { ?style: CSSStyleDeclaration; ✓source: Store }
    export class ✓Page { constructor(private ✓store: Store) {} title() { return this.store.get(1); } }
    export class ?Empty {}
    type Table = { [key: string]: number };
    export const mixed = (?target: Point | Element, ✗table: Table) => console.log(target, table.size);`,
  );
});

test("a factory is offered for a class that can have one", () => {
  const construction = (mark: string) => `export const made = ${mark}new Store();\n`;
  expectMerits(
    "convert-to-factory",
    "use.ts",
    `${construction("✓")}export abstract class ?Base {}\nexport function fail() { throw ?new Missing(); }`,
  );
  expectMerits("convert-to-factory", "use.js", `${construction("✓")}class Own {}\nexport const own = ?new Own();`);
});

test.each(["convert-to-factory", "convert-to-builder"])("%s is seldom wanted for what a container makes", (action) => {
  const code = `import { Injectable } from "@nestjs/common";
    @Injectable() export class ?Mailer { constructor(readonly from: string) {} }
    export class ✓Letter { constructor(readonly to: string) {} }`;
  expectMerits(action, "use.ts", code);
});

test("making testable is offered where something is hard-wired", () => {
  const code = `export class ✓Timer { read() { return Date.now(); } }
    export class ✓Desk { constructor(readonly store: Store) {} }
    export class ✗Point { length() { return Math.hypot(1, 2); } }
    export const ✓load = (url: string) => fetch(url);
    export function ✗double(n: number) { return n * 2; }`;
  expectMerits("make-testable", "use.ts", code);
});

test("stand-ins are offered for behaviour, and a method for a switch on classes", () => {
  const types = `export interface ✓Clock { now(): number }\nexport type ?Props = { title: string };\n`;
  expectMerits("generate-fake", "use.ts", types);
  expectMerits("generate-delegate", "use.ts", `${types}export interface ?Handler { (): void; close(): void }`);
  expectMerits(
    "replace-type-switch",
    "use.ts",
    `export function name(value: Store | Missing, event: KeyboardEvent, marks: (Dot | Dash)[]) {
      for (const mark of marks) ✓switch (mark.kind) { case "dot": return 1; case "dash": return 2; }
      ?switch (event.key) { case "a": return 1; case "b": return 2; }
      ✓if (value instanceof Store) return 3; else if (value instanceof Missing) return 4;
    }`,
  );
});

test("what the lightbulb leaves out is still planned on request", () => {
  const project = new TestProject(
    { "src/a.ts": "export const half = (n: number) => Math.floor(n / 2);\n" },
    { lib: ["es2015"] },
  );
  const request = {
    action: "inject-dependency",
    file: project.path("src/a.ts"),
    offset: project.offsetOf("src/a.ts", "floor"),
  };
  expect(plan(project.snapshot(), { ...request, options: {} }).status).toBe("planned");
});
