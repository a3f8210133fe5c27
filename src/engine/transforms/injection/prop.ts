// JSX passes one argument, so a component gets its dependency as an optional prop.
//
// Hazards:
// - The prop must not go on with the others, through `...rest` or `{...props}`.
// - A caller or a router may pass a prop of that name already, in a spread.
// - The default value is evaluated at each render, on a server too (hooks.ts).
import { ts } from "ts-morph";
import { callOf, expressionOf } from "../../analysis/effects/evaluation";
import { referencesTo } from "../../analysis/references";
import { refuse } from "../../analysis/refusal";
import { symbolAt, unionParts } from "../../analysis/symbols";
import { descendants, isLookup, outermost } from "../../analysis/syntax";
import { isHookCall, isOtherJsxLibrary, reservedProps } from "../../ecosystem/react";
import type { FileDraft } from "../../edit/file-draft";
import { importStatementsOf, specifierOf } from "../../modules/bindings";
import { directivesOf } from "../../program/nodes";
import { optionsAt } from "../../program/options";
import { isJsonObject } from "../../workspace/json";
import { applyRewrites } from "../add-parameter/add-parameter";
import { mentionsOfHost } from "../add-parameter/callers";
import { insertFirst } from "../add-parameter/constructor";
import { canBeArgument } from "../add-parameter/default-value";
import { isWithinReach, nameOfHost, type FunctionHost } from "../add-parameter/host";
import { annotation, valueParameters } from "../add-parameter/signature";
import type { PlanContext } from "../context";
import { steadyDefault } from "./hooks";
import type { Idiom } from "./idiom";
import { updatesCallers } from "./parameter";
import { addPropType } from "./prop-type";

function requireReact({ snapshot }: PlanContext, host: FunctionHost): void {
  const source = host.getSourceFile();
  const { dependencies } = snapshot.packageOf(source.fileName)?.manifest ?? {};
  const installed = isJsonObject(dependencies) && !("react" in dependencies) ? Object.keys(dependencies) : [];
  const named = [optionsAt(snapshot, source.fileName).jsxImportSource, ...importStatementsOf(source).map(specifierOf)];
  const library = [...named, ...installed].find((each) => each !== undefined && isOtherJsxLibrary(each));
  if (!library) return;
  const cause = `\`${nameOfHost(host)}\` is a component of ${library}, whose props cannot be given a default value as React's can.`;
  throw refuse("component", host, cause, "Move the code that needs it into a function, and try again there.");
}

/** The declaration of a prop, or else the place that passes one of this name. */
function holderOfProp({ project }: PlanContext, host: FunctionHost, name: string): ts.Node | undefined {
  const { checker } = project;
  const has = (type: ts.Type | undefined): boolean => !!type && unionParts(type).some((part) => part.getProperty(name));
  const [props] = valueParameters(host);
  if (reservedProps.includes(name) || (props && has(checker.getTypeAtLocation(props)))) return props ?? host;
  const isRead = (node: ts.Node): boolean =>
    (ts.isPropertyAccessExpression(node) && node.getText() === `${props?.name.getText()}.${name}`) ||
    (ts.isBindingElement(node) && node.parent === props?.name && node.propertyName?.getText() === name);
  const passesIt = (mention: ts.Node): boolean => {
    const { parent } = mention;
    if (ts.isJsxOpeningLikeElement(parent)) {
      return parent.attributes.properties.some((each) =>
        ts.isJsxSpreadAttribute(each) ? has(checker.getTypeAtLocation(each.expression)) : each.name.getText() === name,
      );
    }
    const [argument] = callOf(mention)?.arguments ?? [];
    if (argument) return has(checker.getTypeAtLocation(argument));
    const expected = ts.isExpression(mention) ? checker.getContextualType(mention) : undefined;
    return (expected ? unionParts(expected) : [])
      .flatMap((part) => part.getCallSignatures())
      .some(({ parameters: [first] }) => first && has(checker.getTypeOfSymbol(first)));
  };
  return descendants(host, isRead)[0] ?? mentionsOfHost(project, host).find(passesIt);
}

