// What a wrapper cannot stand in for. Each would compile, or nearly, and then behave differently.
import type { ts } from "ts-morph";
import { refuse, type Refusal } from "../../../analysis/refusal";
import type { WrappedType } from "./boundary";

type Named = Pick<WrappedType, "name">;

const interfacesAlone = "or use `forward=false`, which keeps the real objects";

/** The most telling first. */
export const obstacleCodes = ["subclassed", "instanceof", "injection-token", "other-package", "whole-object"];

export function subclassed(at: ts.Node, { name }: Named): Refusal {
  const cause = `This extends \`${name}\`, and a wrapper can be neither a base nor a subclass.`;
  return refuse(
    "subclassed",
    at,
    cause,
    `Hold the \`${name}\` in a field instead, or leave this file out with \`scope=file\`.`,
  );
}

export function testedByClass(at: ts.Node, { name }: Named): Refusal {
  const cause = `This tests for \`${name}\` with \`instanceof\`, which is false for a wrapper.`;
  return refuse("instanceof", at, cause, "Test for a member or a tag instead.");
}

export function injectionToken(at: ts.Node, { name }: Named): Refusal {
  const cause = `The class \`${name}\` is an injection token here, and an interface cannot be one.`;
  return refuse("injection-token", at, cause, "Use `extract-interface` on this parameter, which keeps the token.");
}

export function classAsValue(at: ts.Node, { name }: Named): Refusal {
  const cause = `The class \`${name}\` itself is used here, and whoever gets it would make or expect real objects.`;
  return refuse("class-as-value", at, cause, `Pass a function that makes the \`${name}\` instead.`);
}

export function handedToPackage(at: ts.Node, { name }: Named, other: string): Refusal {
  const cause = `This hands a \`${name}\` to another package, ${other}, which may need members that the wrapper lacks.`;
  return refuse(
    "other-package",
    at,
    cause,
    "Move this call behind a function of your own, in a file that `scope=file` leaves out.",
  );
}

export function seenWhole(at: ts.Node, { name }: Named, how: string): Refusal {
  const cause = `${how} looks at the whole \`${name}\`, and a wrapper has only the members in use.`;
  return refuse("whole-object", at, cause, `Name the members that you need, ${interfacesAlone}.`);
}

export function moduleSeenWhole(at: ts.Node, { name }: Named): Refusal {
  const cause = `This looks at the whole \`${name}\`, and a wrapper has only the members in use.`;
  return refuse("whole-object", at, cause, "Name the members that you need.");
}

export function boundByPackage(at: ts.Node, { name }: Named, generic: string): Refusal {
  const cause = `\`${generic}\` works out its types from the real \`${name}\`, and an interface does not meet its constraint.`;
  return refuse("constrained", at, cause, "Move this use into a file that `scope=file` leaves out.");
}

export function untracked(at: ts.Node, { name }: Named): Refusal {
  const cause = `A \`${name}\` loses its type here, so the members that it needs cannot be known.`;
  return refuse("untyped", at, cause, `Give this place the type \`${name}\`, ${interfacesAlone}.`);
}

export function unknownMember(at: ts.Node, { name }: Named, member: string): Refusal {
  const cause = `\`${member}\` is no public member of \`${name}\`, so the adapter cannot forward it.`;
  return refuse(
    "unknown-member",
    at,
    cause,
    "Keep what you add to the object in a `WeakMap`, and use public members only.",
  );
}

export function changesCopy(at: ts.Node, { name }: Named, member: string): Refusal {
  const cause = `This changes the collection \`${name}.${member}\`, of which a wrapper can give only a copy.`;
  return refuse("changes-copy", at, cause, `Assign a whole new value, ${interfacesAlone}.`);
}

export function takenApart(at: ts.Node, { name }: Named): Refusal {
  const cause = `This takes a \`${name}\` out of an object that is not wrapped, with no expression to wrap it in.`;
  return refuse("unwrapped-source", at, cause, "Read it as a property, or wrap the type of that object instead.");
}

export function leavesScope(at: ts.Node, { name }: Named): Refusal {
  const cause = `This needs the real \`${name}\`, and would get a wrapper from a file that is moved onto the adapter.`;
  return refuse("out-of-scope", at, cause, "Move this file too, with `scope=project` from a file of the same package.");
}

export function calledByPackage(at: ts.Node, { name }: Named): Refusal {
  const cause = `The package uses this object's members itself, with the real \`${name}\`, where the adapter cannot step in.`;
  return refuse("called-by-package", at, cause, `Give the package plain callbacks, ${interfacesAlone}.`);
}
