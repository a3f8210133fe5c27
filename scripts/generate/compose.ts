// Composes the program and the edit that a seed stands for.
import { Dice, shuffled } from "../seeded";
import { Draft, main, used, type Format, type SceneWriter, type Site } from "./draft";
import { moduleHazards } from "./hazards/modules";
import { objectHazards } from "./hazards/objects";
import { testHazards } from "./hazards/tests";
import { barrel, hub, openFolder, pair, typed } from "./scenes/cycles";
import { parcels } from "./scenes/parcels";
import { queue } from "./scenes/queue";
import { shop } from "./scenes/shop";

interface Edit {
  readonly scenes: readonly SceneWriter[];
  /** Each is set for one edit in three. */
  readonly options?: Readonly<Record<string, readonly string[]>>;
}

const shape = ["declared", "used"];
const edits: Record<string, Edit> = {
  "extract-interface": {
    scenes: [shop, queue],
    options: { scope: ["file"], deep: ["true"], shape, file: ["src/ports.ts"] },
  },
  "introduce-wrapper": { scenes: [queue], options: { scope: ["file"], forward: ["true", "false"], shape } },
  gateway: { scenes: [queue], options: { name: ["Broker"], file: ["src/broker.ts"] } },
  "inject-dependency": { scenes: [shop, shop, shop, queue], options: { callers: ["update"], shape } },
  "convert-to-factory": { scenes: [shop, parcels], options: { style: ["static"] } },
  "convert-to-builder": { scenes: [shop, parcels], options: { order: ["staged"], nested: ["true"] } },
  "generate-fake": { scenes: [shop] },
  "generate-delegate": { scenes: [shop] },
  "replace-type-switch": { scenes: [parcels], options: { interface: ["Priced"] } },
  "introduce-facade": { scenes: [openFolder] },
  "use-type-import": { scenes: [typed] },
  "import-directly": { scenes: [barrel] },
  "move-declaration": { scenes: [pair], options: { to: ["src/shared.ts", "src/rates.ts"] } },
  "invert-dependency": { scenes: [pair], options: { name: ["Fees"] } },
  "register-at-startup": { scenes: [hub], options: { file: ["src/startup.ts"] } },
  "merge-modules": { scenes: [pair] },
  "defer-import": { scenes: [pair] },
  "make-testable": { scenes: [shop], options: { except: ["Date"] } },
  untangle: {
    scenes: [pair, typed, barrel, hub],
    options: { "invert-dependency": ["with"], "register-at-startup": ["with"], "merge-modules": ["with"] },
  },
};

/** Seeds take these in turn. */
export const editNames: readonly string[] = Object.keys(edits);
const allHazards = { ...testHazards, ...objectHazards, ...moduleHazards };
export const hazardNames: readonly string[] = Object.keys(allHazards);

export interface Program {
  readonly seed: number;
  readonly format: Format;
  /** Those that left a mark on it. */
  readonly hazards: readonly string[];
  /** Over the options of a fixture's default project. */
  readonly compilerOptions: Readonly<Record<string, unknown>>;
  readonly files: Readonly<Record<string, string>>;
  readonly entries: readonly string[];
  /** For `untangle`, the keys of its options are the further fixes. */
  readonly site: Site;
}

export function editOf(seed: number): string {
  return editNames[seed % editNames.length] ?? "";
}

function hazardsOf(seed: number): string[] {
  const count = new Dice(`${seed} count`).pick([0, 1, 2, 3, 3, 4, 5]);
  return shuffled(hazardNames, String(seed), (name) => name).slice(0, count);
}

/** Each part has dice of its own, so that leaving a hazard out changes nothing else. */
export function compose(seed: number, wanted: readonly string[] = hazardsOf(seed)): Program {
  const dice = new Dice(String(seed));
  const edit = editOf(seed);
  const { scenes = [], options: choices = {} } = edits[edit] ?? {};
  const write = dice.pick(scenes);
  const draft = new Draft(write === typed || dice.chance(0.5) ? "esm" : "commonjs");
  if (draft.format === "commonjs") Object.assign(draft.options, { module: "commonjs", moduleResolution: "bundler" });
  if (dice.chance(0.25)) draft.options.useDefineForClassFields = false;
  const scene = write(draft, dice);
  for (const subject of scene.subjects) draft.print(main, subject.name, used(draft, main, subject));

  const hazards = Object.entries(allHazards).flatMap(([name, add]) => {
    if (!wanted.includes(name)) return [];
    const before = JSON.stringify(draft.files());
    add(draft, scene, new Dice(`${seed} ${name}`));
    return JSON.stringify(draft.files()) === before ? [] : [name];
  });
  const site = dice.pick(scene.sites.filter((each) => each.edit === edit));
  const varied = Object.entries(choices).flatMap(([key, values]) =>
    dice.chance(1 / 3) ? [[key, dice.pick(values)]] : [],
  );
  const options = { ...Object.fromEntries(varied), ...site.options, ...(edit === "gateway" && { style: "gateway" }) };
  const manifest = { name: "sample", private: true, type: draft.format === "esm" ? "module" : "commonjs" };
  return {
    seed,
    format: draft.format,
    hazards,
    // Each file is compiled alone.
    compilerOptions: { isolatedModules: true, noUnusedLocals: false, ...draft.options },
    files: { "package.json": `${JSON.stringify(manifest)}\n`, ...draft.files() },
    entries: draft.entries,
    site: { ...site, edit: edit === "gateway" ? "introduce-wrapper" : edit, options },
  };
}

/** The program and its edit, as test/fixtures/README.md describes. */
export function asFixture({ files, compilerOptions, site }: Program, description: string): string {
  const { edit, file, text, options = {}, probe } = site;
  const settings = Object.entries(options).map(([key, value]) => ` ${key}=${value}`);
  const step =
    edit === "untangle"
      ? ["untangle:", ...Object.keys(options)].join(" ")
      : `apply: ${edit} ${file}@"${text}"${settings.join("")}`;
  const sections = Object.entries({ ...files, ...(probe && { "probe.ts": probe.after }) });
  const body = sections.map(([name, content]) => `--- ${name}\n${content}`).join("");
  return `${description}\n\n${step}\noptions: ${JSON.stringify(compilerOptions)}\n${body}`;
}