/** The uses of `props` that would take a new prop along. */
function wholeUsesOf(file: FileDraft, name: ts.Identifier): ts.Node[] {
  const symbol = symbolAt(file.project.checker, name);
  return (symbol ? referencesTo(file.project, symbol) : []).map(expressionOf).filter((use) => {
    const { parent } = outermost(use);
    const pattern = ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name) && parent.name;
    return pattern ? pattern.elements.some((each) => each.dotDotDotToken) : !ts.isPropertyAccessExpression(parent);
  });
}

function addToNamedProps(file: FileDraft, host: FunctionHost, name: ts.Identifier, element: string): void {
  const whole = wholeUsesOf(file, name);
  const { body } = host;
  if (whole.length === 0 && body && ts.isBlock(body))
    return insertFirst(file, body, `const { ${element} } = ${name.text};`, directivesOf(body).at(-1));
  const compared = whole.find(({ parent }) => ts.isArrayLiteralExpression(parent) && isHookCall(parent.parent));
  if (compared) {
    const cause = `This compares \`${name.text}\` between renders, and a copy without the new prop would differ each time.`;
    throw refuse("component", compared, cause, "List the props that the hook reads, and try again.");
  }
  file.replace(name, `{ ${element}, ...${name.text} }`);
}

/** `type` is for a parameter that has none from anywhere. */
function addToProps(file: FileDraft, host: FunctionHost, element: string, type: string): void {
  const [props] = valueParameters(host);
  if (!props) {
    const isCalled = mentionsOfHost(file.project, host).some(callOf);
    return file.addListItem(host.parameters, `{ ${element} }${type}${isCalled ? " = {}" : ""}`);
  }
  const { name } = props;
  if (ts.isArrayBindingPattern(name) || props.dotDotDotToken || props.questionToken) {
    const cause = `\`${props.getText()}\` is not always an object of props, so there is no place for another.`;
    throw refuse("component", props, cause, "Declare the props as one required parameter, and try again.");
  }
  if (ts.isObjectBindingPattern(name)) {
    const rest = name.elements.find((each) => each.dotDotDotToken);
    return file.addListItem(name.elements, element, rest);
  }
  const isBare = !host.getChildren().some(({ kind }) => kind === ts.SyntaxKind.OpenParenToken);
  if (isBare) file.insert(props.getStart(), "(");
  addToNamedProps(file, host, name, element);
  if (isBare) file.insert(props.end, ")");
}

/** A default value in the pattern of the props can read only the props before it. */
function readsLaterParameter(host: FunctionHost, node: ts.Expression): boolean {
  const later = valueParameters(host).flatMap(({ name }) =>
    ts.isObjectBindingPattern(name) ? name.elements.flatMap((each) => (each.dotDotDotToken ? each.name : [])) : name,
  );
  return descendants(node, ts.isIdentifier).some(
    (each) => isLookup(each) && later.some((one) => one.getText() === each.text),
  );
}

export function optionalProp(context: PlanContext, host: FunctionHost): Idiom {
  const { project, draft } = context;
  requireReact(context, host);
  if (updatesCallers(context)) {
    const cause = `\`${nameOfHost(host)}\` is a component, so it gets an optional prop, which no caller has to pass.`;
    throw refuse("not-passable", host, cause, "Leave out `callers=update`.");
  }
  return {
    runsOnServers: true,
    takesResult: (node) => canBeArgument(project, host, node, false) && !readsLaterParameter(host, node),
    holderOf: (name) => holderOfProp(context, host, name),
    add(injected) {
      const { name, type } = injected;
      const file = draft.file(host);
      const element = `${name} = ${steadyDefault(context, host, injected)}`;
      const needsType = annotation(file, type) !== "" && !addPropType(file, host, name, type);
      addToProps(file, host, element, needsType ? `: { ${name}?: ${type} }` : "");
      applyRewrites(file, injected.rewrites, name);
      // A component that renders itself hands on what it was given.
      for (const { parent } of injected.isShared ? mentionsOfHost(project, host) : []) {
        if (ts.isJsxOpeningLikeElement(parent) && isWithinReach(host, parent))
          file.insert(parent.attributes.end, ` ${name}={${name}}`);
      }
    },
  };
}
