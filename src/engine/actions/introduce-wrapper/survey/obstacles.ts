// What a wrapper cannot stand in for. Each would compile, or nearly, and then behave differently.
import type { ts } from "ts-morph";
import type { WrappedType } from "./boundary";

export interface Obstacle {
  /**
   * What the code needs of the wrapped type. With `object`, the real object under the new interface will do. With
   * `class` or `type`, it needs the package's own, so that the type can have no interface.
   */
  readonly needs: "object" | "class" | "type";
  readonly code: string;
  readonly at: ts.Node;
  readonly wrapped: WrappedType;
  readonly cause: string;
  /** For a refusal. */
  readonly advice: string;
}

type Maker = (at: ts.Node, wrapped: WrappedType, detail?: string) => Obstacle;

const dropForward = "Leave `forward` unset, which keeps the real object there.";
const gateway = "`style=gateway`, which moves the calls and leaves the objects as they are";

const withArticles = (text: string): string => text.replace(/\b([Aa]) (?=`[AEIO])/g, "$1n ");

function kind(
  needs: Obstacle["needs"],
  code: string,
  cause: (name: string, detail: string) => string,
  advice = dropForward,
): Maker {
  return (at, wrapped, detail = "") => ({
    needs,
    code,
    at,
    wrapped,
    cause: withArticles(cause(`\`${wrapped.name}\``, detail)),
    advice,
  });
}

/** The most telling first. */
export const obstacleCodes = ["subclassed", "instanceof", "injection-token", "other-package", "whole-object"];

export const subclassed = kind(
  "class",
  "subclassed",
  (name) => `This extends ${name}, and an interface cannot be a base class.`,
  `Leave this file out with \`scope=file\`, or use ${gateway}.`,
);

export const testedByClass = kind(
  "class",
  "instanceof",
  (name) => `This tests for ${name} with \`instanceof\`, which is false for a wrapper.`,
  `Test for a member or a tag instead, or use ${gateway}.`,
);

export const needsWholeType = kind(
  "type",
  "other-package",
  (name, other) => `This hands something that holds a ${name} to a type of ${other}, which asks for the real one.`,
  `Use ${gateway}.`,
);

export const boundByPackage = kind(
  "type",
  "constrained",
  (name, generic) =>
    `\`${generic}\` works out its types from the real ${name}, and an interface does not meet its constraint.`,
  `Leave this file out with \`scope=file\`, or use ${gateway}.`,
);

export const unknownMember = kind(
  "type",
  "unknown-member",
  (name, member) => `\`${member}\` is no public member of ${name}, so its interface cannot have it.`,
  `Use public members only, or ${gateway}.`,
);

export const leavesScope = kind(
  "type",
  "out-of-scope",
  (name) => `This needs the real ${name}, and would get its interface from a file that is moved onto the adapter.`,
  "Move this file too, with `scope=project` from a file of the same package.",
);

export const copiedWhole = kind(
  "type",
  "whole-object",
  (name, how) => `${how} takes members of ${name} that cannot be listed, so its interface would need them all.`,
  `Name the members that you need, or use ${gateway}.`,
);

export const metElsewhere = kind("type", "other-package", (name) => `This hands a ${name} to a package directly.`);

export const injectionToken = kind("object", "injection-token", (name) => `A container gives this ${name}.`);

export const mocked = kind(
  "object",
  "mocked",
  (name) => `This replaces the package in a test, and what it gives for a ${name} may be nothing that can be wrapped.`,
);

export const mockedBothWays = kind(
  "type",
  "mocked",
  (name) => `This replaces the package in a test, and what it gives for a ${name} has to be taken back as it is.`,
);

export const classAsValue = kind(
  "object",
  "class-as-value",
  (name) => `The class ${name} itself is used here, and whoever gets it makes or expects real objects.`,
);

export const testedByRelated = kind(
  "object",
  "instanceof",
  (name, tested) => `This tests a ${name} for \`${tested}\` with \`instanceof\`, which is false for a wrapper.`,
);

export const handedToPackage = kind(
  "object",
  "other-package",
  (name, other) => `This hands a ${name} to another package, ${other}, which may need members that a wrapper lacks.`,
);

export const seenWhole = kind(
  "object",
  "whole-object",
  (name, how) => `${how} may look at the whole ${name}, and a wrapper has only the members in use.`,
);

export const untracked = kind(
  "object",
  "untyped",
  (name) => `A ${name} goes on from here to where it cannot be followed.`,
);

export const arrivesUnwrapped = kind(
  "object",
  "unwrapped-source",
  (name) => `A real ${name} may arrive here, where the adapter cannot wrap it.`,
);

export const implemented = kind(
  "object",
  "implemented",
  (name) => `The project makes a ${name} of its own here, and the adapter could unwrap only its wrappers.`,
);

export const changesCopy = kind(
  "object",
  "changes-copy",
  (name, member) => `This changes \`${member}\`, and a wrapper could give only a copy of that collection of ${name}.`,
);

export const hardToConvert = kind(
  "object",
  "hard-to-convert",
  (name, member) => `\`${member}\` takes or gives a ${name} in a form that the adapter could not convert faithfully.`,
);

export const overloaded = kind(
  "object",
  "ambiguous-overloads",
  (name, member) =>
    `\`${member}\` is called in several forms that take or give a ${name}, and no one checked call forwards them all.`,
);

export const unhandledPromise = kind(
  "object",
  "unhandled-promise",
  (name) =>
    `This promise of a ${name} is not awaited at once, so wrapping it could turn a rejection that the package handles into a crash.`,
);

export const keptWith = kind(
  "object",
  "kept-with",
  (name, other) => `A ${name} passes through the real \`${other}\` here.`,
);
