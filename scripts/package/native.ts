import fs from "node:fs";
import path from "node:path";
import { buildSync } from "esbuild";
import { dependencies, optionalDependencies } from "../../package.json";
import { nodeBundle, withImportMeta } from "../build/options";
import { root } from "../paths";
import { npm } from "../run";

/** VS Code's name for each platform, and the suffix of the npm package that holds its binary. */
export const platforms: Readonly<Record<string, string>> = {
  "win32-x64": "win32-x64-msvc",
  "win32-arm64": "win32-arm64-msvc",
  "linux-x64": "linux-x64-gnu",
  "linux-arm64": "linux-arm64-gnu",
  "linux-armhf": "linux-arm-gnueabihf",
  "alpine-x64": "linux-x64-musl",
  "alpine-arm64": "linux-arm64-musl",
  "darwin-x64": "darwin-x64",
  "darwin-arm64": "darwin-arm64",
};

/** This machine's platform, where it has a package of its own. */
export const ownPlatform: string | undefined = [`${process.platform}-${process.arch}`].find(
  (name) => name in platforms,
);

/** The folder of a binary's package: the installed one on its own platform, else one fetched into the cache. */
function bindingFolder(name: string, version: string): string {
  const installed = path.join(root, "node_modules", name);
  if (fs.existsSync(installed)) return installed;
  const prefix = path.join(root, ".cache/bindings", `${name.replace("/", "+")}@${version}`);
  const fetched = path.join(prefix, "node_modules", name);
  if (!fs.existsSync(fetched)) {
    fs.mkdirSync(prefix, { recursive: true });
    // `--force` admits a package that is meant for another platform.
    npm(
      [
        "install",
        `${name}@${version}`,
        "--prefix",
        ".",
        "--force",
        "--no-save",
        "--ignore-scripts",
        "--no-audit",
        "--loglevel=error",
      ],
      prefix,
    );
  }
  return fetched;
}

/**
 * Copies the packages that the bundles load at run time, with their binaries for one platform. They become CommonJS,
 * since the Node of VS Code 1.91 cannot `require` an ES module.
 */
export function copyNativePackages(platform: string, modules: string): void {
  const options = { recursive: true, dereference: true, filter: (file: string) => !file.endsWith(".md") };
  for (const [name, version] of Object.entries(dependencies)) {
    const outfile = path.join(modules, name, "index.js");
    buildSync({ ...nodeBundle, ...withImportMeta, entryPoints: [name], outfile, external: [`@${name}/*`] });
    fs.writeFileSync(path.join(modules, name, "package.json"), JSON.stringify({ name, version, type: "commonjs" }));
    const binding = `@${name}/binding-${platforms[platform]}`;
    fs.cpSync(bindingFolder(binding, version), path.join(modules, binding), options);
  }
  // The compiler is linked statically, so Alpine takes that of Linux.
  const compiler = `@typescript/typescript-${platform.replace("alpine", "linux").replace("armhf", "arm")}`;
  const version = optionalDependencies[compiler as keyof typeof optionalDependencies];
  fs.cpSync(bindingFolder(compiler, version), path.join(modules, compiler), options);
}
