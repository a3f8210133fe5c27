// The one process of TypeScript 7 that a thread keeps. It ends with the thread, when its pipe closes.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { API } from "typescript-native/sync";

/** The native compiler cannot give an answer, so the bundled one has to. */
export class NativeUnavailable extends Error {
  override readonly name = "NativeUnavailable";
}

const require = createRequire(import.meta.url);

function findBinary(): string | undefined {
  const name = `@typescript/typescript-${process.platform}-${process.arch}`;
  const binary = path.join(name, "lib", process.platform === "win32" ? "tsc.exe" : "tsc");
  const isRunnable = (file: string): boolean => {
    try {
      fs.accessSync(file, fs.constants.X_OK);
      return true;
    } catch {
      return false;
    }
  };
  return require.resolve
    .paths(name)
    ?.map((folder) => path.join(folder, binary))
    .find(isRunnable);
}

let running: API | undefined;

/** Starts the process unless it runs, and does not wait for it. Undefined where there is no binary. */
export function startNative(): API | undefined {
  if (process.env.SEAMWRIGHT_NO_NATIVE) return undefined;
  const binary = running ? undefined : findBinary();
  if (!binary) return running;
  // The API loads Node's modules through this, which the Node of VS Code 1.91 lacks.
  process.getBuiltinModule ??= require;
  // Its working folder stays outside the project, which Windows could not delete otherwise.
  running = new API({ tsserverPath: binary, cwd: path.dirname(binary), useCaseSensitiveFileNames: true });
  return running;
}

export function stopNative(): void {
  const api = running;
  running = undefined;
  try {
    api?.close();
  } catch {
    // A process that has died cannot be told to let go of its programs.
  }
}
