// A formatter's config as plain data, in whichever language it is written. None is run.
import JSON5 from "json5";
import { parse as parseToml } from "smol-toml";
import { parse as parseYaml } from "yaml";
import { ConfigFault } from "../../workspace/config-fault";
import { isJsonObject, parseJsonObject, type JsonObject } from "../../workspace/json";
import { exportTargets, splitPackageSpecifier } from "../../workspace/packages";
import { childOf, folderOf, isAbsolute, isRelative, isSourceFile, resolvePath } from "../../workspace/paths";
import { installedAt, siblingNamed } from "../../workspace/siblings";
import type { Snapshot } from "../../workspace/snapshot";
import { ConfigScript, type ConfigValue } from "../aliases/config-script";

const endings = ["", ".js", ".json", ".cjs", ".mjs", "/index.js", "/index.json"];

function plain(value: ConfigValue): unknown {
  if (value instanceof Map) return Object.fromEntries([...value].map(([key, part]) => [key, plain(part)]));
  return Array.isArray(value) ? value.map(plain) : value;
}

function scripted(value: unknown): ConfigValue {
  if (isJsonObject(value)) return new Map(Object.entries(value).map(([key, part]) => [key, scripted(part)]));
  if (Array.isArray(value)) return value.map(scripted);
  return typeof value === "string" || typeof value === "number" || typeof value === "boolean" ? value : undefined;
}

export const objectAt = (value: unknown, key: string): JsonObject =>
  isJsonObject(value) && isJsonObject(value[key]) ? value[key] : {};

export const oneOrMany = (value: unknown): unknown[] => [value ?? []].flat();
export const stringsIn = (value: unknown): string[] => oneOrMany(value).filter((item) => typeof item === "string");

/** Reads one config with those that it builds on. */
export class ConfigFiles {
  /** A sentence for each file that does not parse. */
  readonly faults: string[] = [];
  /** Some of it is broken, not installed, or not literal. */
  isPartial = false;
  private readonly open = new Set<string>();

  constructor(private readonly snapshot: Snapshot) {}

  read(file: string): unknown {
    if (this.open.has(file)) return this.unknown();
    this.open.add(file);
    try {
      return this.parsed(file, this.snapshot.read(file) ?? "");
    } catch (error) {
      // Each parser throws errors of its own.
      const cause = (error instanceof ConfigFault ? error.problem : String(error)).replace(/:?\n[^]*/, "");
      this.faults.push(`${this.snapshot.shown(file)} cannot be read (${cause.replace(/\.$/, "")}).`);
      return this.unknown();
    } finally {
      this.open.delete(file);
    }
  }

  /** The config that another one names by its path or its package. */
  readNamed(specifier: string, from: string): unknown {
    const file = this.pathsOf(specifier, folderOf(from))
      .flatMap((stem) => endings.map((ending) => stem + ending))
      .find((candidate) => this.snapshot.exists(candidate));
    return file ? this.read(file) : this.unknown();
  }

  private pathsOf(specifier: string, folder: string): string[] {
    if (isRelative(specifier) || isAbsolute(specifier)) return [resolvePath(folder, specifier)];
    const { snapshot } = this;
    const { name, subpath } = splitPackageSpecifier(specifier);
    const home = installedAt(snapshot, folder, name) ?? siblingNamed(snapshot, folder, name)?.folder;
    if (!home) return [resolvePath(folder, specifier)];
    const manifest = this.read(childOf(home, "package.json"));
    const { exports, main } = isJsonObject(manifest) ? manifest : {};
    const exported = exportTargets(exports, subpath, ["node", "import", "require"]);
    return [...exported, ...(subpath === "." ? stringsIn(main) : []), subpath].map((path) => resolvePath(home, path));
  }

  private parsed(file: string, text: string): unknown {
    if (file.endsWith(".toml")) return parseToml(text);
    if (file.endsWith(".json5")) return JSON5.parse(text);
    if (/\.jsonc?$/.test(file))
      return text.trimStart().startsWith('"') ? JSON.parse(text) : parseJsonObject(file, text);
    if (!isSourceFile(file)) return parseYaml(text, { logLevel: "error" });
    const load = (specifier: string): ConfigValue => scripted(this.readNamed(specifier, file));
    const script = new ConfigScript(file, text, folderOf(file), load);
    const value = plain(script.exported());
    this.isPartial ||= script.hasUnreadSpread;
    return value ?? this.unknown();
  }

  private unknown(): undefined {
    this.isPartial = true;
    return undefined;
  }
}
