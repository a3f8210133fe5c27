// From a hard-wired class or function to a running test, in one edit:
//
//   survey → for each dependency, `extract-interface` or `inject-dependency` → `generate-fake` → the test file
//
// The steps keep behaviour as their actions do, so no hazard is new here. A step that is refused costs only its own
// dependency, and so does one that the compiler rejects.
import { ts } from "ts-morph";
import type { Site } from "../../actions/action";
import { injectDependency } from "../../actions/inject-dependency/inject-dependency";
import { frameworkRoleOf } from "../../analysis/framework-callers";
import { descendants, isLookup, nodeAt, spanOf } from "../../analysis/syntax";
import { isTestPath } from "../../ecosystem/test-runners";
import { parseFile } from "../../program/parse";
import { isJsxComponent, isWithinReach } from "../../transforms/add-parameter/host";
import { relativePath } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import type { ComposedAction } from "../composed-action";
import { withProject } from "../projects";
import { composeTestable } from "./compose-testable";
import { parametersOfTested, testedAt, testedNamed, type Tested } from "./subject";
import { hardWiredIn, type HardWired } from "./survey";

/** Whether the syntax shows something that could stop a test. */
function looksHardWired(site: Site, tested: Tested): boolean {
  const { host } = tested;
  const isNamed = ({ type }: ts.ParameterDeclaration): boolean => type !== undefined && ts.isTypeReferenceNode(type);
  if (ts.isClassDeclaration(host) && parametersOfTested(tested).some(isNamed)) return true;
  const names = descendants(host, ts.isIdentifier).filter((name) => isLookup(name) && isWithinReach(host, name));
  return [...new Map(names.map((name) => [`${name.text} ${name.parent.getText().slice(0, 40)}`, name])).values()].some(
    (node) => {
      const at = { ...site, node, offset: node.getStart() };
      const [form] = injectDependency.offer(at);
      return form !== undefined && injectDependency.merit?.(at, form) === "useful";
    },
  );
}

function surveyAt(snapshot: Snapshot, file: string, offset: number): { name: string; found: HardWired[] } | undefined {
  const parsed = parseFile(snapshot, file);
  const name = testedAt({ snapshot, source: parsed, offset, node: nodeAt(parsed, offset) })?.name.text;
  return withProject(snapshot, file, (project) => {
    const source = project.sourceOf(file);
    return name && source ? { name, found: hardWiredIn(project, testedNamed(source, name)) } : undefined;
  });
}

export const makeTestable: ComposedAction = {
  id: "make-testable",
  title: "Make testable",
  kind: "refactor.rewrite.testable",
  summary:
    "Injects or narrows all that stops a unit test of a class or exported function, writes the fakes, and starts the test.",
  options: [
    { name: "only", type: "names", description: "The dependencies to change, with commas, as the code spells them." },
    { name: "except", type: "names", description: "The dependencies to leave as they are." },
    {
      name: "test",
      type: "path",
      isStandalone: true,
      mayBeFalse: true,
      description: "The test file, or false for none. By default it follows the project's other tests.",
    },
    {
      name: "style",
      type: "choice",
      choices: ["plain", "mock"],
      default: "plain",
      description: "Fakes that need no test framework (plain), or that are made of the runner's mocks (mock).",
    },
  ],

  hasQuickPlan: true,

  offer(site) {
    const tested = testedAt(site);
    return tested ? [{ title: `Make '${tested.name.text}' testable`, span: spanOf(tested.name) }] : [];
  },

  merit(site) {
    const { snapshot, source } = site;
    const tested = testedAt(site);
    if (!tested || isTestPath(relativePath(snapshot.root, source.fileName))) return "pointless";
    if (isJsxComponent(tested.host) || frameworkRoleOf(snapshot, tested.host)) return "doubtful";
    return looksHardWired(site, tested) ? "useful" : "pointless";
  },

  partsAt(snapshot, file, offset) {
    const found = surveyAt(snapshot, file, offset)?.found.filter(({ outOfReach }) => !outOfReach) ?? [];
    const parts = found.map(({ name, kind, helpers }) => ({
      name,
      description: helpers.length > 0 ? `${kind}, through ${helpers.join(", ")}` : kind,
    }));
    return [...new Map(parts.map((part) => [part.name, part])).values()];
  },

  compose(request) {
    const survey = surveyAt(request.snapshot, request.file, request.offset);
    if (survey) return composeTestable(request, survey.name, survey.found);
    return { status: "unavailable", reason: "The file is not part of a project that the compiler can load." };
  },
};
