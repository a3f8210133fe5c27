// Writes the universal .vsix into the root, and that of this machine. Platforms as arguments, or `all`, write theirs too.
import { ownPlatform, platforms } from "./package/native";
import { packageVsix } from "./package/vsix";

const known = Object.keys(platforms);
const wanted = process.argv.slice(2).flatMap((name) => (name === "all" ? known : name));
const unknown = wanted.find((name) => !known.includes(name));
if (unknown) {
  console.error(`Unknown platform "${unknown}". Use all, or some of: ${known.join(", ")}.`);
  process.exit(2);
}
for (const platform of new Set([undefined, ownPlatform, ...wanted])) await packageVsix(platform);
