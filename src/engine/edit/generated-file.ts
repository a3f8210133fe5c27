// A file of generated declarations, which an earlier run may have begun and its owner may have changed.
import { StructureKind, ts, type FunctionDeclarationStructure } from "ts-morph";
import { cached } from "../workspace/cached";
import type { FileDraft } from "./file-draft";
import { print, printAll, type Code } from "./writer";

/** In the order of the file. An entrance is what other files call, and a tool is the same in every such file. */
const sections = ["type", "entrance", "map", "function", "conversion", "tool"] as const;

export type Section = (typeof sections)[number];

const isFunction = (code: Code): code is FunctionDeclarationStructure =>
  typeof code !== "string" && code.kind === StructureKind.Function;

export class GeneratedFile {
  /** The functions that other files call. */
  readonly exported = new Set<string>();
  /** In the order asked for. */
  private readonly declarations: { readonly section: Section; code: Code }[] = [];
  private readonly names = new Map<unknown, string>();

  constructor(
    readonly file: FileDraft,
    /** What an earlier run wrote. */
    private readonly earlier: readonly ts.Statement[] = [],
  ) {}

  /** Takes the declaration's place in the file first, so that what writing it asks for comes after it. */
  add(section: Section, write: () => Code): void {
    const entry: GeneratedFile["declarations"][number] = { section, code: "" };
    this.declarations.push(entry);
    entry.code = write();
  }

  declarationOf(name: string): ts.Statement | undefined {
    const declares = (statement: ts.Statement): boolean =>
      ts.isVariableStatement(statement)
        ? statement.declarationList.declarations.some((next) => next.name.getText() === name)
        : (ts.isFunctionDeclaration(statement) ||
            ts.isInterfaceDeclaration(statement) ||
            ts.isTypeAliasDeclaration(statement)) &&
          statement.name?.text === name;
    return this.earlier.find(declares);
  }

  /** The one name that the file has for something. */
  name(key: unknown, wanted: string): string {
    return cached(this.names, key, () => this.file.claimName(wanted));
  }

  setName(key: unknown, name: string): void {
    this.names.set(key, name);
  }

  /** Declares a helper once for each `key`. One that an earlier run wrote is kept if `isSame` knows it. */
  helper(
    section: Section,
    key: string,
    wanted: string,
    write: (name: string) => Code,
    isSame?: (old: ts.Statement) => boolean,
  ): string {
    const known = this.names.get(key);
    if (known) return known;
    const old = [wanted, ...[2, 3, 4, 5].map((number) => wanted + number)].find((name) => {
      const declaration = this.declarationOf(name);
      return declaration && (isSame?.(declaration) ?? true);
    });
    const name = old ?? this.file.claimName(wanted);
    this.names.set(key, name);
    if (!old) this.add(section, () => write(name));
    return name;
  }

  codeIn(section: Section): Code[] {
    return this.declarations.filter((next) => next.section === section).map(({ code }) => code);
  }

  /** What other files see of the new code: its types, and the signatures of its entrances. */
  publicText(): string {
    const heads = this.codeIn("entrance")
      .filter(isFunction)
      .map((code) => ({ ...code, statements: [] }));
    return printAll([...this.codeIn("type"), ...heads]);
  }

  write(): void {
    const shown = (code: Code): string =>
      print(isFunction(code) && this.exported.has(code.name ?? "") ? { ...code, isExported: true } : code);
    const parts = sections.map((section) =>
      this.codeIn(section)
        .map(shown)
        .join(section === "map" ? "\n" : "\n\n"),
    );
    if (parts.some(Boolean)) this.file.append(parts.filter(Boolean).join("\n\n"));
    for (const name of this.exported) {
      const old = this.declarationOf(name);
      if (old) this.file.export(old);
    }
  }
}
