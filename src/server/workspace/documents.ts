import fs from "node:fs";
import type { TextDocumentContentChangeEvent, TextDocumentItem } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { InputError, isInside, holdsCode, mayBeTemplate } from "../../engine";
import { fileOf } from "./uris";

const byteOrderMark = "\ufeff";

export class OpenDocument {
  /** An editor keeps showing a file that was deleted. It counts again once the user types in it. */
  isDeleted = false;

  constructor(
    readonly file: string,
    readonly content: TextDocument,
  ) {}

  /** The byte order mark, where the editor counts it as text. */
  get prefix(): string {
    return this.content.getText().startsWith(byteOrderMark) ? byteOrderMark : "";
  }

  get text(): string {
    return this.content.getText().slice(this.prefix.length);
  }
}

/** The source files and templates that are open in the editor. */
export class Documents {
  private readonly byUri = new Map<string, OpenDocument>();

  get all(): OpenDocument[] {
    return [...this.byUri.values()];
  }

  /** Where a file is open under two names, the one that was typed in last. */
  find(file: string): OpenDocument | undefined {
    return this.all.findLast((document) => document.file === file);
  }

  texts(): Map<string, string> {
    return new Map(this.all.filter(({ isDeleted }) => !isDeleted).map(({ file, text }) => [file, text]));
  }

  open({ uri, languageId, version, text }: TextDocumentItem): void {
    const file = fileOf(uri);
    if (!file || !(holdsCode(file) || mayBeTemplate(file))) return;
    if (typeof text !== "string") throw new InputError("The editor opened it with no text.");
    this.byUri.set(uri, new OpenDocument(file, TextDocument.create(uri, languageId, version, text)));
  }

  change(uri: string, changes: TextDocumentContentChangeEvent[], version: number): void {
    const document = this.byUri.get(uri);
    if (!document) return;
    TextDocument.update(document.content, changes, version);
    document.isDeleted = false;
    this.byUri.delete(uri);
    this.byUri.set(uri, document);
  }

  close(uri: string): void {
    this.byUri.delete(uri);
  }

  noteDiskChanges(paths: readonly string[]): void {
    for (const document of this.byUri.values()) {
      if (paths.some((path) => isInside(path, document.file))) document.isDeleted = !fs.existsSync(document.file);
    }
  }
}
