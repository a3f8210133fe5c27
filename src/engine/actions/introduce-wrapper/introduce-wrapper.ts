// Writes one adapter for a package's class, interface, function or namespace, and moves the project onto it.
//
// The hazards of a wrapper that mirrors the package:
// - Code may tell a wrapper from the real object: by `instanceof`, by a spread, or where we cannot follow it. Such a
//   type keeps its real objects under the new interface (survey/escapes, survey/fallback).
// - A conversion may not be faithful, as the copy of a map is not. The real objects are kept there too.
// - A promise derived from the package's may reject with no handler. It is derived only where it is awaited at once.
// - Code may compare objects, or remove a listener. So each real object has one wrapper, and each listener one stand-in.
// - A package needs its own objects back. They are unwrapped in the adapter, or where they are passed (survey/crossings).
// - A package may count its arguments. One that was left out stays out.
// - A property may change. The wrapper reads it anew each time.
// - A member may be used with no name, as by `for … of`, or under another type. It is forwarded too (survey/widening).
// - An adapter that exists may have been edited, and may have fakes. Its members stay, and its fakes gain the new ones.
import { spanOf } from "../../analysis/syntax";
import { importUseAt } from "../../edit/imports/package-at-cursor";
import { shapeOption } from "../../edit/shapes/shapes";
import type { Action } from "../action";
import { planGateway } from "./gateway/gateway";
import { gatewayForms } from "./gateway/offer";
import { meritOf } from "./merit";
import { planWrapper } from "./plan";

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
