// Published code bases for the benchmarks and the sweep. They are fetched from npm into .cache/, and never committed.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { root } from "./paths";

interface Corpus {
  /** A package that ships its source. */
  readonly spec: string;
  /** Where in the package that is, if not in `src`. */
  readonly folder?: string;
  readonly dependencies?: readonly string[];
  /** Files of `src` that are not part of what it compiles. */
  readonly omit?: RegExp;
  /** Set over `commonOptions`. */
  readonly options?: Readonly<Record<string, unknown>>;
}

const commonOptions = {
  target: "es2022",
  module: "esnext",
  moduleResolution: "bundler",
  lib: ["esnext", "dom"],
  types: ["node"],
  strict: true,
  skipLibCheck: true,
};

const react = ["react@18.3.1", "react-dom@18.3.1", "@types/react@18.3.12", "@types/react-dom@18.3.1"];

const typesOf = (specs: string): string[] => specs.split(" ").map((spec) => `@types/${spec}`);

export const corpora = {
  rxjs: { spec: "rxjs@7.8.2", omit: /Rx\.global\.js$/, options: { module: "commonjs" } },
  mongodb: {
    spec: "mongodb@6.10.0",
    dependencies: ["bson@6.9.0", "mongodb-connection-string-url@3.0.1", "@mongodb-js/saslprep@1.1.9"],
    options: { module: "commonjs", target: "es2021", lib: ["esnext"], useUnknownInCatchVariables: false },
  },
  effect: {
    spec: "effect@3.22.6",
    dependencies: ["fast-check@3.23.2", "@standard-schema/spec@1.0.0"],
    options: { lib: ["es2022", "dom"], exactOptionalPropertyTypes: true },
  },
  "query-core": { spec: "@tanstack/query-core@5.108.9", omit: /__tests__/ },
  "table-core": { spec: "@tanstack/table-core@8.21.3" },
  mobx: {
    spec: "mobx@6.16.1",
    options: { module: "commonjs", noImplicitAny: false, noImplicitThis: false, useUnknownInCatchVariables: false },
  },
  "prosemirror-model": { spec: "prosemirror-model@1.24.1", dependencies: ["orderedmap@2.1.1"], omit: /README/ },
  "react-arborist": {
    spec: "react-arborist@3.4.0",
    dependencies: [...react, "@types/react-window@1.8.8", "@types/use-sync-external-store@0.0.6"],
    omit: /\.test\./,
    options: { jsx: "react-jsx" },
  },
  "react-hot-toast": { spec: "react-hot-toast@2.5.1", dependencies: react, options: { jsx: "react-jsx" } },
  commander: { spec: "commander@12.1.0", folder: "lib", options: { allowJs: true, noEmit: true, module: "preserve" } },
  axios: { spec: "axios@1.7.9", folder: "lib", options: { allowJs: true, noEmit: true } },
  "apollo-server": {
    spec: "@apollo/server@4.11.3",
    dependencies: [
      "graphql@16.10.0",
      ...typesOf("async-retry@1.4.9 cors@2.8.17 negotiator@0.6.3 uuid@9.0.8 whatwg-mimetype@3.0.2"),
    ],
    options: { module: "commonjs", lib: ["esnext"] },
  },
  hardhat: {
    spec: "hardhat@2.22.17",
    dependencies: typesOf(
      "fs-extra@5.1.0 debug@4.1.12 lodash@4.17.13 semver@6.2.7 uuid@8.3.4 ws@7.4.7 mocha@10.0.10 resolve@1.20.6",
    ),
    options: { module: "commonjs", target: "es2020", lib: ["esnext"], useUnknownInCatchVariables: false },
  },
} satisfies Record<string, Corpus>;

export type CorpusName = keyof typeof corpora;

export const cache: string = path.join(root, ".cache");

export function writeJson(file: string, value: unknown): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, `${JSON.stringify(value, undefined, 2)}\n`);
}

/** A folder of the cache that `fill` makes once for each `recipe`. One that was left half made is made anew. */
export function cachedFolder(name: string, recipe: unknown, fill: (folder: string) => void): string {
  const folder = path.join(cache, name);
  const stamp = `${folder}.done`;
  if (fs.existsSync(folder) && fs.existsSync(stamp) && fs.readFileSync(stamp, "utf8") === JSON.stringify(recipe))
    return folder;
  fs.rmSync(stamp, { force: true });
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  fill(folder);
  fs.writeFileSync(stamp, JSON.stringify(recipe));
  return folder;
}

/** Installs packages into a folder of the cache, without running their scripts. Returns its `node_modules`. */
export function installed(name: string, specs: readonly string[]): string {
  const home = cachedFolder(path.join("packages", name), specs, (folder) => {
    console.error(`Fetching ${specs.join(" ")}`);
    writeJson(path.join(folder, "package.json"), { private: true });
    const flags = ["--ignore-scripts", "--no-audit", "--no-fund", "--legacy-peer-deps", "--loglevel=error"];
    execFileSync("npm", ["install", ...flags, ...specs], {
      cwd: folder,
      stdio: ["ignore", "ignore", "inherit"],
      shell: process.platform === "win32",
    });
  });
  return path.join(home, "node_modules");
}

/** Lays a code base out in `folder` as a project of its own: `src`, a tsconfig, a manifest, and its dependencies. */
export function layOut(name: CorpusName, folder: string, packageName = `${name}-source`): void {
  const { spec, folder: shipped = "src", dependencies = [], omit, options }: Corpus = corpora[name];
  const modules = installed(name, [spec, "@types/node@20.19.9", ...dependencies]);
  const source = path.join(modules, spec.slice(0, spec.lastIndexOf("@")), shipped);
  const isWanted = (file: string): boolean => !file.endsWith(".json") && !omit?.test(path.relative(source, file));
  fs.cpSync(source, path.join(folder, "src"), { recursive: true, filter: isWanted });
  fs.symlinkSync(modules, path.join(folder, "node_modules"), "junction");
  writeJson(path.join(folder, "package.json"), { name: packageName, version: spec.split("@").at(-1), private: true });
  writeJson(path.join(folder, "tsconfig.json"), {
    compilerOptions: { ...commonOptions, ...options },
    include: ["src"],
  });
}

/** The folder of a code base, laid out on first use. It is shared, so use `layOut` for a copy to write to. */
export function corpus(name: CorpusName): string {
  return cachedFolder(path.join("corpora", name), corpora[name], (folder) => layOut(name, folder));
}

/** A monorepo whose `packages/copy-1`, `packages/copy-2`, … are copies of a code base. */
export function copiesOf(name: CorpusName, count: number): string {
  return cachedFolder(path.join("corpora", `${name}-x${count}`), corpora[name], (folder) => {
    writeJson(path.join(folder, "package.json"), { name: "copies", private: true, workspaces: ["packages/*"] });
    for (let copy = 1; copy <= count; copy++)
      layOut(name, path.join(folder, "packages", `copy-${copy}`), `copy-${copy}`);
  });
}
