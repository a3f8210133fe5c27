// Runs the bundled compiler on a small program, so that its code cache holds the parser, the binder and the checker.
import type * as Morph from "ts-morph";
import { loadBundle, saveCache } from "./code-cache";

const sample = `
/** {@link Shelf} holds books. @param name Its label. */
export interface Book<T = string> { readonly title: T; pages?: number; read(from: number, ...rest: T[]): Promise<void> }
export type Titles<T> = { [K in keyof T]?: T[K] extends string ? \`\${T[K]}!\` : never } | [first: 1, "two"] | (() => void);
export enum Size { Small, Large = 2 }
export abstract class Shelf<T extends Book> extends Array<T> implements Iterable<T> {
  static #count = 0;
  constructor(private readonly label: string, { size = Size.Small }: { size?: Size } = {}) { super(size); Shelf.#count++; }
  get name(): string { return \`\${this.label} \${this.length > 1 ? "books" : /b/.source}\`; }
  async find2(title: unknown): Promise<T | undefined> {
    for (const book of this) if (typeof title === "string" && book.title === title) return book;
    try { await this[0]?.read(1, ...this.map(({ title }) => title)); } catch (error) { throw new Error(error as string); }
    switch (title) { case 1: break; default: while (!title) return { ...this[0]!, pages: [1].length }; }
  }
}
`;

const [, , bundle = ""] = process.argv;
const { Project } = (loadBundle(bundle) as { loadMorph(): typeof Morph }).loadMorph();
const project = new Project({
  useInMemoryFileSystem: true,
  compilerOptions: { strict: true, lib: ["lib.es2018.d.ts"], skipLibCheck: true },
});
project.createSourceFile("shelf.ts", sample);
project.createSourceFile(
  "main.ts",
  `import { Size, type Book } from "./shelf";\nexport const book: Book = Size.Large;`,
);
project.getPreEmitDiagnostics();
saveCache(bundle);
