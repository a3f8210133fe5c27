#!/usr/bin/env node
// dist/cli.cjs. It only starts the commands, since V8 can cache the code of a script that another one loads.
import { fileURLToPath } from "node:url";
import { loadBundle } from "./code-cache";

loadBundle(fileURLToPath(new URL("commands.cjs", import.meta.url)));
