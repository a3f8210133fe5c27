// The interface that the classes share, and the subject's annotation that it can replace.
import { ts } from "ts-morph";
import { referencesTo } from "../../analysis/references";
import { isWithin } from "../../analysis/region/region";
import { symbolAt } from "../../analysis/symbols";
import { hasModifier } from "../../analysis/syntax";
import { commentsWithin } from "../../edit/comments";
import type { FileDraft } from "../../edit/file-draft";
import { bodyOf, placeInterface } from "../../edit/interfaces/interface-text";
import { addImplements } from "../../edit/interfaces/public-interface";
import { stemLike } from "../../edit/names/file-names";
import { inProjectHabit } from "../../edit/names/interface-habit";
import { pascalCase } from "../../edit/names/words";
import { angled } from "../../edit/speller/spelled";
import { methodSignature, print } from "../../edit/writer";
import { folderOf, isJavaScript, languageEndingOf } from "../../workspace/paths";
import type { Dispatch } from "./dispatch";
import { signatureOf, typeNamesIn, typesIn, type NewMethod } from "./signature";

type Declared = ts.ClassLikeDeclaration | ts.InterfaceDeclaration;

/** The classes' own file if they share one, and otherwise a new one beside the first. */
function homeFor(
  { draft, project }: NewMethod,
  sources: readonly ts.SourceFile[],
  name: string,
): FileDraft | undefined {
  const [first, ...others] = sources;
  if (!first || others.length === 0) return first && draft.file(first);
  const extension = languageEndingOf(first.fileName).replace("x", "");
  const file = `${folderOf(first.fileName)}/${stemLike(first.fileName, name)}${extension}`;
  const existing = project.sourceOf(file);
  return draft.open(file, existing ?? first);
}

function addHeritage(file: FileDraft, declaration: Declared, type: string): void {
  if (ts.isClassLike(declaration)) return addImplements(file, declaration, type);
  const [clause] = declaration.heritageClauses ?? [];
  const brace = declaration.getChildren().find(({ kind }) => kind === ts.SyntaxKind.OpenBraceToken);
  if (clause) file.addListItem(clause.types, type);
  else if (brace) file.insert(brace.pos, ` extends ${type}`);
}

/** The union in a parameter's annotation, where the chain is all that looks at the values of that type. */
function unionToRetype({ project, chain, replaced }: NewMethod): ts.Node | undefined {
  const usedOnlyIn = (name: ts.Node, code: readonly ts.Node[]): ts.Declaration | undefined => {
    const symbol = ts.isIdentifier(name) ? symbolAt(project.checker, name) : undefined;
    return symbol && referencesTo(project, symbol).every((use) => isWithin(use, code))
      ? symbol.valueDeclaration
      : undefined;
  };
  const subject = usedOnlyIn(chain.subject, replaced);
  const loop = subject && ts.isVariableDeclaration(subject) && !subject.type ? subject.parent.parent : undefined;
  const parameter = loop && ts.isForOfStatement(loop) ? usedOnlyIn(loop.expression, [loop.expression]) : subject;
  if (!parameter || !ts.isParameter(parameter) || ts.isParameterPropertyDeclaration(parameter, parameter.parent))
    return undefined;
  const list = parameter.type && ts.isTypeOperatorNode(parameter.type) ? parameter.type.type : parameter.type;
  const written = loop ? list && ts.isArrayTypeNode(list) && list.elementType : parameter.type;
  if (!written || commentsWithin(written).length > 0) return undefined;
  const type = project.checker.getTypeFromTypeNode(written);
  const alias = type.aliasSymbol?.declarations?.[0];
  // An alias that only this file has would be left with no use.
  const isOrphaned = alias && !hasModifier(alias, ts.SyntaxKind.ExportKeyword);
  return type.isUnion() && type.getNonNullableType() === type && !isOrphaned ? written : undefined;
}

export function declareMethodInInterface(
  method: NewMethod,
  { heirs, interfaces }: Dispatch,
  wanted: string | undefined,
  mayRetype: boolean,
): void {
  const { draft, name, control, extracted } = method;
  const memberIn = (file: FileDraft, names: ReadonlyMap<ts.Symbol, string>): string =>
    print(methodSignature(name, signatureOf(method, typesIn(method, file, names), names)));
  if (!wanted && interfaces.length > 0) {
    for (const each of interfaces)
      draft.file(each).addMember(each, memberIn(draft.file(each), typeNamesIn(method, each)));
    return;
  }
  const users = [...interfaces, ...heirs.map(({ declaration }) => declaration)].filter(
    (each) => !isJavaScript(each.getSourceFile().fileName),
  );
  const hasResult =
    extracted.output || control.suspension === "yield" || control.ending === "value" || control.returned.length > 0;
  const isVerb =
    /^(is|has|can|to|get|calculate|compute|describe|render|format|evaluate)(?![a-z])|(To|With|On|In)$/.test(name);
  const derived = `${hasResult && !isVerb ? "Has" : "Can"}${pascalCase(name.replace(/^(can|has|is)(?=[A-Z])/, "Tell"))}`;
  const home = homeFor(method, [...new Set(users.map((each) => each.getSourceFile()))], wanted ?? derived);
  if (!home) return;
  const defaults = inProjectHabit(home.project.snapshot, home.path, [derived]);
  const interfaceName = wanted ? home.requireName(wanted) : home.claimName(defaults);

  // The type parameters that the subject's type shares with the signature are the interface's own.
  const types = typesIn(method, home, new Map());
  const probe = types.speller;
  signatureOf(method, types, new Map());
  for (const symbol of probe.freeTypeParameters) {
    if (!users.some((each) => typeNamesIn(method, each).has(symbol))) probe.freeTypeParameters.delete(symbol);
  }
  const shared = [...probe.freeTypeParameters];
  const body = bodyOf(probe, [memberIn(home, new Map(shared.map((symbol) => [symbol, symbol.name])))]);
  const firstUser = users.filter((each) => each.getSourceFile() === home.source).sort((a, b) => a.pos - b.pos)[0];
  placeInterface(home, interfaceName, body, firstUser);

  const nameIn = (file: FileDraft): string =>
    file === home ? interfaceName : file.imports.named(home.path, interfaceName, { isType: true });
  for (const user of users) {
    const names = typeNamesIn(method, user);
    const given = body.parameters.map(
      (parameter) => [...names].find(([symbol]) => symbol.declarations?.includes(parameter))?.[1] ?? "never",
    );
    addHeritage(draft.file(user), user, nameIn(draft.file(user)) + angled(given));
  }
  const union = mayRetype && shared.length === 0 ? unionToRetype(method) : undefined;
  if (union) draft.file(union).replace(union, nameIn(draft.file(union)));
}
