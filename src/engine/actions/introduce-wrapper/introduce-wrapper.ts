// Writes one adapter for a package's class, interface, function or namespace, and moves the project onto it.
import { spanOf } from "../../analysis/syntax";
import { shapeOption } from "../../edit/shapes/shapes";
import type { Action } from "../action";
import { planGateway } from "./gateway/gateway";
import { gatewayForms } from "./gateway/offer";
import { meritOf } from "./merit";
import { planWrapper } from "./plan";
import { importUseAt } from "./target";

export const introduceWrapper: Action = {
  id: "introduce-wrapper",
  title: "Introduce Wrapper",
  kind: "refactor.rewrite.wrapper",
  summary: "Writes an adapter for a class, interface or function that is imported from a package.",
  options: [
    { name: "name", type: "identifier", description: "The root interface's name; by default the package's own" },
    { name: "file", type: "path", description: "The adapter's path; by default <package>-adapter.ts" },
    {
      name: "scope",
      type: "choice",
      choices: ["project", "file"],
      default: "project",
      description: "The code that moves onto the adapter",
    },
    {
      name: "forward",
      type: "boolean",
      description:
        "Forward everything or refuse, or write the interfaces alone; by default, forward where that is safe",
    },
    shapeOption,
    {
      name: "style",
      type: "choice",
      choices: ["mirror", "gateway"],
      default: "mirror",
      description: "Mirror the package's types, or move one file's calls behind an interface of the project's own",
    },
  ],

  offer(site) {
    const found = importUseAt(site);
    if (!found) return gatewayForms(site);
    const title = `Introduce wrapper for '${found.use.getText()}' from ${found.specifier}`;
    const span = spanOf(found.use);
    return [
      { title, span },
      { title: `${title}, with interfaces only`, span, options: { forward: "false" } },
      ...gatewayForms(site),
    ];
  },

  merit: (site, { options }) => (options?.style === "gateway" ? "useful" : meritOf(site)),

  plan(context) {
    // A client that is no import of a package has no other form.
    const isGateway = context.options.style === "gateway" || !importUseAt(context);
    return isGateway ? planGateway(context) : planWrapper(context);
  },
};
