import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";

export interface CodeServerOptions {
  readonly program: string;
  /** Holds its settings, extensions and logs, apart from the user's own. */
  readonly home: string;
  readonly vsix?: string;
  readonly settings?: Readonly<Record<string, unknown>>;
  readonly flags?: readonly string[];
}

export interface CodeServer {
  /** Such as `http://127.0.0.1:41234/`. */
  readonly url: string;
  readonly pid: number | undefined;
  /** The file that holds its password. */
  readonly config: string;
  /** The file of the user's settings. */
  readonly settings: string;
  stop(): Promise<void>;
}

/** Starts code-server on a free port of the loopback interface. */
export async function startCodeServer({
  program,
  home,
  vsix,
  settings,
  flags = [],
}: CodeServerOptions): Promise<CodeServer> {
  const config = path.join(home, "config.yaml");
  const data = path.join(home, "data");
  const folders = ["--user-data-dir", data, "--extensions-dir", path.join(home, "extensions"), "--config", config];
  // In an editor's terminal, this variable would hand the command to that editor.
  const { VSCODE_IPC_HOOK_CLI: _hook, ...inherited } = process.env;
  const env = {
    ...inherited,
    // Its launcher takes the first Node on the PATH, and needs the one that it was installed with.
    PATH: path.dirname(program) + path.delimiter + process.env.PATH,
    XDG_DATA_HOME: home,
    EXTENSIONS_GALLERY: "{}",
  };
  const settingsFile = path.join(data, "User/settings.json");
  fs.mkdirSync(path.dirname(settingsFile), { recursive: true });
  fs.writeFileSync(settingsFile, JSON.stringify(settings ?? {}));
  if (vsix) {
    const installing = spawnSync(program, [...folders, "--install-extension", vsix], { env, encoding: "utf8" });
    if (installing.status !== 0) throw new Error(`Cannot install ${vsix}:\n${installing.stdout}${installing.stderr}`);
  }

  const quiet = ["--bind-addr", "127.0.0.1:0", "--disable-telemetry", "--disable-update-check"];
  // A process group of its own lets all that it starts be stopped with it.
  const child = spawn(program, [...folders, ...quiet, ...flags], {
    env,
    detached: true,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const exited = once(child, "exit");
  const kill = (): void => {
    if (child.pid && child.exitCode === null && child.signalCode === null) process.kill(-child.pid, "SIGKILL");
  };
  process.once("exit", kill);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, () => process.exit());
  let output = "";
  const url = await new Promise<string>((resolve, reject) => {
    child.stderr.on("data", (chunk) => (output += chunk));
    child.stdout.on("data", (chunk) => {
      const address = /listening on (http:\S+)/.exec((output += chunk))?.[1];
      if (address) resolve(address);
    });
    exited.then(() => reject(new Error(`code-server ended before it listened:\n${output}`)), reject);
  });
  return {
    url,
    pid: child.pid,
    config,
    settings: settingsFile,
    async stop() {
      kill();
      await exited;
    },
  };
}
