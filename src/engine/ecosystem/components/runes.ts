// Svelte compiles `$state(…)` and its kin only in a component, or in a module that is named `*.svelte.ts`.
import { ts } from "ts-morph";

export const runeName = /^\$(?:state|derived|effect|props|bindable|inspect|host)$/;

export const mayHoldRunes = (file: string): boolean => /\.svelte(?:\.[^/]+)?$/.test(file);

export function isRune(node: ts.Node): boolean {
  return ts.isIdentifier(node) && runeName.test(node.text) && mayHoldRunes(node.getSourceFile().fileName);
}

/** The `$state` of `$state(…)` and of `$state.raw(…)`. A snapshot is a plain value. */
export function runeCalledBy(value: ts.Expression | undefined): string | undefined {
  const callee = value && ts.isCallExpression(value) ? value.expression.getText() : "";
  return /^(\$\w+)(?:\.(?:raw|by))?$/.exec(callee)?.[1];
}
