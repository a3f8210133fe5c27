// A default value is made again at each render, and a hook's callback sees a newer one only if its list names it.
import { ts } from "ts-morph";
import { dependencyListOf } from "../../ecosystem/react";
import { textOf } from "../../edit/code-text";
import { pascalCase } from "../../edit/names/words";
import { isWithinReach, type FunctionHost } from "../add-parameter/host";
import { annotation } from "../add-parameter/signature";
import type { PlanContext } from "../context";
import type { Idiom, Injected } from "./idiom";
import { lastParameter, updatesCallers } from "./parameter";
import { declareAbove, typeParameterIn } from "./top-level";

/** The dependency lists of the hooks whose callbacks read the value. */
function listsReading(host: FunctionHost, { rewrites }: Injected): ts.ArrayLiteralExpression[] {
  const lists = new Set<ts.ArrayLiteralExpression | undefined>();
  for (const { at } of rewrites)
    for (let node = at; isWithinReach(host, node); node = node.parent) lists.add(dependencyListOf(node));
  return [...lists].filter((list) => list !== undefined);
}

/** Lists the value for the hooks that read it, and gives a default value that is the same at each render. */
export function steadyDefault({ draft }: PlanContext, host: FunctionHost, injected: Injected): string {
  const { name, type, source, rewrites, isShared, isLazy } = injected;
  const file = draft.file(host);
  const real = injected.real(textOf(source));
  const isMade = real !== textOf(source);
  const canStandAbove = isLazy === true && !typeParameterIn(host, type);
  const lists = isShared && (canStandAbove || !isMade) ? listsReading(host, injected) : [];
  for (const list of lists) if (!rewrites.some(({ at }) => at.parent === list)) file.addListItem(list.elements, name);
  if (!canStandAbove || lists.length === 0) return injected.defaultValue();
  const constant = file.claimName(`default${pascalCase(name)}`);
  declareAbove(file, host, `const ${constant}${annotation(file, type)} = ${real};`);
  return constant;
}

/** A custom hook gets a last parameter like any function. */
export function hookParameter(context: PlanContext, host: FunctionHost): Idiom {
  const plain = lastParameter(context, host);
  return {
    ...plain,
    runsOnServers: true,
    takesObject: false,
    add(injected) {
      const [list] = updatesCallers(context) ? listsReading(host, injected) : [];
      if (list)
        context.draft.note(
          `A hook's list does not name \`${injected.name}\`, since a caller may pass a new one at each render.`,
        );
      plain.add({ ...injected, defaultValue: () => steadyDefault(context, host, injected) });
    },
  };
}
