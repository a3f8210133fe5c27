import { InputError } from "../input-error";
import type { Snapshot } from "../snapshot";
import { Journal } from "./journal";

function recover(snapshot: Snapshot, journal: Journal): string {
  const folder = snapshot.shown(journal.folder);
  const listed = (files: readonly string[]): string => files.map((file) => snapshot.shown(file)).join(", ");
  if (journal.isDone) {
    journal.discard();
    return `An earlier command was stopped after it had written its whole edit. The edit stays, and ${folder} is removed.`;
  }
  const { writer } = journal;
  if (writer) {
    throw new InputError(
      `Process ${writer} is writing an edit. Run this again once it has ended, or delete ${folder}/pid if it is not Seamwright.`,
    );
  }
  const changed = journal.changedSince();
  if (changed.length > 0) {
    throw new InputError(
      `An earlier command was stopped while it wrote an edit. That cannot be rolled back, since ${listed(changed)} changed afterwards. ${folder} has each file from before the edit in old/, and from after it in new/. Take what you need, and delete that folder.`,
    );
  }
  const restored = journal.rollBack();
  const what = restored.length > 0 ? `These files are as before it: ${listed(restored)}.` : "No file holds any of it.";
  return `An earlier command was stopped while it wrote an edit, which is now rolled back. ${what}`;
}

/** Clears up after each edit that was stopped half-way, and says what it did. If it says anything, `snapshot` is stale. */
export function recoverEdits(snapshot: Snapshot): string[] {
  return snapshot.journals.map((folder) => {
    try {
      return recover(snapshot, new Journal(folder));
    } catch (error) {
      if (!(error instanceof Error && "syscall" in error)) throw error;
      throw new InputError(`Cannot roll back the stopped edit in ${snapshot.shown(folder)}: ${error.message}.`);
    }
  });
}

/** For a front end that may not write unasked: a sentence on each edit that was stopped half-way. */
export function stoppedEdits(snapshot: Snapshot): string[] {
  return snapshot.journals
    .map((folder) => new Journal(folder))
    .filter(({ isDone, writer }) => !isDone && !writer)
    .map(
      ({ folder }) =>
        `A command was stopped while it wrote an edit, and left ${snapshot.shown(folder)}. Run \`seamwright cycles\` to roll the edit back.`,
    );
}
