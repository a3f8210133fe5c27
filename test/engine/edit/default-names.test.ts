import { expect, test } from "vitest";
import { interfaceNamesFor } from "../../../src/engine/edit/names/interface-names";

test.each([
  ["UserService", ["getUser"], [], "UserProvider"],
  ["SlackClient", ["sendMessage"], [], "MessageSender"],
  ["OrderRepository", ["findOne", "findByCustomer"], [], "OrderFinder"],
  ["Database", ["getCategories", "loadCategory"], [], "CategoryReader"],
  ["Cache", ["get", "set", "drop"], [], "CacheStore"],
  ["ChannelInterface", ["getAddress", "isHealthy"], [], "ChannelReader"],
  ["Watcher", ["addChangeListener", "removeChangeListener"], [], "ChangeSource"],
  ["MessageBufferTracker", ["allocate"], [], "MessageBufferTrackerLike"],
  ["IAccount", [], ["owner"], "AccountInfo"],
  ["Gateway", ["charge", "refund"], [], "CheckoutGateway"],
  ["UserStore", ["get", "set"], [], "CheckoutUserStore"],
])("%s used for %j and %j is a %s", (provider, methods, properties, name) => {
  expect(interfaceNamesFor({ provider, receiver: "CheckoutService", methods, properties })[0]).toBe(name);
});

test("a file's name that says nothing stays out", () => {
  expect(interfaceNamesFor({ provider: "Bell", receiver: "utils", methods: ["ring"], properties: [] })).toEqual([
    "BellLike",
  ]);
});
