// What has no method stays with the call: `null`, and a value that only passes for one of the classes.
import { ts } from "ts-morph";
import { instanceTypeOf } from "../../analysis/class-family";
import { symbolOfClass } from "../../analysis/constructions";
import { isThis } from "../../analysis/effects/evaluation";
import { meansTheSame } from "../../analysis/name-paths";
import { refuse, type Refusal } from "../../analysis/refusal";
import type { Alternative } from "../../analysis/region/control";
import { descendants } from "../../analysis/syntax";
import { unseenOriginOf } from "../../analysis/uses/unchecked";
import { textOf } from "../../edit/code-text";
import type { TypedProject } from "../../program/typed-project";
import type { TypeSwitch } from "./chain";
import type { Dispatch } from "./dispatch";
import type { NewMethod } from "./signature";

function lookalikeRefusal({ subject }: TypeSwitch, origin: ts.Node): Refusal {
  const cause = `Nothing checks what this gives, so \`${subject.getText()}\` may be a plain object that passes for one of the classes without being one, and would lack the new method.`;
  return refuse("lookalike", origin, cause, "Construct the classes from the data here.");
}

/** Where a lookalike may come from. It fails every `instanceof`, but a tag would send it into any branch. */
export function lookalikeOrigin(project: TypedProject, chain: TypeSwitch, dispatch: Dispatch): ts.Node | undefined {
  const { checker } = project;
  if (isThis(chain.subject)) return undefined;
  const types = [
    ...dispatch.family.map((each) => instanceTypeOf(checker, each)),
    ...dispatch.interfaces.map((each) => checker.getTypeAtLocation(each)),
  ];
  const [first] = chain.nodes;
  const isOnTag = chain.tag && ts.isSwitchStatement(first) && first.expression.kind !== ts.SyntaxKind.TrueKeyword;
  const tests = isOnTag ? [first.expression] : chain.branches.map(({ head }) => head);
  const origin = unseenOriginOf(project, types, tests);
  if (origin && chain.tag) throw lookalikeRefusal(chain, origin);
  return origin;
}

/** The test that only an object with the method passes. */
export function instanceTest(method: NewMethod, dispatch: Dispatch, fallback: Alternative, origin: ts.Node): string {
  const { project, draft, chain } = method;
  const { checker } = project;
  const { subject } = chain;
  const tested = chain.branches.flatMap(({ tests }) => tests.map((test) => textOf(test)));
  const roots = dispatch.heirs.filter(({ overrides }) => !overrides);
  // After a test for all its classes, the compiler would let the fallback do nothing with the subject.
  const readsSubject = fallback.code.some(
    (root) => descendants(root, (node) => meansTheSame(checker, node, subject))[0],
  );
  const [only] = roots.length === 1 && !readsSubject ? roots : [];
  const isHere = only?.declaration.getSourceFile() === subject.getSourceFile();
  const base = only && isHere && draft.file(subject).imports.symbol(symbolOfClass(checker, only.declaration), subject);
  // With one test left in place, and its `else`, nothing would be gained.
  if (!base && tested.length === 1) throw lookalikeRefusal(chain, origin);
  return (base ? [base] : tested).map((name) => `${textOf(subject)} instanceof ${name}`).join(" || ");
}
