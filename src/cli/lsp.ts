import { createRequire } from "node:module";
import { InputError } from "../engine";
import type { Command } from "./command";

export const command: Command = {
  operands: [],
  flags: {
    stdio: { description: "Talk to the editor over standard input and output" },
    clientProcessId: { description: "Exit when this process does", value: "PID" },
  },
  async run(args) {
    if (!args.has("stdio")) throw new InputError("Missing --stdio, the transport: seamwright lsp --stdio");
    // The server is a bundle of its own, so that no other command pays for loading it. It ends the process itself.
    createRequire(import.meta.url)("./server.cjs");
    return new Promise(() => {});
  },
};
