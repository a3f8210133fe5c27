import { ts } from "ts-morph";

const isJsx = (node: ts.Node): boolean =>
  ts.isJsxOpeningLikeElement(node) || ts.isJsxFragment(node) || Boolean(ts.forEachChild(node, isJsx));

/** Whether a function is written as a component, whose arguments its framework chooses. */
export function looksLikeComponent(name: string, body: ts.Node): boolean {
  const { languageVariant } = body.getSourceFile();
  return /^(?:\p{Lu}|default$)/u.test(name) && languageVariant === ts.LanguageVariant.JSX && isJsx(body);
}

/** The packages whose hooks and helpers a component is made of. No test stands in for them. */
export const isReactItself = (specifier: string): boolean => /^(?:react|preact)(?:\/|$)/.test(specifier);
