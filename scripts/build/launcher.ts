#!/usr/bin/env node
// dist/cli.cjs. It only starts the commands, since V8 can cache the code of a script that another one loads.
import { fileURLToPath } from "node:url";
import { loadBundle } from "./code-cache";

const bundle = process.argv[2] === "cycles" ? "cycles.cjs" : "commands.cjs";
loadBundle(fileURLToPath(new URL(bundle, import.meta.url)));
