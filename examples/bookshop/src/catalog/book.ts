export interface Book {
  readonly isbn: string;
  readonly title: string;
  readonly cents: number;
  readonly grams: number;
}

export const books: readonly Book[] = [
  { isbn: "0-01", title: "Moby-Dick", cents: 1250, grams: 640 },
  { isbn: "0-02", title: "Middlemarch", cents: 1100, grams: 720 },
  { isbn: "0-03", title: "Persuasion", cents: 790, grams: 210 },
];
