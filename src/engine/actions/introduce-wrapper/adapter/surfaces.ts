// Writes the interface of each wrapped type and module, or adds to the one that exists.
import { ts } from "ts-morph";
import type { Draft } from "../../../edit/draft";
import { keyText, pascalCase } from "../../../edit/names";
import { angled } from "../../../edit/speller/spelled";
import { block } from "../../../edit/text-edit";
import { callKey, type Member, type Surface, type WrappedModule } from "../survey/boundary";
import type { Adapter } from "./adapter";
import { interfaceIn, literalOf, type Home } from "./existing";
import { addMember, extendMember } from "./extend";
import { memberText, reach, type MemberText } from "./members";
import { mentions, typeParametersIn } from "./own-types";
import { literalText } from "./wrap-functions";

/** A declaration may not leave a type parameter unused, unless its name says so. */
export function declaredGenerics(typeParameters: string, body: string): string {
  const all = typeParametersIn([typeParameters]);
  const isUsed = (name: string): boolean =>
    [body, ...all.filter((next) => next.name !== name).map(({ whole }) => whole)].some((text) => mentions(text, name));
  return angled(all.map(({ name, whole }) => (isUsed(name) ? whole : `_${whole}`)));
}

/** The call of the object itself, then properties, then methods: each kind in the package's order. */
function ordered({ members }: Surface): [string, Member][] {
  const rank = ([name, { symbol, calls }]: [string, Member]): number =>
    name === callKey ? -1 : Number(calls.size > 0 || Boolean(symbol.flags & ts.SymbolFlags.Method));
  const position = ([, { symbol }]: [string, Member]): string =>
    `${symbol.name.startsWith("__@") ? 1 : 0}${symbol.declarations?.[0]?.getSourceFile().fileName}${String(symbol.declarations?.[0]?.pos).padStart(9, "0")}`;
  return [...members].sort((a, b) => rank(a) - rank(b) || (position(a) < position(b) ? -1 : 1));
}

export class Surfaces {
  readonly interfaces: string[] = [];

  constructor(
    private readonly draft: Draft,
    private readonly adapter: Adapter,
  ) {}

  /** Declares an interface, and returns the members of the object literal that implements it. */
  declare(surface: Surface): string[] {
    const { adapter, interfaces } = this;
    const slot = interfaces.push("") - 1;
    const nested = surface.kind === "module" ? [...surface.namespaces] : [];
    const texts = [
      ...nested.map(([name, inner]) => this.namespaceText(surface, name, inner)),
      ...ordered(surface).map(([name, member]) => memberText(reach(adapter, surface, name, member))),
    ];
    const declarations = texts.flatMap((text) => text.declarations);
    const generics =
      surface.kind === "type" ? declaredGenerics(adapter.typeParameters(surface), declarations.join()) : "";
    interfaces[slot] = block(`export interface ${adapter.typeName(surface)}${generics}`, declarations);
    return texts.flatMap((text) => text.implementations);
  }

  extend(surface: Surface, home: Home): void {
    const { adapter } = this;
    adapter.setName(surface, home.declaration.name.text);

    const real = home.wrap?.parameters[0]?.name.getText();
    for (const [name, member] of ordered(surface))
      extendMember(this.draft, reach(adapter, surface, name, member, real), home);
    for (const [name, inner] of surface.kind === "module" ? surface.namespaces : []) {
      const property = home.declaration.members
        .filter(ts.isPropertySignature)
        .find((next) => next.name.getText() === name);
      const declaration = interfaceIn(adapter.file.source, property?.type);
      const literal = declaration && home.literal && literalOf(adapter.boundary.checker, home.literal, declaration);
      if (declaration) this.extend(inner, { declaration, literal });
      else if (!property) addMember(adapter, home, this.namespaceText(surface, name, inner));
    }
  }

  private namespaceText(outer: Surface, name: string, inner: WrappedModule): MemberText {
    const type = this.adapter.name(inner, this.adapter.typeName(outer) + pascalCase(name));
    const key = keyText(name);
    return {
      declarations: [`readonly ${key}: ${type};`],
      implementations: [`${key}: ${literalText(this.declare(inner))}`],
    };
  }
}
