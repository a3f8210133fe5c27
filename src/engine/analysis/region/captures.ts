// Gathers the inputs of statements that move whole, and tells whether a copy of each will do.
import { ts } from "ts-morph";
import { TypedProject } from "../../program/typed-project";
import { writesTo } from "../effects/effects";
import { callOf, isThis } from "../effects/evaluation";
import { symbolAt } from "../symbols";
import { descendants, isAssignment } from "../syntax";
import { isInClosure, isSetLater, mayBeStale } from "./copies";
import { isNarrowedOutside, isPath, pathText, symbolReadBy, type Input } from "./inputs";
import { isWithin, type Region } from "./region";

/** The outermost expressions of a region that `needsPassing`. Nothing inside a node that it calls "skip" counts. */
export function mentionsToPass(
  region: Region,
  needsPassing: (node: ts.Expression) => boolean | "skip",
): ts.Expression[] {
  const found: ts.Expression[] = [];
  const visit = (node: ts.Node): void => {
    const verdict = ts.isExpression(node) && needsPassing(node);
    if (!verdict) ts.forEachChild(node, visit);
    else if (verdict !== "skip") found.push(node);
  };
  region.forEach(visit);
  return found;
}

/** One input for each variable or path, in source order. */
export function inputsAmong(checker: ts.TypeChecker, mentions: readonly ts.Expression[]): Input[] {
  const inputs = new Map<ts.Symbol | string, Input>();
  for (const mention of [...new Set(mentions)].sort((a, b) => a.pos - b.pos)) {
    const key = (ts.isIdentifier(mention) && symbolAt(checker, mention)) || pathText(mention);
    const known = inputs.get(key);
    if (known) known.mentions.push(mention);
    else inputs.set(key, { kind: "value", mentions: [mention] });
  }
  return [...inputs.values()];
}

/** The variable or member that an input is. None for `this`. */
export function symbolOfInput(checker: ts.TypeChecker, { mentions: [first] }: Input): ts.Symbol | undefined {
  return isThis(first) ? undefined : symbolReadBy(checker, first);
}

/** Whether a value has to be passed to keep the type that the code above proves. A method would lose its object. */
export function needsItsProof(checker: ts.TypeChecker, region: Region, node: ts.Node): boolean {
  return !(ts.isPropertyAccessExpression(node) && callOf(node)) && isNarrowedOutside(checker, region, node);
}

/** The first mention at which a parameter would miss a change. `regions` are alternatives, of which one runs. */
export function staleMentionOf(project: TypedProject, regions: readonly Region[], input: Input): ts.Node | undefined {
  const { mentions } = input;
  const symbol = symbolOfInput(project.checker, input);
  const declaration = symbol?.valueDeclaration;
  if (!symbol || !declaration) return undefined;
  const writes = writesTo(project, symbol);
  // The input's own assignments go to the parameter too.
  const foreign = writes.filter((write) => !isWithin(write, mentions));
  const isRead = ({ parent, end }: ts.Node): boolean =>
    !isAssignment(parent) || parent.left.end !== end || parent.operatorToken.kind !== ts.SyntaxKind.EqualsToken;
  return mentions.find((mention) => {
    const region = regions.find((each) => isWithin(mention, each)) ?? [];
    const isDeferred = isInClosure(mention, region);
    if (!isRead(mention) && !isDeferred) return false;
    const isOfThisFile = ts.isIdentifier(mention) && declaration.getSourceFile() === mention.getSourceFile();
    const owners = descendants(mention, (part) => part !== mention && isPath(part) && !isThis(part));
    return (
      (isOfThisFile && isSetLater(declaration, region)) ||
      owners.some((owner) => mayBeStale(project, region, owner)) ||
      mayBeStale(project, region, mention, isDeferred ? writes : foreign)
    );
  });
}
