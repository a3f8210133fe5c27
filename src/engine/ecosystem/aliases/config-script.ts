// A config that is written in JavaScript, read as data and never run. What is not literal reads as undefined.
import path from "node:path";
import { folderOf, resolvePath } from "../../workspace/paths";
import { tokensIn, unescaped, type Token } from "../../workspace/tokens";

export type ConfigValue =
  string | number | boolean | RegExp | undefined | readonly ConfigValue[] | ReadonlyMap<string, ConfigValue>;

interface Group {
  readonly kind: "group";
  /** The opening bracket. */
  readonly text: string;
  readonly parts: Part[];
}

type Part = Token | Group;
type Parts = readonly Part[];
/** The arguments of the config's own helper functions. */
type Bindings = ReadonlyMap<string, ConfigValue>;

/** Constants can refer to each other in a loop. */
const mostSteps = 20_000;
const mostDepth = 40;
const startsStatement = /^(?:;|const|let|var|function|export|import|module|return|if|for)$/;

const isString = (value: ConfigValue): value is string => typeof value === "string";
const partsOf = (part: Part | undefined, bracket: string): Parts | undefined =>
  part?.kind === "group" && part.text === bracket ? part.parts : undefined;

function split(parts: Parts, mark: string): Parts[] {
  const pieces: Part[][] = [[]];
  for (const part of parts) {
    if (part.text === mark) pieces.push([]);
    else pieces.at(-1)?.push(part);
  }
  return pieces.filter((piece) => piece.length > 0);
}

/** The top level, and then what each pair of brackets holds. */
function groupsIn(text: string): [Group, ...Group[]] {
  const top: Group = { kind: "group", text: "", parts: [] };
  const [all, open]: [[Group, ...Group[]], Group[]] = [[top], []];
  for (const token of tokensIn(text)) {
    const { parts } = open.at(-1) ?? top;
    if (/^[([{]$/.test(token.text)) {
      const group: Group = { kind: "group", text: token.text, parts: [] };
      for (const list of [parts, all, open]) list.push(group);
    } else if (/^[)\]}]$/.test(token.text)) open.pop();
    else parts.push(token);
  }
  return all;
}

function upToNextStatement(parts: Parts, start: number): Parts {
  const end = parts.findIndex(
    ({ text }, index) => index > start && startsStatement.test(text) && parts[index + 1]?.text !== ".",
  );
  const rest = parts.slice(start, end < 0 ? undefined : end);
  // Without semicolons, a word that follows a complete value starts the next statement.
  const next = rest.findIndex(
    ({ kind }, index) =>
      kind === "word" && index > 0 && /^(?:group|string|template)$/.test(rest[index - 1]?.kind ?? ""),
  );
  return next < 0 ? rest : rest.slice(0, next);
}

export function patternOf(source: string, flags = ""): RegExp | undefined {
  try {
    return new RegExp(source, flags.replace(/[gy]/g, ""));
  } catch {
    return undefined;
  }
}

export class ConfigScript {
  /** An object that was read has a `...` of something that is not literal. */
  hasUnreadSpread = false;
  readonly #groups: readonly Group[];
  /** What follows the `=` of each variable. A function is kept in the form of an arrow function. */
  readonly #constants = new Map<string, Parts>();
  /** The module that each default import comes from. */
  readonly #imports = new Map<string, string>();
  #steps = 0;
  #depth = 0;

