import { paint } from "./terminal";

const pageWidth = 100;

function wrapped(text: string, width: number): string[] {
  return text.match(new RegExp(`\\S.{0,${width - 1}}(?=\\s|$)|\\S+`, "g")) ?? [];
}

/** A heading over names and their meanings, in two columns. */
export function section(heading: string, rows: readonly (readonly [name: string, meaning: string])[]): string {
  const width = Math.max(...rows.map(([name]) => name.length));
  const indent = " ".repeat(width + 4);
  const lines = rows.map(([name, meaning]) => {
    const text = wrapped(meaning, Math.max(40, pageWidth - indent.length)).join(`\n${indent}`);
    return `  ${paint("cyan", name.padEnd(width))}  ${text}`;
  });
  return [paint("bold", `${heading}:`), ...lines].join("\n");
}
