import { ts } from "ts-morph";
import { isBuiltInMemberName } from "../../../ecosystem/pure-library";
import { declaresTest, isNamedAsTest } from "../../../ecosystem/test-runners";
import { anyNumberOf } from "./functions";
import {
  asksBrowser,
  callers,
  callsLater,
  changers,
  endsProcess,
  getters,
  judgeCall,
  isAmbientState,
  isAssertion,
  isCheck,
  libraryOf,
  mutators,
  onlyWraps,
  promiseMethods,
  visitors,
} from "./library";
import type { ModelledCall, Machine } from "./machine";
import { heldValueOf, copyMembers, inspect, knownElements, store } from "./members";
import { either, constantKeyOf, opaque, plain, thing, thingsIn, type LibraryPath, type Value } from "./values";

/** A call of code that the model cannot see: the platform's, a package's, or a function that it lost track of. */
export function callUnseen(machine: Machine, origin: LibraryPath | undefined, call: ModelledCall): Value {
  const known = (origin && callBuiltIn(machine, origin, call)) ?? callFunctionMethod(machine, call);
  if (known) return known;
  const { at, self, args, method = "" } = call;
  inspectAll(machine, args);
  const results = runCallbacks(machine, origin, call);
  const isCollection = !origin || (thingsIn(self).some(({ home }) => home) && changesOnlyItself(origin, method));
  if (mutators.has(method) && isCollection) {
    store(machine, self, undefined, either(plain, ...args), at);
    if (origin && libraryOf(origin)) judge(machine, origin, call);
    return getters.has(method) ? heldValueOf(machine, self, at) : self;
  }
  const isFollowed = results !== undefined || promiseMethods.has(method);
  if (origin) judge(machine, origin, { ...call, isResultUnused: call.isResultUnused && !isFollowed });
  else if (!isFollowed && (call.isResultUnused || !isBuiltInMemberName(method))) machine.reachOutside(at);
  if (getters.has(method) && !origin?.specifier) return heldValueOf(machine, self, at);
  const made = opaque(machine.step, origin && { ...origin, path: `${origin.path}()` });
  if (origin?.specifier) return made;
  const isCopy = call.isNew || method === "from" || method === "concat";
  const sources = [...(origin && !origin.path.includes("(") ? [] : [self]), ...(isCopy ? args : [])];
  const kept = method === "map" ? [] : sources.map((source) => heldValueOf(machine, source, at));
  made.items = either(plain, results, ...kept);
  return method.startsWith("reduce") ? either(made, results, args[1]) : made;
}

/** Unseen code may look into what it is given, and into what this step has packed into that. */
function inspectAll(machine: Machine, values: readonly Value[]): void {
  const things = new Set(values.flatMap(thingsIn));
  for (const object of things) {
    inspect(machine, object);
    if (object.home !== machine.step || object.code) continue;
    for (const part of [...object.members.values(), object.items ?? plain]) {
      if (part.kind !== "accessor") for (const inner of thingsIn(part)) things.add(inner);
    }
  }
}

/** On a package's object, `set` or `add` may well write to a database. */
function changesOnlyItself({ specifier }: LibraryPath, method: string): boolean {
  return specifier === undefined || /^(?:on|once|off|use|\w+Listeners?)$/.test(method);
}

function judge(
  machine: Machine,
  origin: LibraryPath,
  { at, args, isNew = false, isResultUnused = false }: ModelledCall,
): void {
  const verdict = judgeCall(origin, isNew, isResultUnused);
  if (endsProcess(origin)) machine.run.derails = true;
  if (verdict === "input-output") machine.reachOutside(at);
  if (verdict === "unknown") machine.change("outside", at);
  if (machine.run.readsOutside && rejectsSettings(origin, args)) machine.mayThrow(at);
  if (asksBrowser(origin)) machine.inspect("outside");
  const library = libraryOf(origin);
  if (library === undefined) return;
  if (verdict === "value") machine.make(library, at, !onlyWraps(origin));
  else if (!machine.mode.isMuted) machine.run.setsUp.add(library);
}

