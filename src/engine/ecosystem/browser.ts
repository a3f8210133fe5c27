/** The globals of browsers that Node has too, so that a page that is rendered on a server can read them. */
const alsoOnServers = /^(?:console|fetch|crypto|performance|URL\w*|(?:set|clear)(?:Timeout|Interval)|structuredClone)$/;

/** Whether a global, declared in this file of the compiler's library, may exist only in a browser. */
export function isBrowserOnly(name: string, declaredIn: string): boolean {
  return /(?:\/lib\.dom|\/@types\/web\/index)\.d\.ts$/.test(declaredIn) && !alsoOnServers.test(name);
}

/** Whether bundlers put a value in the place of this very text. A browser's `process.env` does not have it. */
export const isInlinedByBundlers = (path: string): boolean =>
  /^process\.env\.(?:NEXT_PUBLIC|EXPO_PUBLIC|REACT_APP|VUE_APP|GATSBY)_\w+$/.test(path);

/** Whether reading this path throws in a browser that denies the page its storage. */
export const throwsIfBlocked = (path: string): boolean =>
  /\b(?:(?:local|session)Storage|indexedDB|caches)\b/.test(path);
