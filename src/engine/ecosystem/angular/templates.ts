// The templates and host bindings of one file, as TypeScript that uses their classes in the same way:
//
//   @if (route.closed) {                     function view_1(this: import("./card").Card) {
//     <app-note [text]="route.name" />         if (this.route.closed) {
//   }                                            Note_2["text"] = this.route.name;
//
// Analyses then find a template's uses as they find any other, and the compiler checks an edit against it.
import { ts } from "ts-morph";
import type { Snapshot } from "../../workspace/snapshot";
import { dependsOnOlder } from "../versions";
import { angularDecorators, settingIn, constantText } from "./decorators";
import type { Directives } from "./directives";
import { expressionCode, listenerCode, UnknownSyntax, type TemplateView } from "./expressions";
import { templateFileOf } from "./mentions";
import { angularCore, mayUseAngular } from "./package";
import { angular } from "./parser";
import { Scaffold, type Written } from "./scaffold";
import { viewCode } from "./views";

/** A template whose uses are not known. */
export interface UnseenTemplate {
  readonly owner: ts.ClassLikeDeclaration;
  readonly at: Written;
  /** Undefined where not even its text is known. */
  readonly text: string | undefined;
  /** Completes "This template …". */
  readonly fault: string;
  readonly advice: string;
}

export interface TemplateCode extends ReturnType<Scaffold["finish"]> {
  readonly imports: Scaffold["imports"];
  readonly unseen: readonly UnseenTemplate[];
}

/** A template, or one binding of a host. */
interface Piece {
  readonly kind: "template" | "binding" | "listener";
  readonly text: string;
  readonly start: Written;
}

type Fault = Omit<UnseenTemplate, "owner">;

/** The classes that have a template or a host. */
export function viewClassesIn(source: ts.SourceFile): ts.ClassLikeDeclaration[] {
  if (source.isDeclarationFile || !mayUseAngular(source.text)) return [];
  const found: ts.ClassLikeDeclaration[] = [];
  const pending: ts.Node[] = [source];
  for (const node of pending) {
    if (ts.isClassLike(node) && angularDecorators(node, "Component", "Directive").length > 0) found.push(node);
    ts.forEachChild(node, (child) => void pending.push(child));
  }
  return found;
}

function writtenAt(node: ts.Node, shift = 0): Written {
  const { fileName, text } = node.getSourceFile();
  return { file: fileName, text, offset: node.getStart() + shift };
}

function pieceIn(checker: ts.TypeChecker, kind: Piece["kind"], value: ts.Expression): Piece | Fault {
  // As it is written, its offsets stay true in a file with CRLF.
  const isPlain = ts.isStringLiteralLike(value) && !value.getText().includes("\\");
  const text = isPlain ? value.getText().slice(1, -1) : constantText(checker, value);
  if (text !== undefined) return { kind, text, start: writtenAt(value, 1) };
  return { at: writtenAt(value), text, fault: "is computed", advice: "Write it as a string literal, and try again." };
}

function templateOf(snapshot: Snapshot, checker: ts.TypeChecker, settings: ts.Expression): (Piece | Fault)[] {
  const [inline, url] = [settingIn(settings, "template"), settingIn(settings, "templateUrl")];
  if (!url) return inline ? [pieceIn(checker, "template", inline)] : [];
  const relative = constantText(checker, url);
  const file = templateFileOf(url, relative ?? "");
  const text = relative && snapshot.exists(file) ? snapshot.readIfAble(file) : undefined;
  if (text !== undefined) return [{ kind: "template", text, start: { file, text, offset: 0 } }];
  const advice = "Make `templateUrl` name a file that is there, and try again.";
  return [{ at: writtenAt(url), text: undefined, fault: "cannot be read", advice }];
}

