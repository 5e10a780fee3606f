import ts from '#typescript';
import { basesOf, typeOfMember } from '../../compare/members';
import { declarationsOf, isUndecided } from '../../compare/types';
import { vueBaseOptions } from '../../libraries/vue';
import { resolverOf } from '../../program/module-resolver';
import type { Project } from '../../program/project';
import {
  accessOn,
  assignmentTo,
  calledPath,
  callTaking,
  contains,
  isJavaScript,
  outermost,
  walk,
  writtenName,
} from '../../syntax/expressions';
import { occurrences } from '../../syntax/file-index';
import { declaredName, hasModifier, isFunctionNode, ownerOfThis, realParameters } from '../../syntax/functions';

/** Functions of the language that give their first argument members. */
const COPIERS = new Set(['Object.assign', 'Object.defineProperties']);
const SETTERS = new Set(['Object.defineProperty', 'Reflect.defineProperty', 'Reflect.set']);

function memberTakenFrom(object: ts.Node): string | undefined {
  const access = accessOn(object);
  return access && writtenName(access);
}

/** Whether an object, where this expression stands for it, may be given a member whose name is not written out. */
function mayGrow(project: Project, object: ts.Node, seen: Set<ts.Node>): boolean {
  const { checker } = project;
  const isAnyName = (key: ts.Node | undefined): boolean =>
    key !== undefined &&
    !(checker.getTypeAtLocation(key).flags & (ts.TypeFlags.Literal | ts.TypeFlags.ESSymbolLike | ts.TypeFlags.Index));
  const growsAs = (name: ts.Node | undefined, scope: ts.Node): boolean =>
    name !== undefined &&
    ts.isIdentifier(name) &&
    !seen.has(name) &&
    seen.add(name) &&
    occurrences(name.getSourceFile(), name.text).some(
      (word) => word.pos > name.pos && word.end <= scope.end && mayGrow(project, word, seen),
    );
  const access = accessOn(object);
  if (access && memberTakenFrom(object) === 'prototype') return mayGrow(project, access, seen);
  if (access)
    return ts.isElementAccessExpression(access) && !!assignmentTo(access) && isAnyName(access.argumentExpression);
  const { parent } = outermost(object);
  if (ts.isVariableDeclaration(parent)) return growsAs(parent.name, parent.parent.parent.parent);
  const call = callTaking(object);
  const index = call?.arguments?.indexOf(outermost(object) as ts.Expression) ?? -1;
  if (!call?.arguments) return false;
  if (ts.isNewExpression(call)) return ts.isIdentifier(call.expression) && call.expression.text === 'Proxy';
  const path = calledPath(call) ?? '';
  if (COPIERS.has(path) || SETTERS.has(path)) return index === 0 && (COPIERS.has(path) || isAnyName(call.arguments[1]));
  const callee = checker.getResolvedSignature(call)?.declaration;
  if (callee && isFunctionNode(callee) && callee.body) return growsAs(realParameters(callee)[index]?.name, callee);
  // A package's function that takes any object and something more, and is called for its effect, may copy as `assign` does.
  const taken = callee && !ts.isJSDocSignature(callee) ? realParameters(callee)[0] : undefined;
  const takesAnything = !taken || (isUndecided(checker.getTypeAtLocation(taken)) && !taken.dotDotDotToken);
  const isOfLanguage = callee !== undefined && project.program.isSourceFileDefaultLibrary(callee.getSourceFile());
  const isForEffect = ts.isExpressionStatement(call.parent) && index === 0 && call.arguments.length > 1;
  return isForEffect && takesAnything && !isOfLanguage && project.sideOf(call.getSourceFile()) === 'production';
}

/** Whether a class, or one that it extends, takes on members that it does not declare. */
export function computesMembers(project: Project, type: ts.Type): boolean {
  const { checker } = project;
  const lineage = new Set([type]);
  for (const each of lineage)
    for (const base of basesOf(checker, each, ts.SyntaxKind.ExtendsKeyword)) lineage.add(base);
  const isStaticSide = type.getConstructSignatures().length > 0;
  return [...lineage].flatMap(declarationsOf).some((maker) => {
    const home = maker.getSourceFile();
    if (home.isDeclarationFile || !(ts.isClassLike(maker) || isFunctionNode(maker))) return false;
    const names: ts.Node[] = [...occurrences(home, declaredName(maker)?.text ?? '')];
    const objects: ts.Node[] = [];
    walk(maker, (node) => {
      if (node.kind !== ts.SyntaxKind.ThisKeyword || (ownerOfThis(node) ?? maker) !== maker) return;
      const member = ts.findAncestor(node, ts.isClassElement);
      (member && hasModifier(member, ts.SyntaxKind.StaticKeyword) ? names : objects).push(node);
    });
    for (const name of names) {
      const access = memberTakenFrom(name) === 'prototype' ? accessOn(name) : undefined;
      const isOwnFactory = ts.isNewExpression(name.parent) && name.parent.expression === name && contains(maker, name);
      const made = isOwnFactory ? name.parent : access;
      if (made) objects.push(made);
    }
    return (isStaticSide ? names.filter((name) => memberTakenFrom(name) !== 'prototype') : objects).some((object) =>
      mayGrow(project, object, new Set()),
    );
  });
}

