// The frameworks that components are written in. Code is built on these, and no test puts a fake in their place.

const frameworks = /^(react|react-dom|react-native|preact|solid-js|vue|svelte|@angular\/core)(\/|$)/;

export function isViewFramework(specifier: string): boolean {
  return frameworks.test(specifier);
}

/** React and its linters know a hook by its name, so it has to be called by that name. */
export function isHookName(name: string): boolean {
  return /^use\p{Lu}/u.test(name);
}

/** Whether a function or a route's key takes `() => import("./page")`, and reads only the component in that module. */
export function loadsComponent(name: string): boolean {
  return /^(?:lazy|dynamic|loadable|defineAsyncComponent|component|loadComponent)$/.test(name);
}
