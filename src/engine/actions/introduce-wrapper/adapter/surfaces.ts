// Writes the interface of a wrapped type or a module, and the object that implements it.
import { StructureKind, ts } from "ts-morph";
import { interfaceCode, typeAlias } from "../../../edit/declarations";
import { keyText, pascalCase } from "../../../edit/names/words";
import { objectLiteral, print } from "../../../edit/writer";
import { callableText } from "../../../transforms/convert-value/tools";
import { callKey, type Member, type Surface, type WrappedModule } from "../survey/boundary";
import type { Adapter } from "./adapter";
import { memberCode, reach, type MemberCode } from "./members";

/** The call of the object itself, then properties, then methods: each kind in the package's order. */
export function orderedMembers({ members }: Surface): [string, Member][] {
  const rank = ([name, { symbol, calls }]: [string, Member]): number =>
    name === callKey ? -1 : Number(calls.size > 0 || Boolean(symbol.flags & ts.SymbolFlags.Method));
  const position = ([, { symbol }]: [string, Member]): string =>
    `${symbol.name.startsWith("__@") ? 1 : 0}${symbol.declarations?.[0]?.getSourceFile().fileName}${String(symbol.declarations?.[0]?.pos).padStart(9, "0")}`;
  return [...members].sort((a, b) => rank(a) - rank(b) || (position(a) < position(b) ? -1 : 1));
}

export function namespaceCode(adapter: Adapter, outer: Surface, name: string, inner: WrappedModule): MemberCode {
  const type = adapter.name(inner, adapter.typeName(outer) + pascalCase(name));
  const implementation = declareSurface(adapter, inner);
  return {
    declarations: [{ kind: StructureKind.PropertySignature, isReadonly: true, name: keyText(name), type }],
    implementations: () => [
      { kind: StructureKind.PropertyAssignment, name: keyText(name), initializer: implementation() },
    ],
  };
}

/** Declares an interface. The result writes an expression that implements it. */
export function declareSurface(adapter: Adapter, surface: Surface): () => string {
  const name = adapter.typeName(surface);
  const codes: MemberCode[] = [];
  adapter.add("type", () => {
    codes.push(...orderedMembers(surface).map(([key, member]) => memberCode(reach(adapter, surface, key, member))));
    const nested = [...(surface.kind === "module" ? surface.namespaces : [])];
    codes.splice(
      Number(surface.members.has(callKey)),
      0,
      ...nested.map(([key, inner]) => namespaceCode(adapter, surface, key, inner)),
    );
    // Linters reject an interface that is only called.
    const functionType = surface === adapter.boundary.module && codes.length === 1 && codes[0]?.functionType;
    if (functionType) return typeAlias(name, "", functionType);
    const generics = surface.kind === "type" ? adapter.typeParameters(surface) : "";
    return interfaceCode(
      name,
      generics,
      codes.flatMap(({ declarations }) => declarations),
    );
  });
  return () => {
    const all = codes.flatMap((code) => code.implementations());
    const [call, ...others] = all;
    if (!call || !surface.members.has(callKey)) return objectLiteral(all);
    if (others.length === 0 && surface.kind === "module") return print(call);
    return callableText(
      adapter,
      name + (surface.kind === "type" ? adapter.typeArguments(surface) : ""),
      print(call),
      others,
    );
  };
}