function hostOf(checker: ts.TypeChecker, owner: ts.ClassLikeDeclaration, settings: ts.Expression): (Piece | Fault)[] {
  const host = settingIn(settings, "host");
  const entries = host && ts.isObjectLiteralExpression(host) ? host.properties : [];
  const listed = entries.flatMap((entry) => {
    if (!ts.isPropertyAssignment(entry))
      return ts.isSpreadAssignment(entry) ? pieceIn(checker, "binding", entry.expression) : [];
    const key = entry.name.getText().replace(/^["']/, "");
    return /^[[(]/.test(key) ? pieceIn(checker, key.startsWith("(") ? "listener" : "binding", entry.initializer) : [];
  });
  const decorated = owner.members.flatMap((member): Piece[] => {
    if (!member.name || !ts.isIdentifier(member.name)) return [];
    const { text: name } = member.name;
    const start = writtenAt(member.name);
    const calls = angularDecorators(member, "HostListener").map(({ arguments: [, list] }): Piece => {
      const given = list && ts.isArrayLiteralExpression(list) ? list.elements : [];
      const text = `${name}(${given.map((each) => constantText(checker, each) ?? "$event").join(", ")})`;
      return { kind: "listener", text, start: list ? writtenAt(list) : start };
    });
    const isBound = angularDecorators(member, "HostBinding").length > 0;
    return isBound ? [{ kind: "binding", text: name, start }, ...calls] : calls;
  });
  const computed = host && !ts.isObjectLiteralExpression(host) ? [pieceIn(checker, "binding", host)] : [];
  return [...listed, ...decorated, ...computed];
}

function codeOfPiece(snapshot: Snapshot, scaffold: Scaffold, { kind, text, start }: Piece): string | Fault {
  const ng = angular();
  const view: TemplateView = { scaffold, start, variables: new Map(), conditions: [] };
  const faultAt = (offset: number, message: string): Fault => ({
    at: { ...start, offset: start.offset + offset },
    text,
    fault: `does not parse (${message.replace("Parser Error: ", "").split(/[.:](?:\s|$)| at (?:column|the end) | in \[/)[0]})`,
    advice: "Mend the template, and try again.",
  });
  try {
    if (kind === "template") {
      // Before version 17, `@` and `}` are plain text.
      const enableBlockSyntax = !dependsOnOlder(snapshot, scaffold.source.fileName, angularCore, 17);
      const options = { preserveWhitespaces: true, preserveLineEndings: true, enableBlockSyntax };
      const { nodes, errors } = ng.parseTemplate(text, start.file, options);
      const [error] = errors ?? [];
      return error ? faultAt(error.span.start.offset, error.msg) : viewCode(view, nodes);
    }
    const parser = new ng.Parser(new ng.Lexer());
    const location = new ng.ParseLocation(new ng.ParseSourceFile(text, start.file), 0, 0, 0);
    const span = new ng.ParseSourceSpan(location, location);
    const parsed = kind === "binding" ? parser.parseBinding(text, span, 0) : parser.parseAction(text, span, 0);
    const code = (inner: TemplateView): string => expressionCode(inner, parsed);
    if (parsed.errors[0]) return faultAt(0, parsed.errors[0].msg);
    return `${kind === "binding" ? code(view) : listenerCode(view, code, ": any")};`;
  } catch (error) {
    if (error instanceof UnknownSyntax) return faultAt(0, "its syntax is not known");
    throw error;
  }
}

export function templateCodeOf(snapshot: Snapshot, directives: Directives, source: ts.SourceFile): TemplateCode {
  const { checker } = directives;
  const scaffold = new Scaffold(source, directives);
  const unseen: UnseenTemplate[] = [];
  for (const owner of viewClassesIn(source)) {
    const [call] = angularDecorators(owner, "Component", "Directive");
    const settings = call?.arguments[0] ?? call;
    if (!settings) continue;
    const type = scaffold.instanceType(owner);
    const unnamed = ({ text, start }: Piece): Fault => ({
      at: start,
      text,
      fault: "belongs to a class that is not exported",
      advice: `Export \`${owner.name?.text ?? "the class"}\` from the top of its file, and try again.`,
    });
    for (const piece of [...templateOf(snapshot, checker, settings), ...hostOf(checker, owner, settings)]) {
      const code = "fault" in piece ? piece : type ? codeOfPiece(snapshot, scaffold, piece) : unnamed(piece);
      if (typeof code !== "string") unseen.push({ ...code, owner });
      else scaffold.add(`function ${scaffold.name("view")}(this: ${type}) {\n${code}\n}`);
    }
  }
  return { ...scaffold.finish(), imports: scaffold.imports, unseen };
}
