import path from "node:path";
import type { ConfigFault, Monitor, Place } from "../engine";

const styles = {
  bold: [1, 22],
  dim: [2, 22],
  red: [31, 39],
  green: [32, 39],
  yellow: [33, 39],
  cyan: [36, 39],
} as const;

/** Styles text where its stream shows colour, and returns it as it is elsewhere. */
export type Paint = (style: keyof typeof styles, text: string) => string;

function painter(stream: NodeJS.WriteStream): Paint {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isColoured = !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== "0" : stream.isTTY && TERM !== "dumb");
  return (style, text) => (isColoured ? `\x1b[${styles[style][0]}m${text}\x1b[${styles[style][1]}m` : text);
}

/** For text that goes to `print`. */
export const paint: Paint = painter(process.stdout);
/** For text that goes to `tell`. */
export const paintMessage: Paint = painter(process.stderr);

const clearLine = "\r\x1b[K";
let showsProgress = false;

export function clearProgress(): void {
  if (showsProgress) process.stderr.write(clearLine);
  showsProgress = false;
}

const canRedraw = (): boolean => process.stderr.isTTY && process.env.TERM !== "dumb";

/** Shows the engine's progress on one line of a terminal, which the next output replaces. */
export const progress: Monitor = {
  onProgress(message) {
    if (!canRedraw()) return;
    process.stderr.write(clearLine + paintMessage("dim", message.slice(0, (process.stderr.columns || 80) - 1)));
    showsProgress = true;
  },
};

const logEveryMs = 10_000;

/** For work that can take minutes. Where there is no terminal, as in a log, it writes a line now and then. */
export function longProgress(): Monitor {
  if (canRedraw()) return progress;
  let last = Date.now();
  return {
    onProgress(message) {
      if (Date.now() - last < logEveryMs) return;
      last = Date.now();
      tell(message);
    },
  };
}

/** Writes a result, and a line end, to standard output. */
export function print(text: string): void {
  clearProgress();
  process.stdout.write(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, undefined, 2));
}

/** Writes a note or an error, and a line end, to standard error. */
export function tell(text: string): void {
  clearProgress();
  process.stderr.write(`${text}\n`);
}

export function warn(text: string): void {
  tell(`${paintMessage("yellow", "warning:")} ${text}`);
}

export function note(text: string): void {
  tell(`${paintMessage("yellow", "note:")} ${text}`);
}

/** A path as the user sees it: relative to the current folder, with `/`. */
export function shownPath(file: string): string {
  return path.relative(process.cwd(), file).replaceAll(path.sep, "/") || ".";
}

export function shownPlace(place: Place): string {
  return `${shownPath(place.file)}:${place.line}:${place.column}`;
}

export function shownFault(fault: ConfigFault): string {
  return fault.describedAs(shownPath(fault.file));
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}
