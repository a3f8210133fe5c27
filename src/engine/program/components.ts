// A component is parsed as its scripts, each at its own offset with all else blanked, and then its template as code.
// So a place in a script is a place in the file, and only a place in the template's code has to be mapped back.
import { ts } from "ts-morph";
import { onlySpans, type Component, type ComponentScript } from "../ecosystem/components/component";
import { formatOfComponent } from "../ecosystem/components/frameworks";
import { isCopied, originNear, type Generated } from "../ecosystem/components/generated";
import { cached } from "../workspace/cached";
import { languageOf, noteLanguage } from "../workspace/paths";

export interface ParsedComponent extends Component {
  /** The file's own text. */
  readonly text: string;
  /** Where the template's code starts in the tree. */
  readonly templateStart: number;
}

const components = new WeakMap<ts.SourceFile, ParsedComponent>();
const checked = new WeakMap<ts.SourceFile, { component: ParsedComponent; code: Generated }>();

const kinds = { ts: ts.ScriptKind.TS, tsx: ts.ScriptKind.TSX, js: ts.ScriptKind.JS, jsx: ts.ScriptKind.JSX };
/** The template's code starts with this, so that a script's last statement ends inside the script. */
const divider = "\n{}\n";

export function componentOf(source: ts.SourceFile): ParsedComponent | undefined {
  return components.get(source);
}

/** The text of the file that a tree was made from. */
export function fileTextOf(source: ts.SourceFile): string {
  return components.get(source)?.text ?? checked.get(source)?.component.text ?? source.text;
}

export function scriptKindOf(component: string): ts.ScriptKind {
  return kinds[languageOf(component)];
}

export function parseComponent(file: string, text: string, how: ts.CreateSourceFileOptions): ts.SourceFile {
  const component = formatOfComponent(file).read(file, text);
  const { start, text: alias } = component.alias ?? { start: 0, text: "" };
  const scripts = onlySpans(text, component.scripts);
  const code =
    scripts.slice(0, start) + alias + scripts.slice(start + alias.length) + divider + component.template.text;
  const source = ts.createSourceFile(file, code, how, true, kinds[component.language]);
  components.set(source, { ...component, text, templateStart: text.length + divider.length });
  noteLanguage(file, component.language);
  return source;
}

const treesToCheck = new WeakMap<ts.SourceFile, ts.SourceFile>();

/** The tree that verification compiles in the place of a component's: what the framework's own checker would. */
export function treeToCheck(source: ts.SourceFile, how: ts.CreateSourceFileOptions): ts.SourceFile {
  return cached(treesToCheck, source, () => {
    const component = components.get(source);
    const code =
      component && !component.unread && formatOfComponent(source.fileName).toCheck(source.fileName, component.text);
    if (!code) return source;
    const tree = ts.createSourceFile(source.fileName, code.text, how, true, kinds[component.language]);
    checked.set(tree, { component, code });
    return tree;
  });
}

/** The offset in the file for one in its tree. */
export function fileOffsetOf(source: ts.SourceFile, offset: number): number {
  const component = components.get(source);
  if (component)
    return offset <= component.text.length ? offset : originNear(component.template, offset - component.templateStart);
  const code = checked.get(source)?.code;
  return code ? originNear(code, offset) : offset;
}

/** Whether the code at an offset of a tree is a mapper's own, which the file does not hold. */
export function isMadeUp(source: ts.SourceFile, offset: number): boolean {
  const component = components.get(source);
  if (component)
    return offset > component.text.length && !isCopied(component.template, offset - component.templateStart);
  const code = checked.get(source)?.code;
  return code !== undefined && !isCopied(code, offset);
}

export function scriptAt({ scripts }: Component, offset: number): ComponentScript | undefined {
  return scripts.find(({ start, end }) => start <= offset && offset <= end);
}

/** Whether an offset of a file lies in its code, and so not in a component's template or styles. */
export function isInScript(source: ts.SourceFile, offset: number): boolean {
  const component = components.get(source) ?? checked.get(source)?.component;
  return !component || scriptAt(component, offset) !== undefined;
}

/** Whether a component runs this top-level statement only when it is rendered, and not while its file loads. */
export function runsOnRender(statement: ts.Node): boolean {
  const component = components.get(statement.getSourceFile());
  if (!component) return false;
  const script = scriptAt(component, statement.getStart());
  if (ts.isImportDeclaration(statement)) return script?.runs === "apart";
  return script ? script.runs !== "on-load" : !statement.getText().startsWith("export default");
}
