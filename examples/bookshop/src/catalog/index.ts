export * from "./book.js";
export * from "./search.js";
