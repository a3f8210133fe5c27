// A package's client, whose objects come back in several ways.
import type { Dice } from "../../seeded";
import type { Draft, Scene } from "../draft";

const sdk = `export class Message {
  #acks = 0;
  constructor(public body: string) {}
  get acks(): number {
    return this.#acks;
  }
  ack(): string {
    return this.body + ++this.#acks;
  }
}
export class Client {
  private listeners: ((message: Message) => void)[] = [];
  last: Message = new Message("none");
  constructor(public region: string) {}
  status(): string {
    return "up in " + this.region;
  }
  send(body: string, ...rest: number[]): Message {
    if (body === "") throw new RangeError("empty");
    this.last = new Message(body + rest.length);
    for (const listener of this.listeners) listener(this.last);
    return this.last;
  }
  async pull(): Promise<Message[]> {
    return [this.last];
  }
  isLast(message: Message): boolean {
    return message === this.last;
  }
  on(listener: (message: Message) => void): this {
    this.listeners.push(listener);
    return this;
  }
  off(listener: (message: Message) => void): void {
    this.listeners = this.listeners.filter((other) => other !== listener);
  }
}
export function limit(): number {
  return 5;
}`;

const uses = [
  `seen.push(client.send("a").ack());`,
  `seen.push(client.send(note("b"), note("c").length).body, note("d"));`,
  `for (const message of await client.pull()) seen.push(message.ack(), message.acks);`,
  `seen.push(client.isLast(client.send("e")));`,
  `seen.push(client.send("f") === client.last);`,
  `seen.push(JSON.stringify(client.send("g")));`,
  `seen.push(Object.keys({ ...client.last }));`,
  `const listener = (message: { body: string }) => void seen.push(message.body);
  client.on(listener).send("h");
  client.off(listener);
  client.send("i");`,
  `try {\n    client.send("");\n  } catch (error) {\n    seen.push(error instanceof RangeError);\n  }`,
  `client.region = "moon";\n  seen.push(client.status());`,
  `seen.push(client.region === "" && client.send(note("j")).ack());`,
  `seen.push(new Set([client.last, client.last]).size);`,
  `const { body } = client.send("k");\n  seen.push(body);`,
];

export function queue(draft: Draft, dice: Dice): Scene {
  draft.append("node_modules/queue/index.ts", sdk);
  const file = "src/relay.ts";
  const chosen = uses.filter(() => dice.chance(0.2));
  draft.module(
    file,
    `import { Client, limit } from "queue";

export async function relay(client: Client): Promise<unknown[]> {
  const seen: unknown[] = [client.status(), limit()];
  const note = (text: string): string => (seen.push("noted " + text), text);
${chosen.map((use) => `  ${use}\n`).join("")}  return seen;
}
export class Outbox {
  private readonly client = new Client("south");
  constructor(readonly owner: string) {}
  flush(): string {
    return this.client.send(this.owner).ack();
  }
}
export function drain(outbox: Outbox): string {
  return outbox.flush();
}`,
  );
  return {
    subjects: [
      { from: "queue", name: "Client", given: `"north"`, method: "status", user: { from: file, name: "relay" } },
      { from: file, name: "Outbox", given: `"ada"`, method: "flush", user: { from: file, name: "drain" } },
    ],
    collaborators: [{ from: "queue", name: "limit" }],
    sites: [
      ...["Client, limit", "Client): ", "limit }"].map((text) => ({ edit: "introduce-wrapper", file, text })),
      ...["client: Client", "client = new"].map((text) => ({ edit: "gateway", file, text })),
      { edit: "extract-interface", file, text: "client: Client" },
      { edit: "inject-dependency", file, text: `new Client("south")` },
    ],
  };
}
