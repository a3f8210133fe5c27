/** Svelte and Astro strip types without a look at what is used, whatever a config says. */
export const keepsEveryImport = (file: string): boolean => file.endsWith(".svelte") || file.endsWith(".astro");
