export const pair = {
  "a.ts": `import { b } from "./b";\nexport function a() {\n  return b;\n}\n`,
  "b.ts": `import { a } from "./a";\nexport function b() {\n  return a;\n}\n`,
};

export const crashing = {
  "base.ts": `import { Sub } from "./sub";\nexport class Base {}\nexport const make = () => new Sub();\n`,
  "sub.ts": `import { Base } from "./base";\nexport class Sub extends Base {}\n`,
};

export const service = {
  "users.ts": `export class UserService {
  private names: string[] = [];
  getName(id: number): string { return this.names[id]; }
  add(name: string): void { this.names.push(name); }
  merge(other: UserService): void { this.names = this.names.concat(other.names); }
}
`,
  "greet.ts": `import { UserService } from "./users";

export function greet(users: UserService, id: number) {
  return users.getName(id);
}
`,
};

export const extract = "Extract receiver-side interface";
