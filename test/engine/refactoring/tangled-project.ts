// Generates projects whose files import each other at random, and print as they load.
import fc from "fast-check";

const kinds = ["function", "arrow", "constant", "class", "counter", "table", "type-user"] as const;
const routes = ["direct", "direct", "direct", "barrel", "namespace"] as const;

const declaration = fc.record({
  kind: fc.constantFrom(...kinds),
  file: fc.nat(5),
  uses: fc.array(fc.nat(20), { maxLength: 2 }),
});

export const blueprint = fc.record({
  files: fc.array(fc.record({ prints: fc.boolean(), route: fc.constantFrom(...routes) }), {
    minLength: 2,
    maxLength: 5,
  }),
  declarations: fc.array(declaration, { minLength: 8, maxLength: 14 }),
  entry: fc.array(fc.nat(5), { minLength: 1, maxLength: 3 }),
  format: fc.constantFrom("esm", "verbatim", "commonjs"),
  /** Two functions in the first two files call each other. All else uses only what is declared before it. */
  hasKnot: fc.boolean(),
});

export type Blueprint = typeof blueprint extends fc.Arbitrary<infer T> ? T : never;

/** An expression that gives a number. */
function valueOf(kind: string, name: string) {
  const reads = { constant: name, class: `new ${name}().size()`, table: `${name}.size`, counter: name };
  return reads[kind] ?? `${name}()`;
}

function textOf(kind: string, name: string, values: string[], classes: string[]) {
  const sum = ["1", ...values].join(" + ");
  const [base] = classes;
  return {
    function: `export function ${name}(): number {\n  return ${sum};\n}`,
    arrow: `export const ${name} = (): number => ${sum};`,
    constant: `export const ${name}: number = ${sum};`,
    class: `export class ${name}${base ? ` extends ${base}` : ""} {\n  size(): number {\n    return ${sum};\n  }\n}`,
    counter: `export let ${name} = 0;\nexport const bump_${name} = (): number => (${name} += ${sum});\nbump_${name}();`,
    table: `export const ${name} = new Set<number>();\n${name}.add(${name}.size);`,
    "type-user": `export const ${name} = (given?: ${base ?? "{ size(): number }"}): number => given?.size() ?? 2;`,
  }[kind];
}

export function sourcesOf({ files, declarations, entry, format, hasKnot }: Blueprint) {
  const all = declarations.map((one, index) => ({ ...one, name: `d${index}`, file: one.file % files.length }));
  const sources: Record<string, string> = {};
  files.forEach(({ prints, route }, file) => {
    const imports = new Map<string, Set<string>>();
    const mention = (other: (typeof all)[number]) => {
      if (other.file === file) return other.name;
      const from = route === "barrel" ? "index" : `m${other.file}`;
      imports.set(from, (imports.get(from) ?? new Set()).add(other.name));
      return route === "namespace" ? `${from}.${other.name}` : other.name;
    };
    const texts = all.flatMap(({ kind, name, uses, file: home }, index) => {
      if (home !== file) return [];
      const used = index === 0 || kind === "table" ? [] : uses.map((use) => all[use % index]);
      const classes = used.filter((other) => other.kind === "class").map(mention);
      const values = kind === "type-user" ? [] : used.map((other) => valueOf(other.kind, mention(other)));
      return textOf(kind, name, values, classes);
    });
    if (hasKnot && file < 2) {
      const other = { ...all[0], name: `knot${1 - file}`, file: 1 - file };
      texts.push(`export const knot${file} = (n: number): number => (n > 0 ? ${mention(other)}(n - 1) : ${file});`);
    }
    if (prints) texts.splice(file % (texts.length + 1), 0, `console.log("m${file}");`);
    const lines = [...imports].map(([from, names]) =>
      route === "namespace"
        ? `import * as ${from} from "./${from}.js";`
        : `import { ${[...names].join(", ")} } from "./${from}.js";`,
    );
    sources[`src/m${file}.ts`] = `${[lines.join("\n"), ...texts, "export {};"].filter(Boolean).join("\n\n")}\n`;
  });
  if (files.some(({ route }) => route === "barrel"))
    sources["src/index.ts"] = files.map((_, file) => `export * from "./m${file}.js";\n`).join("");
  const loaded = [...new Set(entry.map((file) => file % files.length))];
  const printed = all
    .filter(({ file }) => loaded.includes(file))
    .map(({ kind, name, file }) => valueOf(kind, `m${file}.${name}`));
  sources["src/main.ts"] =
    loaded.map((file) => `import * as m${file} from "./m${file}.js";\n`).join("") +
    `\nconsole.log(${[...loaded.map((file) => `Object.keys(m${file}).sort()`), ...printed].join(", ")});\n`;
  if (format === "commonjs") sources["package.json"] = "{}";
  return { sources, options: { lib: ["es2015"], verbatimModuleSyntax: format === "verbatim" } };
}
