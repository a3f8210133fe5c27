import { usualRoleOf } from "../../ecosystem/role-words";
import { singularOf } from "./plurals";
import { capitalized, pascalCase, wordsOf } from "./words";

export interface NameClues {
  /** The provider's own name, or the name of the value where the provider has none. */
  readonly provider: string;
  /** The class or file that the interface serves. */
  readonly receiver: string;
  readonly methods: readonly string[];
  readonly properties: readonly string[];
}

/** The role that a method's first word gives its object. */
const VERBS_BY_ROLE = {
  Provider: "get has is count list all peek current",
  Finder: "find search lookup",
  Reader: "read",
  Loader: "load",
  Fetcher: "fetch",
  Writer: "write save set put add insert update upsert store append",
  Remover: "remove delete drop clear",
  Factory: "create make new",
  Builder: "build",
  Sender: "send post deliver",
  Publisher: "publish",
  Emitter: "emit",
  Dispatcher: "dispatch",
  Notifier: "notify",
  Source: "on once off subscribe unsubscribe listen",
  Logger: "log info warn debug trace",
  Recorder: "record track",
  Reporter: "report",
  Runner: "run execute exec",
  Scheduler: "schedule",
  Formatter: "format",
  Parser: "parse",
  Renderer: "render",
  Printer: "print",
  Validator: "validate",
  Checker: "check verify",
  Resolver: "resolve",
  Handler: "handle",
  Calculator: "calculate compute",
  Converter: "convert",
  Generator: "generate",
  Uploader: "upload",
  Downloader: "download",
  Charger: "charge",
  Closer: "close",
  Hasher: "hash",
  Signer: "sign",
};

const ROLES = new Map(
  Object.entries(VERBS_BY_ROLE).flatMap(([role, verbs]) => verbs.split(" ").map((verb) => [verb, role] as const)),
);
const READING = new Set(["Provider", "Finder", "Reader", "Loader", "Fetcher"]);
const WRITING = new Set(["Writer", "Remover", "Factory"]);
/** Endings that say what kind of thing a class is, and nothing of what it is about. */
const KINDS = new Set([
  "Service",
  "Client",
  "Repository",
  "Repo",
  "Manager",
  "Impl",
  "Api",
  "Store",
  "Controller",
  "Dao",
  "Model",
  "Collection",
]);
const QUALIFIERS = new Set([
  "By",
  "For",
  "From",
  "With",
  "To",
  "Of",
  "In",
  "At",
  "If",
  "Or",
  "Async",
  "Sync",
  "Listener",
]);
const SAYS_NOTHING = new Set([
  "Index",
  "Main",
  "Use",
  "Util",
  "Utils",
  "Helper",
  "Helpers",
  "Common",
  "Shared",
  "Types",
]);
/** What a receiver is to its framework or its subclasses, which says nothing of what it needs. */
const PARTS = new Set(["Component", "Directive", "Guard", "Interceptor", "Module", "Page", "Base", "Default"]);
/** Endings of a name that already says that it is data. */
const DATA = /^(Options|Config|Settings|Params|Props|Args|Dto|Info|Data|Contents|Response|Request|Result|Payload)$/;
const LONGEST_VIEW = 26;
const QUANTITIES = new Set(["All", "One", "Many", "First"]);

/** `Repository<UserEntity>` is a `UserRepository`, where the generic type's own name says only what kind it is. */
export function withSubject(generic: string, argument: string): string {
  return KINDS.has(generic) ? argument.replace(/(?<=.)(Entity|Schema|Document|Class)+$/, "") + generic : generic;
}

/** Names for an interface, best first: what it does for the receiver, or else whose view of the provider it is. */
export function interfaceNamesFor({ provider, receiver, methods, properties }: NameClues): string[] {
  const whole = capitalWords(provider.replace(/^I(?=[A-Z][a-z])|(?<=.)(Interface|Impl|Like|Instance|Static)$/g, ""));
  const viewOf = (words: readonly string[]): string | undefined => {
    const isTelling = (word: string): boolean => ![KINDS, PARTS, SAYS_NOTHING].some((vague) => vague.has(word));
    const owner = capitalWords(receiver).filter((word) => word.length > 1 && isTelling(word) && !words.includes(word));
    return owner.length > 0 ? [...owner, ...words].join("") : undefined;
  };
  const usual = usualRoleOf(provider, methods);
  const ending = whole.at(-1) ?? "";
  const view = viewOf(whole);
  const isShort = (name: string | undefined): boolean => name !== undefined && name.length <= LONGEST_VIEW;
  const byUse = usual
    ? [usual, viewOf(wordsOf(usual))]
    : DATA.test(ending)
      ? [[view, viewOf([ending])].find(isShort), `${whole.join("").replace(/(?<=.)Dto$/, "")}Fields`]
      : [nameByRole(whole, methods, properties)];
  const names = [...byUse, isShort(view) ? view : undefined, `${whole.join("")}Like`, view];
  return [...new Set(names.filter((name) => name !== undefined))].filter(
    (name) => name !== provider && /^\p{L}/u.test(name),
  );
}

function nameByRole(
  whole: readonly string[],
  methods: readonly string[],
  properties: readonly string[],
): string | undefined {
  const isOfKind = whole.length > 1 && KINDS.has(whole.at(-1) ?? "");
  const topics = new Set(methods.map(topicOf));
  const ownTopic = topics.size === 1 ? [...topics][0] : undefined;
  const topic = ownTopic || (isOfKind ? whole.slice(0, -1) : whole).join("");
  const role = methods.length > 0 ? roleOf(methods) : properties.length > 0 ? "Info" : undefined;
  // A `LampProvider` would provide lamps, rather than facts about one.
  if (role === "Provider" && (topics.size > 1 || !(ownTopic || isOfKind))) return `${topic}Reader`;
  if (role === "Provider" && methods.every((method) => /^(is|has)[A-Z]/.test(method))) return `${topic}Reader`;
  // What a store creates is a record, and not an object.
  if (role === "Factory" && /^(Repository|Repo|Store|Dao|Collection)$/.test(whole.at(-1) ?? ""))
    return `${topic}Creator`;
  return role && (topic.endsWith(role) ? topic : topic + role);
}

function roleOf(methods: readonly string[]): string | undefined {
  if (methods.every((method) => method.endsWith("Listener"))) return "Source";
  // A salt and a comparison are parts of hashing.
  if (methods.some((method) => /^hash(Sync)?$/.test(method))) return "Hasher";
  const roles = [...new Set(methods.map((method) => ROLES.get(capitalWords(method)[0]?.toLowerCase() ?? "") ?? ""))];
  if (roles.length === 1) return roles[0] || undefined;
  if (roles.every((role) => READING.has(role))) return "Reader";
  if (roles.every((role) => WRITING.has(role))) return "Writer";
  return roles.every((role) => READING.has(role) || WRITING.has(role)) ? "Store" : undefined;
}

/** What a method is about, or nothing: `User` for `getUser` and for `findUsersByName`. */
function topicOf(method: string): string {
  const [verb, ...rest] = capitalWords(method).filter((word) => !QUANTITIES.has(word));
  const end = rest.findIndex((word) => QUALIFIERS.has(word));
  return verb === "Is" || verb === "Has" ? "" : singularOf(rest.slice(0, end < 0 ? undefined : end).join(""));
}

function capitalWords(name: string): string[] {
  return wordsOf(pascalCase(name)).map(capitalized);
}