/** Whether a call is there to throw on bad settings, as `schema.parse(process.env)` is. */
function rejectsSettings(origin: LibraryPath, args: readonly Value[]): boolean {
  if (isAssertion(origin)) return true;
  const given = args.flatMap(thingsIn);
  if (libraryOf(origin) && given.some((argument) => argument.origin?.path === "process.env")) return true;
  const held = given.flatMap(({ members, items }) => [...members.values(), items ?? plain]);
  const parts = [...given, ...held.flatMap((part) => (part.kind === "accessor" ? [] : thingsIn(part)))];
  return isCheck(origin) && parts.some((part) => part.origin && isAmbientState(part.origin));
}

function callBuiltIn(
  machine: Machine,
  { specifier, path }: LibraryPath,
  { at, args }: ModelledCall,
): Value | undefined {
  const [first = plain, ...rest] = args;
  if (changers.has(path)) {
    store(machine, first, undefined, plain, at);
    if (path === "Object.assign") for (const source of rest) copyMembers(machine, source, first, at);
    const key = path.endsWith("Property") || path === "Reflect.set" ? constantKeyOf(rest[0]) : undefined;
    if (key !== undefined) store(machine, first, key, opaque(machine.step), at);
    return first;
  }
  if (specifier !== undefined) return undefined;
  switch (path) {
    case "Reflect.defineMetadata":
      store(machine, args[2] ?? plain, undefined, plain, at);
      return plain;
    case "Object.create":
      return thing(machine.step, { parent: first.kind === "thing" ? first : undefined });
    case "Object.getPrototypeOf":
      return either(plain, ...thingsIn(first).map((object) => object.parent ?? opaque(object.home)));
    case "Object.keys":
    case "Object.values":
    case "Object.entries": {
      const contents = machine.using(first, "dereference", (option) => heldValueOf(machine, option, at));
      const entry = thing(machine.step, { items: contents, elements: [plain, contents] });
      return thing(machine.step, {
        items: { "Object.keys": plain, "Object.values": contents, "Object.entries": entry }[path],
      });
    }
    default:
      return undefined;
  }
}

function callFunctionMethod(machine: Machine, call: ModelledCall): Value | undefined {
  const { self: callee, method, args, at } = call;
  const [self = plain, ...rest] = args;
  if (method === "bind") return thing(machine.step, { bound: { callee, self, args: rest } });
  if (method !== "call" && method !== "apply") return undefined;
  const list = rest[0] ?? plain;
  const given =
    method === "call" ? rest : (knownElements(machine, list) ?? anyNumberOf(heldValueOf(machine, list, at)));
  const borrowed = thingsIn(callee)[0]?.origin?.path.split(".").at(-1);
  return machine.call(callee, { ...call, self, args: given, method: borrowed });
}

function isTestOrHook(call: ts.Node): boolean {
  const isInTest = ts.isCallExpression(call) && isNamedAsTest(call.getSourceFile().fileName);
  return isInTest && declaresTest(call.expression.getText());
}

/** Follows the functions among the arguments. Returns their results where they are known to be called at once. */
function runCallbacks(machine: Machine, origin: LibraryPath | undefined, call: ModelledCall): Value | undefined {
  const { at, self, args, method = "" } = call;
  const isExecutor = call.isNew && origin?.path === "Promise";
  const isImmediate = visitors.has(method) || callers.has(method) || isExecutor;
  const callbacks = args.filter((argument) => thingsIn(argument).some((option) => option.code ?? option.bound));
  if (callbacks.length === 0 || isTestOrHook(at) || (origin && onlyWraps(origin))) return undefined;
  const run = (given: readonly Value[]): Value => {
    const isResultUnused = method === "forEach";
    return either(
      ...callbacks.map((callback) => machine.call(callback, { at, self: plain, args: given, isResultUnused })),
    );
  };
  if (isImmediate) {
    const elements = visitors.has(method) ? knownElements(machine, self) : undefined;
    if (elements) return either(...elements.map((element) => run([element, plain, self])));
    const item = isExecutor ? plain : heldValueOf(machine, method === "from" ? (args[0] ?? plain) : self, at);
    const total = either(args[1] ?? item, plain);
    return machine.maybe(() => run(method.startsWith("reduce") ? [total, item, plain] : [item, plain, plain]));
  }
  const unknown = anyNumberOf(opaque(machine.step));
  if (promiseMethods.has(method)) machine.within({ isCertain: false, isDeferred: true }, () => run(unknown));
  else if (!mutators.has(method) && !(origin && callsLater(origin))) {
    machine.within({ isCertain: false, isMuted: true, isDeferred: machine.mode.isDeferred }, () => run(unknown));
  }
  return undefined;
}
