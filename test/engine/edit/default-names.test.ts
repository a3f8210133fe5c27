import { expect, test } from "vitest";
import { interfaceNamesFor } from "../../../src/engine/edit/names/interface-names";
import { moduleName } from "../../../src/engine/modules/package-exports";

test.each([
  ["UserService", ["getUser"], [], "UserProvider"],
  ["SlackClient", ["sendMessage"], [], "MessageSender"],
  ["OrderRepository", ["findOne", "findByCustomer"], [], "OrderFinder"],
  ["Database", ["getCategories", "loadCategory"], [], "CategoryReader"],
  ["Cache", ["get", "set", "drop"], [], "CheckoutCache"],
  ["ChannelInterface", ["getAddress", "isHealthy"], [], "ChannelReader"],
  ["Watcher", ["addChangeListener", "removeChangeListener"], [], "ChangeSource"],
  ["MessageBufferTracker", ["allocate"], [], "CheckoutMessageBufferTracker"],
  ["IAccount", [], ["owner"], "AccountInfo"],
  ["HealthCheckService", ["check"], [], "HealthChecker"],
  ["Gateway", ["charge", "refund"], [], "CheckoutGateway"],
  ["UserStore", ["get", "set"], [], "CheckoutUserStore"],
  ["AxiosInstance", ["get"], [], "AxiosReader"],
  ["AxiosInstance", ["get", "post"], [], "HttpClient"],
  ["DateConstructor", ["now"], [], "Clock"],
  ["fs", ["existsSync", "readFileSync"], [], "FileSystem"],
  ["bcrypt", ["genSalt", "hash"], [], "BcryptHasher"],
  ["FileRepository", ["create"], [], "FileCreator"],
  ["IssuesProcessorOptions", [], ["days"], "CheckoutOptions"],
  ["Consola", ["debug", "error"], [], "Logger"],
  ["EventEmitter2", ["emit"], [], "EventEmitter"],
  ["Storage", ["getItem"], [], "KeyValueStorage"],
  ["MenuBuilder", ["setTitle", "setEnabled"], [], "CheckoutMenuBuilder"],
  ["TranslatorService", ["getAsync"], [], "Translator"],
  ["PlayerStateService", ["initializePlayState"], [], "PlayStateInitializer"],
  ["TemporaryStorageService", ["createReportFileAsync"], [], "ReportFileWriter"],
  ["RATE_TABLE", [], ["base"], "RateTableInfo"],
])("%s used for %j and %j is a %s", (provider, methods, properties, name) => {
  expect(interfaceNamesFor({ provider, receivers: ["CheckoutService"], methods, properties })[0]).toBe(name);
});

test.each([
  ["SimpleGit", "git", "CheckoutGit"],
  ["AppUpdater", "autoUpdater", "AutoUpdater"],
  ["Writable", "dismissedStore", "DismissedStore"],
  ["OrderRepository", "repository", "CheckoutOrderRepository"],
])("a %s that is called %s is a %s", (provider, value, name) => {
  const clues = { provider, value, receivers: ["CheckoutService"], methods: ["ring"], properties: [] };
  expect(interfaceNamesFor(clues)[0]).toBe(name);
});

test("what a receiver is to its framework stays out", () => {
  const clues = { provider: "UserService", methods: ["ring"], properties: [] };
  expect(interfaceNamesFor({ ...clues, receivers: ["ProfileComponent"] })[0]).toBe("ProfileUserService");
  expect(interfaceNamesFor({ ...clues, receivers: ["ArticleCommentEditorComponent"] })[0]).toBe(
    "CommentEditorUserService",
  );
});

test.each([
  ["node:fs/promises", "fs/promises"],
  ["@nestjs/swagger", "swagger"],
  ["@actions/core", "actions/core"],
  ["@actions/github/lib/utils.js", "github"],
  ["chart.js", "chart"],
])("the module %s goes by %s", (specifier, name) => {
  expect(moduleName(specifier)).toBe(name);
});

test("a file's name that says nothing stays out", () => {
  expect(interfaceNamesFor({ provider: "Bell", receivers: ["utils"], methods: ["ring"], properties: [] })).toEqual([
    "BellLike",
  ]);
});
