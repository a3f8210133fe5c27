// A Vue template as plain code for the analyses: `@click="player.skip()"` becomes `__take(($event) => { player.skip() })`.
// Vue's own mapper writes `player.value.skip()` on a stand-in for `player`, which checks well but hides every reference.
import type { DirectiveNode as Directive, ElementNode as Element, TemplateChildNode as Child } from "@vue/compiler-dom";
import { ts } from "ts-morph";
import type { Span } from "../../workspace/place";
import type { Unread } from "./component";
import type { CodeWriter } from "./generated";

type Located = Pick<Child, "loc">;

/** A template reads through a ref. */
export type SetupBinding = "plain" | "maybe-ref";

/** Classes, enums and components have names in Pascal case. */
export const bindingOfImport = (name: string): SetupBinding => (/^[A-Z].*[a-z]/.test(name) ? "plain" : "maybe-ref");

/** The variable that holds the props, or the instance. */
export interface PropsOwner {
  readonly name: string;
  mayHave(member: string): boolean;
}

export const templateTypings = `
declare const __component: any;
declare const __d: typeof import("vue").defineProps, __wd: typeof import("vue").withDefaults;
declare function __take(...values: unknown[]): void;
declare function __unref<T>(value: import("vue").Ref<T, any>): T;
declare function __unref<T>(value: T): T;
declare function __each<T>(values: Iterable<T> | null | undefined): T[];
declare function __each(count: number): number[];
declare function __each<T>(values: T): NonNullable<T>[keyof NonNullable<T>][];
`;

/** Code that was copied from a template, without what was added to it here. */
export function asInTemplate(code: string): string {
  return code.replace(/\b__unref\(([^()]+)\)/g, "$1").replace(/[\w$]+\/\*~\*\/\./g, "");
}

/** Whether the template writes this name bare, and it is taken for a prop or a member of the instance. */
export function isOwnersMember(name: ts.Identifier): boolean {
  return name.getSourceFile().text.startsWith("/*~*/.", name.pos - 6);
}

/** What a template may name without its component. */
const globals =
  /^(?:\$.*|undefined|NaN|Infinity|is(?:NaN|Finite)|parse(?:Int|Float)|(?:de|en)codeURI(?:Component)?|Math|Number|Date|Array|Object|Boolean|String|RegExp|Map|Set|JSON|Intl|BigInt|console|Error|Symbol)$/;

export const spanOfVueNode = ({ loc }: Located): Span => ({ start: loc.start.offset, end: loc.end.offset });
const camelCase = (name: string): string => name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
const pascalCase = (name: string): string => camelCase(name.charAt(0).toUpperCase() + name.slice(1));

/** What stands around a piece of a template so that it parses. */
const wrappers = { value: ["(", "\n)"], statements: ["{", "\n}"], parameters: ["(", ") => {}"] } as const;
type Form = keyof typeof wrappers;

function isDeclared(name: ts.Identifier): boolean {
  const { parent } = name;
  return (
    (ts.isParameter(parent) || ts.isBindingElement(parent) || ts.isVariableDeclaration(parent)) && parent.name === name
  );
}

/** Whether a name is read as a variable, where an expression could stand for it. */
function isRead(name: ts.Identifier): boolean {
  const { parent } = name;
  const isLabel =
    ("name" in parent && parent.name === name) || ("propertyName" in parent && parent.propertyName === name);
  return !isLabel && !ts.findAncestor(name, ts.isTypeNode);
}

function isUsedAsItIs({ parent, pos }: ts.Identifier): boolean {
  if (ts.isCallOrNewExpression(parent)) return parent.expression.pos === pos;
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) return true;
  const operator = ts.isBinaryExpression(parent) && parent.left.pos === pos ? parent.operatorToken.kind : 0;
  return operator >= ts.SyntaxKind.FirstAssignment && operator <= ts.SyntaxKind.LastAssignment;
}

export class TemplateWriter {
  /** The first expression that does not parse. */
  fault: Unread | undefined;
  /** What `v-for` and `v-slot` declare around the current node. */
  private readonly locals: string[] = [];

