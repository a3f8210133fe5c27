import { usualRoleOf } from "../../ecosystem/role-words";
import { singularOf } from "./plurals";
import { capitalized, pascalCase, wordsOf } from "./words";

export interface NameClues {
  /** The provider's own name, or the name of the value where the provider has none. */
  readonly provider: string;
  /** What the receiver calls the value. */
  readonly value?: string;
  /** The class, file or function that the interface serves, the most telling first. */
  readonly receivers: readonly string[];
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
  Initializer: "init initialize",
  Connector: "connect disconnect",
  Launcher: "launch spawn",
  Importer: "import",
  Exporter: "export",
  Translator: "translate",
  Processor: "process",
  Transformer: "transform",
  Serializer: "serialize deserialize",
  Encoder: "encode",
  Decoder: "decode",
  Cipher: "encrypt decrypt",
  Authenticator: "authenticate",
  Cleaner: "clean cleanup",
  Refresher: "refresh",
  Scanner: "scan",
  Watcher: "watch unwatch",
};

const ROLES = new Map(
  Object.entries(VERBS_BY_ROLE).flatMap(([role, verbs]) => verbs.split(" ").map((verb) => [verb, role] as const)),
);
const READING = new Set(["Provider", "Finder", "Reader", "Loader", "Fetcher"]);
const WRITING = new Set(["Writer", "Remover", "Factory"]);
/** Endings of a name that says what its object does, so that a role after it would be one too many. */
const DOERS = new Set([
  ...Object.keys(VERBS_BY_ROLE),
  ..."Store Updater Tracker Adapter Router Mailer Monitor Listener Observer Executor Mapper Gateway".split(" "),
]);
/** What any object's methods can be about. */
const VAGUE_TOPICS = /^(Item|Value|Key|Entry|Data|Object|Property|Global|Instance|Api)?$/;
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
  "And",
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
  "Lib",
  "Src",
]);
/** What a receiver is to its framework or its subclasses, which says nothing of what it needs. */
const PARTS = new Set(["Component", "Directive", "Guard", "Interceptor", "Module", "Page", "Base", "Default"]);
/** Endings of a name that already says that it is data. */
const DATA =
  /^(Options|Config|Settings|Params|Props|Args|Dto|Info|Data|Contents|Response|Request|Result|Payload|Constants)$/;
const LONGEST_VIEW = 30;
const QUANTITIES = new Set(["All", "One", "Many", "First"]);

/** What a function is about: `Screenshot` for `takeScreenshot`, and nothing for `take`. */
export function subjectOfFunction(functionName: string): string {
  const words = capitalWords(functionName);
  const rest = /^\p{Ll}/u.test(functionName) ? words.slice(1) : words;
  const end = rest.findIndex((word) => QUALIFIERS.has(word));
  return rest.slice(0, end > 0 ? end : undefined).join("");
}

/** `Repository<UserEntity>` is a `UserRepository`, where the generic type's own name says only what kind it is. */
export function withSubject(generic: string, argument: string): string {
  return KINDS.has(generic) ? argument.replace(/(?<=.)(Entity|Schema|Document|Class)+$/, "") + generic : generic;
}

/** `CheckoutGateway` for the part of a `Gateway` that a `CheckoutService` uses. A long owner loses its first words. */
function viewsOf(receivers: readonly string[], words: readonly string[]): string[] {
  const isRepeated = (word: string): boolean => words.some((each) => each.startsWith(singularOf(word)));
  const isTelling = (word: string): boolean =>
    word.length > 1 && ![KINDS, PARTS, SAYS_NOTHING].some((vague) => vague.has(word)) && !isRepeated(word);
  return receivers.flatMap((receiver) => {
    const owner = capitalWords(receiver).filter(isTelling);
    const views = owner.map((_, index) => [...owner.slice(index), ...words].join(""));
    return views.find((view) => view.length <= LONGEST_VIEW) ?? [];
  });
}

/** Names for an interface, best first: what it does for the receiver, or else whose view of the provider it is. */
export function interfaceNamesFor({ provider, value = "", receivers, methods, properties }: NameClues): string[] {
  // The 2 of `EventEmitter2` is a version, unlike the 3 of `S3`.
  const whole = capitalWords(
    provider.replace(/^I(?=[A-Z][a-z])|(?<=.)(Interface|Impl|Like|Instance|Static)$|(?<=[a-z]{3})\d$/g, ""),
  );
  const ending = whole.at(-1) ?? "";
  const own = capitalWords(value);
  const isSameThing = own.length > 0 && whole.join("").endsWith(own.join(""));
  // The `git` of a `SimpleGit` is the project's word for it.
  const subject = isSameThing && !KINDS.has(own[0] ?? "") ? own : whole;
  const isOwnRole = DOERS.has(own.at(-1) ?? "") && (own.length > 1 || !isSameThing);
  const usual = usualRoleOf(provider, methods);
  const byUse = usual
    ? [usual, ...viewsOf(receivers, wordsOf(usual))]
    : DATA.test(ending)
      ? [
          ...viewsOf(receivers, whole.length > 2 ? [ending] : whole),
          ...viewsOf(receivers, [ending]),
          `${whole.join("").replace(/(?<=.)Dto$/, "")}Fields`,
        ]
      : [
          nameByRole(whole, methods, properties),
          isOwnRole && own.join("") !== whole.join("") ? own.join("") : undefined,
        ];
  const bare = whole.length > 2 && KINDS.has(ending) ? whole.slice(0, -1) : undefined;
  const names = [
    ...byUse,
    ...viewsOf(receivers, subject),
    ...(bare ? viewsOf(receivers, bare) : []),
    `${whole.join("")}Like`,
  ];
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
  const subject = isOfKind ? whole.slice(0, -1) : whole;
  const topics = new Set(methods.map(topicOf));
  const [ownTopic] = topics.size === 1 ? [...topics].filter((each) => !VAGUE_TOPICS.test(each)) : [];
  // A `TranslatorService` is a `Translator`, and a `MenuBuilderWriter` is nothing.
  if (!ownTopic && DOERS.has(subject.at(-1) ?? "")) return subject.join("");
  const topic = ownTopic ?? subject.join("");
  const role = methods.length > 0 ? roleOf(methods) : properties.length > 0 ? "Info" : undefined;
  // Whatever can be listened to is a source, which says nothing unless it says of what.
  if (role === "Source" && !ownTopic && !isOfKind) return undefined;
  // A `LampProvider` would provide lamps, rather than facts about one.
  if (role === "Provider" && (topics.size > 1 || !(ownTopic || isOfKind))) return `${topic}Reader`;
  if (role === "Provider" && methods.every((method) => /^(is|has)[A-Z]/.test(method))) return `${topic}Reader`;
  // What a store creates is a record, and not an object.
  if (role === "Factory" && whole.some((word) => /^(Repository|Repo|Store|Storage|Dao|Collection)$/.test(word)))
    return topic + (topic.endsWith("File") && ownTopic ? "Writer" : "Creator");
  if (role === "Store" && /(Cache|Storage)$/.test(topic)) return undefined;
  // A `HealthCheck` that checks is a `HealthChecker`.
  const last = capitalWords(topic).at(-1) ?? "";
  if (role === `${last}er` || role === `${last}r`) return topic.slice(0, -last.length) + role;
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