/** In JavaScript, nothing holds a place to the type of the first value that is put there. */
export function isInferredFromOneValue(declaration: ts.Node): boolean {
  if (!isJavaScript(declaration.getSourceFile()) || ts.getJSDocType(declaration)) return false;
  if (ts.isPropertyAssignment(declaration)) return isInferredFromOneValue(declaration.parent);
  if (!ts.isObjectLiteralExpression(declaration))
    return ts.isBinaryExpression(declaration) || ts.isPropertyDeclaration(declaration);
  const { parent } = outermost(declaration);
  const isTopLevel = !ts.findAncestor(parent, (outer) => ts.isFunctionLike(outer) || ts.isClassLike(outer));
  const holdsCode = declaration.properties.some((each) =>
    isFunctionNode(ts.isPropertyAssignment(each) ? each.initializer : each),
  );
  // What a module exports or a function returns is the value itself, and no sample of it.
  if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) return false;
  if (ts.isPropertyAssignment(parent)) return !holdsCode || isInferredFromOneValue(parent.parent);
  if (ts.isVariableDeclaration(parent))
    return !(parent.parent.flags & ts.NodeFlags.Const) || !(isTopLevel || holdsCode);
  return !isTopLevel;
}

/** Whether a literal is a part of a component's options, and a mixin of that component has the member. */
export function isInheritedOption({ checker }: Project, declaration: ts.Node, name: string): boolean {
  const literals: ts.Node[] = [];
  for (let outer = declaration; outer.parent; outer = outer.parent)
    if (ts.isObjectLiteralExpression(outer)) literals.push(outer);
  const basesOfOptions = (options: ts.Type): ts.Type[] =>
    vueBaseOptions
      .flatMap((key) => options.getProperty(key)?.valueDeclaration ?? [])
      .flatMap((node) => (ts.isPropertyAssignment(node) ? node.initializer : node))
      .flatMap((node): readonly ts.Node[] => (ts.isArrayLiteralExpression(node) ? node.elements : [node]))
      .map((node) => checker.getTypeAtLocation(node));
  const bases = new Set(literals.flatMap((literal) => basesOfOptions(checker.getTypeAtLocation(literal))));
  for (const base of bases) for (const next of basesOfOptions(base)) bases.add(next);
  return [...bases].some((base) => {
    const sections = base.getProperties().flatMap((each) => typeOfMember(checker, base, each.name) ?? []);
    const made = sections.flatMap((each) => each.getCallSignatures()).map((each) => each.getReturnType());
    const isLiteral = declarationsOf(base).some(ts.isObjectLiteralExpression);
    return !isLiteral || [base, ...sections, ...made].some((each) => typeOfMember(checker, each, name));
  });
}

/** Whether the project itself writes the typings of some code, and that code may have the name all the same. */
export function outrunsTypings(project: Project, declaration: ts.Node, name: string): boolean {
  const { fileName, isDeclarationFile } = declaration.getSourceFile();
  const ambient = ts.findAncestor(
    declaration,
    (node): node is ts.ModuleDeclaration => ts.isModuleDeclaration(node) && ts.isStringLiteral(node.name),
  );
  if (!isDeclarationFile || project.sideOf(declaration.getSourceFile()) === 'third-party') return false;
  const resolver = resolverOf(project.program, project.options);
  const real = ambient
    ? resolver.resolve(ambient.name.text, fileName, undefined)?.resolvedFileName
    : fileName.replace(/\.d\.([cm]?)ts$/, '.$1js');
  const text = real && resolver.disk.readFile(real);
  if (!real || text === undefined) return false;
  const code = ts.createSourceFile(real, text, ts.ScriptTarget.Latest, true);
  // An augmentation adds to typings that the compiler reads anyway.
  if (code.isDeclarationFile) return false;
  const takesFromOthers = code.statements.some((each) => ts.isExportDeclaration(each) && !each.exportClause);
  return (
    takesFromOthers ||
    [name, 'require', 'assign'].some((each) => occurrences(code, each).length > 0) ||
    (!ts.isSourceFile(declaration) && declaration !== ambient && code.statements.some(ts.isImportDeclaration))
  );
}