  /** A name that is not among the `bindings` is a member of `owner`, or else a global. */
  constructor(
    private readonly code: CodeWriter,
    private readonly text: string,
    private readonly bindings: ReadonlyMap<string, SetupBinding>,
    private readonly owner: PropsOwner | undefined,
  ) {}

  children(nodes: readonly Child[]): void {
    let followsIf = false;
    for (const node of nodes) {
      if ("tag" in node) followsIf = this.branch(node, followsIf);
      else if ("content" in node && typeof node.content === "object" && "loc" in node.content)
        this.take(spanOfVueNode(node.content));
    }
  }

  /** A template that cannot be read may do anything with each name in it. */
  unread(markup: string): void {
    for (const { 0: word, index } of markup.matchAll(/[\w$]+(?:-\w+)*/g)) {
      const names = new Set(
        [...word.split("-"), camelCase(word), pascalCase(word)].filter((name) => this.bindings.has(name)),
      );
      for (const name of names) this.mention({ start: index, end: index + word.length }, name);
    }
  }

  /** The values of `v-bind()` in a style sheet. */
  style({ start, end }: Span): void {
    const uses = this.text
      .slice(start, end)
      .matchAll(/\/\*[^]*?\*\/|v-bind\(\s*(?:"([^"]+)"|'([^']+)'|([^()"']+))\s*\)/dg);
    for (const { indices } of uses) {
      const [from, to] = indices?.[1] ?? indices?.[2] ?? indices?.[3] ?? [];
      if (from !== undefined && to !== undefined) this.take({ start: start + from, end: start + to });
    }
  }

  /** Returns whether an `else` can follow. */
  private branch(node: Element, followsIf: boolean): boolean {
    const condition = directivesOf(node).find(({ name }) => /^(?:if|else-if|else)$/.test(name));
    if (condition && condition.name !== "if" && followsIf) this.code.write("else ");
    if (condition?.exp) this.within("if (", spanOfVueNode(condition.exp), ") ");
    if (condition) this.code.write("{\n");
    this.repeated(node);
    if (condition) this.code.write("}\n");
    return Boolean(condition?.exp);
  }

  private repeated(node: Element): void {
    const loop = directivesOf(node).find(({ name }) => name === "for")?.forParseResult;
    if (!loop) return this.element(node);
    const outer = this.locals.length;
    // The list is read outside the loop, whose variable may hide a name of it.
    this.within("{ const __list = ", spanOfVueNode(loop.source), ";\n");
    if (loop.value) this.within("for (const ", spanOfVueNode(loop.value), " of __each(__list)) ", "parameters");
    this.code.write("{\n");
    for (const key of [loop.key, loop.index])
      if (key) this.within("const ", spanOfVueNode(key), " = __component;\n", "parameters");
    this.element(node);
    this.code.write("}}\n");
    this.locals.length = outer;
  }

  private element(node: Element): void {
    const tagStart = node.loc.start.offset + 1;
    const [head = "", ...members] = node.tag.split(".");
    const tagSpan = { start: tagStart, end: tagStart + head.length };
    // A tag in lower case is an element of HTML, and any other may be a component that is imported for the template.
    if (/[A-Z-]/.test(node.tag) || this.bindings.has(pascalCase(head))) {
      const name = [head, camelCase(head)].find((each) => this.bindings.has(each)) ?? pascalCase(head);
      this.mention(tagSpan, name, members);
    }
    for (const attribute of node.props) {
      if ("modifiers" in attribute) this.directive(attribute);
      else if (attribute.name === "ref" && attribute.value && this.bindings.has(attribute.value.content))
        this.mention(spanOfVueNode(attribute.value), attribute.value.content);
    }
    const slot = directivesOf(node).find(({ name }) => name === "slot")?.exp;
    const outer = this.locals.length;
    if (slot) this.within("__take((", spanOfVueNode(slot), ") => {\n", "parameters");
    this.children(node.children);
    if (slot) this.code.write("});\n");
    this.locals.length = outer;
  }

  private directive(directive: Directive): void {
    const { name, arg, exp } = directive;
    const own = camelCase(`v-${name}`);
    if (this.bindings.has(own)) this.mention(spanOfVueNode(directive), own);
    if (arg?.loc.source.startsWith("[")) this.take({ start: arg.loc.start.offset + 1, end: arg.loc.end.offset - 1 });
    else if (arg && !exp && name === "bind")
      this.code
        .write("__take(")
        .copy(spanOfVueNode(arg), this.spelled(camelCase(arg.loc.source)))
        .write(");\n");
    if (!exp?.loc.source.trim() || /^(?:if|else-if|for|slot)$/.test(name)) return;
    const isHandler =
      /^\s*(?:[\w$.?!]+(?:\[[^\]]*\][\w$.]*)*\s*$|(?:async\s*)?(?:function\b|(?:[\w$]+|\([^]*?\))\s*(?::[^=]+)?=>))/;
    if (name === "on" && arg && !isHandler.test(exp.loc.source))
      this.within("__take(($event) => {", spanOfVueNode(exp), "\n});\n", "statements");
    else this.take(spanOfVueNode(exp));
  }

