// Prints the syntax of a type on one line. It takes nodes from any file, and those that the checker makes.
import { ts } from "ts-morph";
import { hasModifier } from "../../analysis/syntax";
import { isPropertyName } from "../names/words";
import { angled, binds, primary, union, Unspellable, within, type Spelled } from "./spelled";

const tokenText = (kind: ts.SyntaxKind): string => ts.tokenToString(kind) ?? "";
const mark = (token: ts.Node | undefined, text: string): string => (token ? text : "");

export abstract class TypeWriter {
  /** A type's name with its arguments. */
  protected abstract reference(name: ts.EntityNameOrEntityNameExpression, node: ts.NodeWithTypeArguments): Spelled;
  /** `typeof x`, or an `import("…")` type. */
  protected abstract query(node: ts.TypeQueryNode | ts.ImportTypeNode): Spelled;
  /** A value that is a member's key. */
  protected abstract key(expression: ts.Expression): string;
  protected abstract thisType(): Spelled;
  /** Brings a type parameter into scope, and gives its name there. */
  protected abstract declare(parameter: ts.TypeParameterDeclaration): string;

  write(node: ts.TypeNode | undefined): Spelled {
    if (!node) return primary("any");
    if (ts.isParenthesizedTypeNode(node)) return this.write(node.type);
    if (ts.isTypeReferenceNode(node)) return this.reference(node.typeName, node);
    if (ts.isExpressionWithTypeArguments(node)) return this.reference(node.expression as ts.EntityNameExpression, node);
    if (ts.isTypeQueryNode(node) || ts.isImportTypeNode(node)) return this.query(node);
    if (ts.isThisTypeNode(node)) return this.thisType();
    if (ts.isUnionTypeNode(node)) return union(node.types.map((type) => this.write(type)));
    if (ts.isIntersectionTypeNode(node)) {
      return {
        text: node.types.map((type) => this.tight(type, binds.intersection)).join(" & "),
        binds: binds.intersection,
      };
    }
    if (ts.isTypeOperatorNode(node)) {
      return { text: `${tokenText(node.operator)} ${this.tight(node.type, binds.operator)}`, binds: binds.operator };
    }
    const loose = this.looseText(node);
    return loose === undefined ? primary(this.primaryText(node)) : { text: loose, binds: binds.function };
  }

  typeParameters(parameters: readonly ts.TypeParameterDeclaration[] = []): string {
    const names = parameters.map((parameter) => this.declare(parameter));
    const texts = parameters.map(
      (parameter, index) =>
        (hasModifier(parameter, ts.SyntaxKind.ConstKeyword) ? "const " : "") +
        names[index] +
        (parameter.constraint ? ` extends ${this.write(parameter.constraint).text}` : "") +
        (parameter.default ? ` = ${this.write(parameter.default).text}` : ""),
    );
    return angled(texts);
  }

  memberName(name: ts.PropertyName): string {
    if (ts.isComputedPropertyName(name)) {
      return `[${ts.isLiteralExpression(name.expression) ? this.literal(name.expression) : this.key(name.expression)}]`;
    }
    if (ts.isPrivateIdentifier(name)) throw new Unspellable(name.text);
    return isPropertyName(name.text) || ts.isNumericLiteral(name) ? name.text : JSON.stringify(name.text);
  }

  element(member: ts.TypeElement): string {
    const readonly = hasModifier(member, ts.SyntaxKind.ReadonlyKeyword) ? "readonly " : "";
    const name = member.name ? this.memberName(member.name) + mark(member.questionToken, "?") : "";
    if (ts.isIndexSignatureDeclaration(member))
      return `${readonly}[${this.parameters(member)}]: ${this.write(member.type).text}`;
    if (ts.isPropertySignature(member)) return `${readonly}${name}: ${this.write(member.type).text}`;
    if (ts.isSetAccessorDeclaration(member)) return `set ${name}(${this.parameters(member)})`;
    if (!ts.isFunctionLike(member)) throw new Unspellable(name);
    const keyword = ts.isGetAccessorDeclaration(member)
      ? "get "
      : ts.isConstructSignatureDeclaration(member)
        ? "new "
        : "";
    return keyword + name + this.signature(member, ": ");
  }

  private tight(node: ts.TypeNode, tightness: Spelled["binds"] = binds.primary): string {
    return within(tightness, this.write(node));
  }

