import { version } from "../../package.json";
import { ConfigFault, InputError, unknownName } from "../engine";
import { parseArguments } from "./arguments";
import { exit, type CommandEntry, type ExitCode } from "./command";
import { commandHelp, overview } from "./help";
import { clearProgress, paintMessage, print, shownFault, tell } from "./terminal";

const isHelpFlag = (arg: string): boolean => arg === "--help" || arg === "-h";

async function run(commands: readonly CommandEntry[], args: string[]): Promise<ExitCode> {
  const [name = "help", ...rest] = args;
  if (name === "--version" || name === "-v") {
    print(version);
    return exit.ok;
  }
  if (name === "help" || isHelpFlag(name)) {
    const topic = rest.filter((arg) => !isHelpFlag(arg));
    if (topic.length > 0) return run(commands, [...topic, "--help"]);
    print(overview(commands));
    return exit.ok;
  }
  const entry = commands.find((candidate) => candidate.name === name);
  if (!entry) {
    if (name.startsWith("-")) throw unknownName("flag", name, ["--help", "--version"]);
    const known = commands.map((candidate) => candidate.name);
    throw unknownName("command", name, known);
  }
  const { command } = await entry.load();
  if (!rest.some(isHelpFlag)) return command.run(parseArguments(command, rest));
  const operands = rest.filter((arg) => !arg.startsWith("-"));
  print(await commandHelp(entry, command, operands));
  return exit.ok;
}

function report(error: unknown): ExitCode {
  if (error instanceof InputError) {
    tell(`${paintMessage("red", "error:")} ${error instanceof ConfigFault ? shownFault(error) : error.message}`);
    return exit.badInput;
  }
  tell(`Seamwright ${version} hit a bug of its own. Please report it with this trace:`);
  tell(error instanceof Error ? (error.stack ?? error.message) : String(error));
  return exit.bug;
}

/** Runs the one of these commands that the process was asked for. */
export function start(commands: readonly CommandEntry[]): void {
  for (const stream of [process.stdout, process.stderr]) {
    // A reader such as `head` may stop early. Any other failure means that output was lost.
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code === "EPIPE") return;
      if (stream === process.stdout) report(new InputError(`Cannot write the output: ${error.message}`));
      process.exit(exit.badInput);
    });
  }

  void run(commands, process.argv.slice(2))
    .catch(report)
    .then((code) => {
      clearProgress();
      process.exitCode = code;
    });
}
