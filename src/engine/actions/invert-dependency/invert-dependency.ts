// Hazards:
// - A caller that the upper module loads cannot import it in turn, so it gains the parameter too (needs.ts).
// - A variable that is assigned has to be read when it is used, not when it is passed (port.ts).
// - A caller may pass a value before it is set, and its new import may reorder loading: the load check refuses both.
// - The new parameter has the hazards of any other (transforms/add-parameter/add-parameter.ts).
import { refuse, Unavailable } from "../../analysis/refusal";
import { camelCase, freeName, isIdentifier } from "../../edit/names/words";
import { optionsAt } from "../../program/options";
import { addParameter } from "../../transforms/add-parameter/add-parameter";
import { holderOfName, hostOf, replacing } from "../../transforms/add-parameter/host";
import { nameOf } from "../../workspace/paths";
import { cycleFix } from "../cycle-fix";
import { usedExportsOf, threadingOf, valueMentions } from "./needs";
import { declarePort } from "./port";

export const invertDependency = cycleFix({
  id: "invert-dependency",
  title: "Invert dependency",
  summary:
    "The importing module declares an interface and takes it as a parameter, and its callers pass the real thing.",
  options: [{ name: "name", type: "identifier", description: "The interface's name." }],

  titleAt({ snapshot, source }, edge) {
    const mentions = valueMentions(edge, source, optionsAt(snapshot, source.fileName));
    const isUseful = edge.importer !== edge.target && mentions.length > 0;
    return isUseful ? `Invert dependency: take what is used of ${nameOf(edge.target)} as a parameter` : undefined;
  },

  plan(context, edge) {
    const { project, draft, source } = context;
    const needs = usedExportsOf(project, edge, source);
    const { hosts, callers } = threadingOf(context, edge, needs);
    const [user] = [...hosts.keys()].filter((host) => host.getSourceFile() === source).sort((a, b) => a.pos - b.pos);
    if (!user) throw new Unavailable(`No function or class here uses a value of ${nameOf(edge.target)}.`);
    const port = declarePort(context, edge, needs, user);

    for (const [host, calls] of hosts) {
      const file = draft.file(host);
      const reads = needs.flatMap((need) =>
        need.mentions
          .filter((each) => hostOf(each) === host)
          .map((each) => replacing(each, (value) => port.read(value, need))),
      );
      const leaving = reads.map(({ at }) => at);
      const isTaken = (next: string): boolean =>
        !isIdentifier(next) || holderOfName(project, host, next, leaving) !== undefined;
      const name = isTaken(port.parameterName) ? freeName(camelCase(port.type || "port"), isTaken) : port.parameterName;
      const type =
        file.source === source || !port.type
          ? port.type
          : file.imports.named(source.fileName, port.type, { isType: true });
      addParameter(draft, host, { name, type, rewrites: [...reads, ...calls] });
    }
    for (const { at, edits } of callers) {
      const file = draft.file(at);
      const real = port.real(({ symbol, name }) => {
        const local = file.imports.symbol(symbol, at);
        if (local !== undefined) return local;
        throw refuse(
          "shadowed",
          at,
          `This call has to pass \`${name}\`, which means something else here.`,
          "Rename the local that hides it.",
        );
      });
      for (const edit of edits(real)) file.edit(edit);
    }
  },
});