  private mention(span: Span, name: string, members: readonly string[] = []): void {
    if (!/^[\w$]+$/.test([name, ...members].join(""))) return;
    this.code
      .write("__take(")
      .copy(span, name)
      .write(`${["", ...members].join(".")});\n`);
  }

  /** The framework gets the value, and may do anything with it. */
  private take(span: Span): void {
    this.within("__take(", span, "\n);\n");
  }

  private spelled(name: string, isUsedAsIs = false): string {
    const binding = this.bindings.get(name);
    if (this.locals.includes(name)) return name;
    if (!binding && globals.test(name)) return name;
    if (!binding && this.owner?.mayHave(name)) return `${this.owner.name}/*~*/.${name}`;
    return (binding ?? bindingOfImport(name)) === "maybe-ref" && !isUsedAsIs ? `__unref(${name})` : name;
  }

  /** Copies code of the template between two texts. Parameters stay declared until the caller takes them back. */
  private within(before: string, span: Span, after: string, form: Form = "value"): void {
    const [opening, closing] = wrappers[form];
    const source = ts.createSourceFile(
      "part.ts",
      opening + this.text.slice(span.start, span.end) + closing,
      ts.ScriptTarget.Latest,
      true,
    );
    const names: ts.Identifier[] = [];
    let isBroken = source.statements.length !== 1;
    const visit = (node: ts.Node): void => {
      isBroken ||= Boolean(node.flags & ts.NodeFlags.ThisNodeHasError);
      if (ts.isIdentifier(node)) names.push(node);
      ts.forEachChild(node, visit);
    };
    visit(source);
    this.code.write(before);
    if (isBroken) {
      this.fault ??= { offset: span.start, why: "An expression does not parse." };
      return void this.code.write(`__component${after}`);
    }
    const outer = this.locals.length;
    this.locals.push(...names.filter(isDeclared).map(({ text }) => text));
    let done = span.start;
    for (const name of names.filter(isRead)) {
      const spelled = this.spelled(name.text, isUsedAsItIs(name));
      if (spelled === name.text) continue;
      const start = span.start + name.getStart() - opening.length;
      this.code.copy({ start: done, end: start });
      done = span.start + name.end - opening.length;
      // An edit may take the name alone, or with what stands around it.
      const at = spelled.lastIndexOf(name.text);
      this.code.copy({ start, end: start }, spelled.slice(0, at)).copy({ start, end: done });
      this.code.copy({ start: done, end: done }, spelled.slice(at + name.text.length));
    }
    this.code.copy({ start: done, end: span.end }).write(after);
    if (form !== "parameters") this.locals.length = outer;
  }
}

function directivesOf({ props }: Element): Directive[] {
  return props.filter((attribute) => "modifiers" in attribute);
}
