// Asks the compiler whether a type has a shape, before any text is written.
import { ts } from "ts-morph";
import { typeMakerOf } from "../../program/made-types";
import { constructs, type CallShape, type Shape } from "./shape";

/** A shape as a type. What cannot be made is `any`, which fits everything; the check of the edit has the last word. */
export function typeOfShape(checker: ts.TypeChecker, shape: Shape): ts.Type {
  const make = typeMakerOf(checker);
  const typeOf = (part: Shape): ts.Type => typeOfShape(checker, part);
  const signatureOf = ({ parameters, result }: CallShape): ts.Signature =>
    make.method(
      parameters.map((parameter) => ({ ...parameter, type: typeOf(parameter.shape) })),
      typeOf(result),
    );
  switch (shape.kind) {
    case "type":
    case "typeof":
    case "written":
      return shape.type;
    case "union":
      return make.union(shape.parts.map(typeOf));
    case "object":
      return make.object(
        shape.members.map((member) => ({ ...member, type: typeOf(member.shape) })),
        shape.calls.filter((call) => !constructs(call)).map(signatureOf),
        shape.calls.filter(constructs).map(signatureOf),
        shape.entry && typeOf(shape.entry),
      );
    case "container":
      if (shape.name === "Array") return make.array(typeOf(shape.content));
      return shape.name === "Promise" ? make.promise(typeOf(shape.content)) : checker.getAnyType();
    default:
      return checker.getAnyType();
  }
}

export function fits(checker: ts.TypeChecker, type: ts.Type, shape: Shape): boolean {
  return checker.isTypeAssignableTo(type, typeOfShape(checker, shape));
}
