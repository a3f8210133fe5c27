// English nouns, as far as their endings tell.

export const singular = (noun: string): string =>
  noun
    .replace(/ies$/, "y")
    .replace(/(ss|x|ch|sh)es$/, "$1")
    .replace(/(?<![su])s$/, "");

export const plural = (noun: string): string =>
  noun === "" || singular(noun) !== noun
    ? noun
    : noun.replace(/(?<![aeiou])y$/, "ie").replace(/(s|x|ch|sh)$/, "$1e") + "s";
