import ts from '#typescript';
import { compareMember, memberNames, requiresMember } from '../../compare/members';
import { alternatives, isClassInstance } from '../../compare/types';
import type { Model } from '../../link/model';
import type { Checker } from '../../program/checker';
import { projectIndex } from '../../program/project-index';
import { isCast } from '../../syntax/expressions';
import { occurrences } from '../../syntax/file-index';
import { isSuppressed } from '../../syntax/suppressions';
import { symbolOf } from '../../trace/symbols';
import { verdict, type Verdict } from '../verdict';

/** A class of test code that is passed off, with no cast, as a whole interface of which it lacks a part. */
export interface IncompleteClass {
  node: ts.ClassDeclaration;
  type: ts.Type;
  names: string[];
  /** The `implements`, or the place where an instance is handed over. */
  site: ts.Node;
}

/** A new instance, or the mentions of the constant that holds it. */
function mentionsOf(checker: Checker, made: ts.NewExpression): ts.Expression[] {
  const { parent } = made;
  if (!ts.isVariableDeclaration(parent) || parent.type || !ts.isIdentifier(parent.name)) return [made];
  const isHandedOver = (word: ts.Node): boolean =>
    word !== parent.name && !ts.isPropertyAccessExpression(word.parent) && ts.isIdentifier(word);
  return occurrences(made.getSourceFile(), parent.name.text)
    .filter(isHandedOver)
    .filter((word): word is ts.Identifier => symbolOf(checker, word as ts.Identifier)?.valueDeclaration === parent);
}

/** A cast or a suppression says that a part will do. */
function isMeantAsWhole(site: ts.Node): boolean {
  return !ts.findAncestor(site, isCast) && !isSuppressed(site);
}

function* handoversOf({ project, checker, file }: Model, node: ts.ClassDeclaration): Generator<ts.Expression> {
  const name = node.name?.text ?? '';
  const isExported = (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Export) !== 0;
  const words = isExported
    ? [...projectIndex(project).mentionsOf(name, 'test'), ...projectIndex(project).mentionsOf(name)]
    : occurrences(file, name);
  for (const { parent } of words) {
    if (!ts.isNewExpression(parent) || !isMeantAsWhole(parent)) continue;
    if (checker.getTypeAtLocation(parent.expression).getSymbol()?.valueDeclaration !== node) continue;
    yield* mentionsOf(checker, parent).filter(isMeantAsWhole);
  }
}

function* demandsOn(model: Model, node: ts.ClassDeclaration): Generator<[ts.Node, ts.Type | undefined]> {
  const { checker } = model;
  const promised = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ImplementsKeyword)?.types;
  for (const site of promised ?? []) yield [site, checker.getTypeAtLocation(site)];
  for (const site of promised ? [] : handoversOf(model, node)) yield [site, checker.getContextualType(site)];
}

function judge(model: Model, node: ts.ClassDeclaration): Verdict<IncompleteClass> | undefined {
  const { checker, project } = model;
  const own = checker.getTypeAtLocation(node);
  for (const [site, wanted] of demandsOn(model, node)) {
    const [type, other] = wanted ? alternatives(wanted) : [];
    const home = type?.getSymbol()?.declarations?.[0]?.getSourceFile();
    if (!type || other || !home || project.sideOf(home) !== 'production') continue;
    const names = memberNames(type, isClassInstance(type) ? 'public' : undefined).filter(
      (name) => requiresMember(checker, type, name) && compareMember(checker, own, name) === 'cannot-fit',
    );
    const claim = `The class has no \`${names.join('`, `')}\`.`;
    if (names.length > 0)
      return verdict(node, claim, { 'unused-part': () => true }, () => ({ node, type, names, site }));
  }
  return undefined;
}

export function incompleteClasses(model: Model): Verdict<IncompleteClass>[] {
  return model.file.statements
    .filter(ts.isClassDeclaration)
    .filter((node) => node.name && isMeantAsWhole(node.name))
    .filter((node) => !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Abstract))
    .flatMap((node) => judge(model, node) ?? []);
}
