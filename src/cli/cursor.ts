import path from "node:path";
import { InputError, loadRefactoring, workspaceRootOf, type Snapshot } from "../engine";
import { openWorkspace } from "./open-workspace";

export interface Cursor {
  readonly snapshot: Snapshot;
  readonly file: string;
  readonly offset: number;
}

/** Opens the workspace around `FILE:LINE:COL` or `FILE#NAME`. */
export async function cursorAt(position: string): Promise<Cursor> {
  const [, numbered, lineText, columnText] = /^(.+):(\d+):(\d+)$/s.exec(position) ?? [];
  // A folder's name may hold a `#`, and so does that of a private member.
  const [, named, declarations] = /^(.+?\.\w+)#([^/\\]*)$/s.exec(position) ?? [];
  const name = numbered ?? named;
  if (name === undefined) throw new InputError(`"${position}" is not a place. Write it as FILE:LINE:COL or FILE#NAME.`);
  const snapshot = openWorkspace(workspaceRootOf(name, process.cwd()), { absentBases: true });
  const file = snapshot.realPath(path.resolve(name));
  const text = snapshot.exists(file) ? snapshot.read(file) : undefined;
  if (text === undefined) throw new InputError(`There is no file ${name}.`);
  if (numbered === undefined) {
    const { offsetOfName } = await loadRefactoring();
    return { snapshot, file, offset: offsetOfName(snapshot, file, declarations ?? "") };
  }
  const [line, column] = [Number(lineText), Number(columnText)];
  const lines = [...text.matchAll(/(.*)(?:\r\n|[\n\r\u2028\u2029]|$)/g)];
  const found = lines[line - 1];
  const isPastEnd = found?.index === text.length && line > 1 && !/[\n\r]$/.test(text);
  if (!found || isPastEnd)
    throw new InputError(`${name} has no line ${line}: its lines run from 1 to ${lines.length - 1}.`);
  const width = found[1]?.length ?? 0;
  if (column < 1 || column > width + 1) {
    throw new InputError(`Line ${line} of ${name} has no column ${column}: its columns run from 1 to ${width + 1}.`);
  }
  return { snapshot, file, offset: found.index + column - 1 };
}