  private parameters({ parameters }: ts.SignatureDeclarationBase): string {
    const texts = parameters.map(({ name, dotDotDotToken, questionToken, type }, index) => {
      const label = ts.isIdentifier(name) ? name.text : parameters.length > 1 ? `arg${index + 1}` : "options";
      return `${mark(dotDotDotToken, "...")}${label}${mark(questionToken, "?")}: ${this.write(type).text}`;
    });
    return texts.join(", ");
  }

  private signature(node: ts.SignatureDeclarationBase, arrow: string): string {
    return `${this.typeParameters(node.typeParameters)}(${this.parameters(node)})${arrow}${this.write(node.type).text}`;
  }

  private looseText(node: ts.TypeNode): string | undefined {
    if (ts.isFunctionTypeNode(node)) return this.signature(node, " => ");
    if (ts.isConstructorTypeNode(node))
      return `${mark(node.modifiers?.[0], "abstract ")}new ${this.signature(node, " => ")}`;
    if (ts.isConditionalTypeNode(node)) {
      const test = `${this.tight(node.checkType, binds.union)} extends ${this.tight(node.extendsType, binds.union)}`;
      return `${test} ? ${this.write(node.trueType).text} : ${this.write(node.falseType).text}`;
    }
    if (ts.isInferTypeNode(node)) return `infer ${this.typeParameters([node.typeParameter]).slice(1, -1)}`;
    if (!ts.isTypePredicateNode(node)) return undefined;
    const subject = ts.isIdentifier(node.parameterName) ? node.parameterName.text : "this";
    return mark(node.assertsModifier, "asserts ") + subject + (node.type ? ` is ${this.write(node.type).text}` : "");
  }

  private primaryText(node: ts.TypeNode): string {
    if (ts.isArrayTypeNode(node)) return `${this.tight(node.elementType)}[]`;
    if (ts.isIndexedAccessTypeNode(node)) return `${this.tight(node.objectType)}[${this.write(node.indexType).text}]`;
    if (ts.isTupleTypeNode(node)) return `[${node.elements.map((element) => this.write(element).text).join(", ")}]`;
    if (ts.isOptionalTypeNode(node)) return `${this.tight(node.type)}?`;
    if (ts.isRestTypeNode(node)) return `...${this.write(node.type).text}`;
    if (ts.isNamedTupleMember(node)) {
      return `${mark(node.dotDotDotToken, "...")}${node.name.text}${mark(node.questionToken, "?")}: ${this.write(node.type).text}`;
    }
    if (ts.isTypeLiteralNode(node)) return objectType(node.members.map((member) => this.element(member)));
    if (ts.isMappedTypeNode(node)) return this.mapped(node);
    if (ts.isLiteralTypeNode(node)) return this.literal(node.literal);
    if (ts.isTemplateLiteralTypeNode(node)) {
      const raw = ({ text }: ts.TemplateLiteralLikeNode): string =>
        JSON.stringify(text)
          .slice(1, -1)
          .replace(/`|\$\{/g, "\\$&");
      const spans = node.templateSpans.map((span) => `\${${this.write(span.type).text}}${raw(span.literal)}`);
      return `\`${raw(node.head)}${spans.join("")}\``;
    }
    const keyword = ts.tokenToString(node.kind);
    if (keyword === undefined) throw new Unspellable("a JSDoc type");
    return keyword;
  }

  private mapped(node: ts.MappedTypeNode): string {
    const modifier = (token: ts.Node | undefined, text: string): string =>
      token?.kind === ts.SyntaxKind.MinusToken ? `-${text}` : mark(token, text);
    const key = `${this.declare(node.typeParameter)} in ${this.write(node.typeParameter.constraint).text}`;
    const renamed = node.nameType ? ` as ${this.write(node.nameType).text}` : "";
    const member = `${modifier(node.readonlyToken, "readonly ")}[${key}${renamed}]${modifier(node.questionToken, "?")}`;
    return objectType([`${member}: ${this.write(node.type).text}`]);
  }

  private literal(node: ts.Node): string {
    if (ts.isStringLiteralLike(node)) return JSON.stringify(node.text);
    if (ts.isPrefixUnaryExpression(node)) return tokenText(node.operator) + this.literal(node.operand);
    return ts.isLiteralExpression(node) ? node.text : tokenText(node.kind);
  }
}

export function objectType(members: readonly string[]): string {
  return members.length > 0 ? `{ ${members.join("; ")} }` : "{}";
}
