// To see that a class fits an interface, the compiler needs every member's type. Where it is still inferring one when
// that question comes up, it gives up. Only compiling shows where, since it depends on the order of its questions.
import { ts } from "ts-morph";
import type { Inferring } from "../analysis/retyping/seam";
import { declaredTypeOf } from "../analysis/retyping/type-parameters";
import { namesIn } from "../analysis/syntax";
import { annotating } from "../edit/annotations";
import type { Draft } from "../edit/draft";
import type { CompileError } from "../verify/compiler";
import { errorsOfDraft } from "../verify/trial";

const circularityCodes = [7022, 7023];

function isInferring(node: ts.Node): node is Inferring {
  const isCallable = ts.isMethodDeclaration(node) || ts.isGetAccessor(node) || ts.isFunctionDeclaration(node);
  return (isCallable || ts.isPropertyDeclaration(node)) && !node.type;
}

/** Gives each member or function that the edit leaves circular the type that it had. This is a plan's last step. */
export function annotateCircular(draft: Draft, rename?: (symbol: ts.Symbol) => string | undefined): void {
  const { project } = draft;
  const declarationsOf = ({ file, message }: CompileError): Inferring[] => {
    const source = project.sourceOf(file);
    const names = source && namesIn(source).get(/^'([^']+)'/.exec(message)?.[1] ?? "");
    return (names ?? []).flatMap((name) => (isInferring(name.parent) && name.parent.name === name ? name.parent : []));
  };
  for (const done = new Set<Inferring>(); ;) {
    const circular = errorsOfDraft(draft).filter(({ code }) => circularityCodes.includes(code));
    const fresh = [...new Set(circular.flatMap(declarationsOf))].filter((each) => !done.has(each));
    if (fresh.length === 0) return;
    for (const declaration of fresh) {
      const file = draft.file(declaration);
      file.edit(
        annotating(
          declaration,
          file.speller(declaration, { rename }).type(declaredTypeOf(project.checker, declaration)),
        ),
      );
      done.add(declaration);
    }
  }
}
