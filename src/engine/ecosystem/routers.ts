// The files that a framework loads by their path, and the directives by which it finds functions.
import { isJsonObject } from "../workspace/json";
import { childOf, folderOf, foldersUpFrom, isInside, isSourceFile, relativePath } from "../workspace/paths";
import type { Package, Snapshot } from "../workspace/snapshot";

interface Convention {
  /** From the package's folder, without the extension. */
  readonly path: RegExp;
  /** What the framework takes such a file for. */
  readonly role: string;
  /** The exports that it calls. */
  readonly calls: RegExp;
  /** An export of another name fails the build, or takes server code to the browser. */
  readonly isClosed?: true;
}

interface Router {
  readonly name: string;
  readonly packages: readonly string[];
  /** The file at the top of an application, without its extension. One package may hold several. */
  readonly config: string;
  readonly conventions: readonly Convention[];
}

const methods = "GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS";
const oneOf = (names: string): RegExp => new RegExp(`^(?:${names})$`);
const [any, byDefault] = [/./, oneOf("default")];
const inNextApp = (names: string): RegExp => oneOf(`(?:src/)?app/(?:[^_/][^/]*/)*(?:${names})`);
const nextPageCalls = oneOf("default|generate[A-Z]\\w+");

const next: Router = {
  name: "Next.js",
  packages: ["next"],
  config: "next.config",
  conventions: [
    { path: inNextApp("route"), role: "route handler", calls: oneOf(`${methods}|generate[A-Z]\\w+`), isClosed: true },
    { path: inNextApp("page|default"), role: "page", calls: nextPageCalls, isClosed: true },
    { path: inNextApp("layout"), role: "layout", calls: nextPageCalls, isClosed: true },
    {
      path: inNextApp("template|loading|(?:global-)?(?:error|not-found)|forbidden|unauthorized"),
      role: "page",
      calls: nextPageCalls,
    },
    {
      path: inNextApp("sitemap|robots|manifest|(?:(?:apple-)?icon|(?:opengraph|twitter)-image)\\d?"),
      role: "metadata route",
      calls: nextPageCalls,
    },
    { path: /^(?:src\/)?pages\/api\//, role: "route handler", calls: byDefault },
    { path: /^(?:src\/)?pages\//, role: "page", calls: oneOf("default|get(?:Static|ServerSide)\\w+|reportWebVitals") },
    { path: oneOf("(?:src/)?(?:middleware|proxy)"), role: "middleware", calls: oneOf("default|middleware|proxy") },
    { path: oneOf("(?:src/)?(?:instrumentation(?:-client)?|mdx-components)"), role: "hook", calls: any },
  ],
};

const svelteKit: Router = {
  name: "SvelteKit",
  packages: ["@sveltejs/kit"],
  config: "svelte.config",
  conventions: [
    { path: /\/\+server$/, role: "route handler", calls: oneOf(`${methods}|fallback|entries`), isClosed: true },
    {
      path: /\/\+(?:page|layout)(?:\.server)?$/,
      role: "route module",
      calls: oneOf("load|actions|entries"),
      isClosed: true,
    },
    { path: /^src\/.*\.remote$/, role: "file of remote functions", calls: any, isClosed: true },
    { path: /^src\/hooks(?:\.server|\.client)?$/, role: "hook", calls: oneOf("handle\\w*|init|reroute|transport") },
    { path: /^src\/params\/[^/.]+$/, role: "matcher", calls: oneOf("match") },
  ],
};

const nuxt: Router = {
  name: "Nuxt",
  packages: ["nuxt"],
  config: "nuxt.config",
  conventions: [
    { path: /^(?:src\/)?server\/(?:api|routes)\//, role: "route handler", calls: byDefault },
    { path: /^(?:src\/)?server\/tasks\//, role: "task", calls: byDefault },
    { path: /^(?:src\/)?(?:app\/|server\/)?middleware\/[^/]+$/, role: "middleware", calls: byDefault },
    { path: /^(?:src\/)?(?:app\/|server\/)?(?:plugins|modules)\/[^/]+(?:\/index)?$/, role: "plugin", calls: byDefault },
    { path: /^(?:src\/|app\/)?(?:pages|layouts)\//, role: "page", calls: byDefault },
  ],
};

const routeModule: Omit<Convention, "path"> = {
  role: "route module",
  calls: oneOf(
    "default|loader|action|middleware|client(?:Loader|Action|Middleware)|meta|links|headers|shouldRevalidate|" +
      "ErrorBoundary|HydrateFallback|Layout",
  ),
  isClosed: true,
};
const remixConventions: Convention[] = [
  { ...routeModule, path: /^app\/(?:root|routes\/[^/]+(?<!\.server|\.client)|routes\/[^/]+\/route)$/ },
  { path: /^app\/entry\.(?:server|client)$/, role: "hook", calls: any },
];
const remix: Router = {
  name: "Remix",
  packages: ["@remix-run/dev", "@remix-run/react"],
  config: "vite.config",
  conventions: remixConventions,
};
const reactRouter: Router = {
  name: "React Router",
  packages: ["@react-router/dev"],
  config: "react-router.config",
  conventions: remixConventions,
};

const astro: Router = {
  name: "Astro",
  packages: ["astro"],
  config: "astro.config",
  conventions: [
    {
      path: /^src\/pages(?:\/[^_/][^/]*)+$/,
      role: "route handler",
      calls: oneOf(`${methods}|ALL|getStaticPaths`),
    },
    { path: /^src\/middleware(?:\/index)?$/, role: "middleware", calls: oneOf("onRequest") },
    { path: /^src\/actions(?:\/index)?$/, role: "file of server actions", calls: oneOf("server") },
  ],
};

const routers = [next, svelteKit, nuxt, remix, reactRouter, astro];

export interface RoutedFile extends Omit<Convention, "path"> {
  readonly framework: string;
}

function dependsOn({ manifest }: Package, name: string): boolean {
  return [manifest.dependencies, manifest.devDependencies].some((list) => isJsonObject(list) && name in list);
}

/** React Router's routes lie anywhere under `app`, and `routes.ts` names them. */
function isListedRoute(snapshot: Snapshot, top: string, path: string): boolean {
  const list = ["ts", "js"].map((ending) => snapshot.read(childOf(top, `app/routes.${ending}`))).join("");
  const named = list.match(/[^"'`\s]+\.[jt]sx?(?=["'`])/g) ?? [];
  return named.some((each) => `app/${each.replace(/^\.\//, "")}` === path);
}

function applicationOf(snapshot: Snapshot, owner: Package, { config }: Router, file: string): string {
  const hasConfig = (folder: string): boolean =>
    isInside(owner.folder, folder) &&
    ["ts", "js", "mjs"].some((ending) => snapshot.exists(childOf(folder, `${config}.${ending}`)));
  return foldersUpFrom(folderOf(file)).find(hasConfig) ?? owner.folder;
}

/** What a framework takes a file for, by its path. The file need not exist yet. */
export function routedFileAt(snapshot: Snapshot, file: string): RoutedFile | undefined {
  const owner = isSourceFile(file) ? snapshot.packageOf(file) : undefined;
  if (!owner) return undefined;
  for (const router of routers.filter(({ packages }) => packages.some((name) => dependsOn(owner, name)))) {
    const top = applicationOf(snapshot, owner, router, file);
    const path = relativePath(top, file);
    // With routes at the top, Next.js ignores those folders under `src`.
    const hasRoutesAtTop = (): boolean => ["app", "pages"].some((name) => snapshot.isDirectory(childOf(top, name)));
    if (router === next && /^src\/(?:app|pages)\//.test(path) && hasRoutesAtTop()) continue;
    if (/\.(?:d|test|spec)\.\w+$/.test(path)) return undefined;
    const stem = path.replace(/\.\w+$/, "");
    const isListed = router === reactRouter && isListedRoute(snapshot, top, path);
    const convention = router.conventions.find((each) => each.path.test(stem)) ?? (isListed ? routeModule : undefined);
    if (convention) return { ...convention, framework: router.name };
  }
  return undefined;
}

/** A directive under which the framework calls a function, with arguments that it serialises. */
export const isCallingDirective = (text: string): boolean => /^use (?:server|cache)\b/.test(text);

/** A directive that makes what a file exports stand for something else in its importers. */
export const isBoundaryDirective = (text: string): boolean => text === "use client" || isCallingDirective(text);

/** Whether a text is worth parsing for such directives. */
export const mayHaveBoundary = (text: string): boolean => /["']use (?:client|server|cache)/.test(text);
