// English nouns, as far as their endings tell.

export const singularOf = (noun: string): string =>
  noun
    .replace(/ies$/, "y")
    .replace(/(ss|x|ch|sh)es$/, "$1")
    .replace(/(?<![sui])s$/, "");

/** Differs from the noun even where that is a plural, for a name that has to stand beside it. */
export const forcedPluralOf = (noun: string): string =>
  noun.replace(/(?<![aeiou])y$/, "ie").replace(/(s|x|ch|sh)$/, "$1e") + "s";

export const pluralOf = (noun: string): string =>
  noun === "" || singularOf(noun) !== noun ? noun : forcedPluralOf(noun);
