// Puts this machine's native packages beside the bundles, for an npm package that will have no dependencies.
import path from "node:path";
import { dist } from "../paths";
import { copyNativePackages, ownPlatform } from "./native";

if (ownPlatform) copyNativePackages(ownPlatform, path.join(dist, "node_modules"));
