import { ts } from "ts-morph";
import { publicMembers } from "../../analysis/members";
import { Refusal, Unavailable } from "../../analysis/refusal";
import { isClass } from "../../analysis/retyping/provider-types";
import { memberUsesOf } from "../../analysis/retyping/seam";
import { trace } from "../../analysis/retyping/trace";
import { descendants, spanOf } from "../../analysis/syntax";
import type { TypedProject } from "../../program/typed-project";
import { injectionsIn } from "../../transforms/containers/injection";
import { Cancelled, type Monitor } from "../../workspace/outcome";
import type { Span } from "../../workspace/place";
import { retypedRootOf, startAt } from "./roots";
import { targetAt } from "./target";

export interface WideDependency {
  /** The declaration's name, where `extract-interface` applies. */
  readonly span: Span;
  readonly message: string;
}

/** A class is large from this many public members on, and a quarter of them or less is a small part. */
const LARGE = 8;
const SMALL_SHARE = 1 / 4;

type Candidate = ts.ParameterDeclaration | ts.PropertyDeclaration;

/** The parameters and fields of a file that use a small part of a large class, and could take an interface instead. */
export function wideDependenciesIn(project: TypedProject, source: ts.SourceFile, monitor: Monitor): WideDependency[] {
  const isCandidate = (node: ts.Node): node is Candidate =>
    (ts.isParameter(node) || ts.isPropertyDeclaration(node)) && node.type !== undefined && targetAt(node) === node;
  return descendants(source, isCandidate).flatMap((candidate) => {
    if (monitor.isCancelled?.()) throw new Cancelled();
    try {
      return hintFor(project, candidate) ?? [];
    } catch (error) {
      if (error instanceof Refusal || error instanceof Unavailable) return [];
      throw error;
    }
  });
}

function hintFor(project: TypedProject, candidate: Candidate): WideDependency | undefined {
  const root = retypedRootOf(project, candidate, candidate);
  const [provider, ...others] = root.providers;
  if (!provider || others.length > 0 || !isClass(provider)) return undefined;
  const total = publicMembers(project.checker, provider).length;
  const isOwnClass = ts.findAncestor(candidate, (node) => node === provider.symbol.valueDeclaration) !== undefined;
  if (total < LARGE || isOwnClass) return undefined;
  const { root: seam, flow } = trace(project, (fresh) => startAt(fresh, root, false));
  const used = new Set(memberUsesOf(seam).map(({ key }) => key)).size;
  if (used === 0 || used > total * SMALL_SHARE) return undefined;
  // This refuses where the fix would.
  injectionsIn(project, seam);
  return { span: spanOf(candidate.name), message: `uses ${used} of ${total} members of ${flow.nameOf(seam)}` };
}