  /** `home` is the folder that the tool runs in. `load` gives what another config exports. */
  constructor(
    private readonly file: string,
    text: string,
    private readonly home: string,
    private readonly load: (specifier: string) => ConfigValue = () => undefined,
  ) {
    this.#groups = groupsIn(text);
    for (const { parts } of this.#groups) parts.forEach((_, index) => this.#declare(parts, index));
  }

  /** The value of each property of this name, however deep it lies. */
  valuesOf(key: string): ConfigValue[] {
    const objects = this.#groups.filter(({ text }) => text === "{");
    const properties = objects.flatMap(({ parts }) => split(parts, ","));
    return properties
      .filter(([name, colon]) => name?.text.replace(/["']/g, "") === key && (!colon || colon.text === ":"))
      .map((property) => this.#valueOf(property.length > 1 ? property.slice(2) : property, new Map()));
  }

  /** The value of `export default` or `module.exports`. */
  exported(): ConfigValue {
    const parts = this.#groups[0]?.parts ?? [];
    const at = parts.findIndex(
      ({ text }, index) =>
        (text === "default" && parts[index - 1]?.text === "export") ||
        (text === "=" && parts[index - 1]?.text === "exports"),
    );
    return at < 0 ? undefined : this.#valueOf(upToNextStatement(parts, at + 1), new Map());
  }

  #declare(parts: Parts, index: number): void {
    const [keyword, name, parameters] = parts.slice(index, index + 3);
    if (!keyword || name?.kind !== "word" || !parameters || this.#constants.has(name.text)) return;
    if (keyword.text === "function") {
      const body = parts.slice(index).find(({ text }) => text === "{");
      if (body) this.#constants.set(name.text, [parameters, { kind: "mark", text: "=>", start: 0 }, body]);
    } else if (keyword.text === "import" && parameters.text === "from") {
      this.#imports.set(name.text, parts[index + 3]?.text.slice(1, -1) ?? "");
    } else if (keyword.text === "const") {
      const equals = parts.findIndex(({ text }, at) => at > index && text === "=");
      if (equals > 0) this.#constants.set(name.text, upToNextStatement(parts, equals + 1));
    }
  }

  #valueOf(written: Parts, bindings: Bindings): ConfigValue {
    if (this.#steps++ > mostSteps || this.#depth > mostDepth) return undefined;
    const cast = written.findIndex(({ text }) => text === "as" || text === "satisfies");
    this.#depth++;
    const terms = split(cast < 0 ? written : written.slice(0, cast), "+").map((term) => this.#term(term, bindings));
    this.#depth--;
    return terms.length <= 1 ? terms[0] : terms.every(isString) ? terms.join("") : undefined;
  }

  #term(parts: Parts, bindings: Bindings): ConfigValue {
    const [first] = parts;
    if (first && parts.length === 1) return this.#single(first, bindings);
    const written = parts.map(({ text }) => text).join("");
    if (written === "import.meta.dirname") return folderOf(this.file);
    if (/^import\.meta\.(?:url|filename)$/.test(written)) return this.file;
    // A URL is kept as its path.
    if (/\(\.(?:pathname|href)$/.test(written)) return this.#term(parts.slice(0, -2), bindings);
    const given = partsOf(parts.at(-1), "(");
    if (given && written === "defineConfig(") return this.#valueOf(split(given, ",")[0] ?? [], bindings);
    if (!given || !/^(?:require\(\.)?[\w$.]+\($/.test(written)) return undefined;
    const values = split(given, ",").flatMap((argument) =>
      argument[0]?.text === "..." ? this.#valueOf(argument.slice(1), bindings) : [this.#valueOf(argument, bindings)],
    );
    return values.every(isString) ? this.#call(written.slice(0, -1), values) : undefined;
  }

  #single(part: Part, bindings: Bindings): ConfigValue {
    const { text } = part;
    if (part.kind === "group") return this.#group(part, bindings);
    if (part.kind === "string") return unescaped(text.slice(1, -1));
    if (part.kind === "pattern") return patternOf(text.slice(1, text.lastIndexOf("/")), text.replace(/.*\//, ""));
    if (part.kind === "template") {
      const pieces = text
        .slice(1, -1)
        .split(/\$\{([^}]*)\}/)
        .map((piece, index) => (index % 2 ? this.#valueOf(groupsIn(piece)[0].parts, bindings) : unescaped(piece)));
      return pieces.every(isString) ? pieces.join("") : undefined;
    }
    if (bindings.has(text)) return bindings.get(text);
    if (text === "true" || text === "false") return text === "true";
    if (/^(?:\d|Infinity$)/.test(text)) return Number(text);
    const imported = this.#imports.get(text);
    if (imported) return this.load(imported);
    if (text === "__dirname") return folderOf(this.file);
    return text === "__filename" ? this.file : this.#valueOf(this.#constants.get(text) ?? [], new Map());
  }

  #group({ text, parts }: Group, bindings: Bindings): ConfigValue {
    const valueOf = (written: Parts): ConfigValue => this.#valueOf(written, bindings);
    if (text === "(") return valueOf(parts);
    const items = split(parts, ",");
    if (text === "[")
      return items.flatMap((item) => (item[0]?.text === "..." ? valueOf(item.slice(1)) : [valueOf(item)]));
    return new Map(
      items.flatMap(([name, ...rest]): [string, ConfigValue][] => {
        if (!name) return [];
        const spread = name.text === "..." ? valueOf(rest) : undefined;
        if (spread instanceof Map) return [...spread];
        this.hasUnreadSpread ||= name.text === "...";
        const key = name.kind === "word" ? name.text : valueOf(partsOf(name, "[") ?? [name]);
        return isString(key) ? [[key, valueOf(rest.length > 0 ? rest.slice(1) : [name])]] : [];
      }),
    );
  }

  #call(callee: string, values: readonly string[]): ConfigValue {
    const own = this.#constants.get(callee) ?? [];
    if (own.some(({ text }) => text === "=>")) return this.#callOwn(own, values);
    const [first = "", second] = values;
    const name = callee.replace(/^(?:require\(|path|url|node[A-Z]\w+)\.(?:posix\.)?/, "");
    if (name === "resolve") return values.reduce(resolvePath, this.home);
    if (name === "require.resolve") return /^[./]/.test(first) ? resolvePath(folderOf(this.file), first) : undefined;
    if (name === "require") return this.load(first);
    if (name === "join") return path.posix.join(...values);
    if (name === "dirname") return path.posix.dirname(first);
    if (name === "fileURLToPath" || name === "normalizePath") return first;
    if (name === "process.cwd") return this.home;
    if (name === "newRegExp") return patternOf(first, second);
    if (name !== "newURL" || second === undefined) return undefined;
    const closingSlash = /(?:^|\/)\.{0,2}$/.test(first) ? "/" : "";
    return resolvePath(folderOf(second), first) + closingSlash;
  }

  /** A helper of one expression, such as `const at = (folder) => path.resolve(__dirname, folder)`. */
  #callOwn(helper: Parts, values: readonly string[]): ConfigValue {
    const parameters = split(partsOf(helper[0], "(") ?? helper.slice(0, 1), ",");
    const bindings = new Map(
      parameters.map(([first, second], index): [string, ConfigValue] =>
        first?.text === "..." ? [second?.text ?? "", values.slice(index)] : [first?.text ?? "", values[index]],
      ),
    );
    const body = helper.slice(helper.findIndex(({ text }) => text === "=>") + 1);
    const block = partsOf(body[0], "{");
    if (block && block[0]?.text !== "return") return undefined;
    return this.#valueOf(block ? upToNextStatement(block, 1) : body, bindings);
  }
}
