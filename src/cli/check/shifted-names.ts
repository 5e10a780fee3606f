import ts from 'typescript';
import { memberReferenceAt } from '../../program/project-index/member-references';
import { hasCast, isAccess, isJavaScript, lineOf, unwrap, walk } from '../../syntax/expressions';
import { indexOf, occurrences, type Word } from '../../syntax/file-index';
import { declaredName, enclosingFunction, plainName } from '../../syntax/functions';
import type { Side } from './revision';

// A verdict also asks the project index about a name: whether a subclass has it, whether any code reaches for it past the
// types, what is injected under it. The answer can lie in a file that the test does not import.

/** Every file uses these, on values that are no doubles. */
const BUILT_IN = new Set(
  [
    Array.prototype,
    String.prototype,
    Promise.prototype,
    Map.prototype,
    Set.prototype,
    Object,
    JSON,
    Math,
    console,
  ].flatMap((each) => Object.getOwnPropertyNames(each)),
);

type Owner = ts.ClassLikeDeclaration | ts.InterfaceDeclaration | ts.ObjectLiteralExpression;

const isOwner = (node: ts.Node): node is Owner =>
  ts.isClassLike(node) || ts.isInterfaceDeclaration(node) || ts.isObjectLiteralExpression(node);

const wordsIn = (file: ts.SourceFile): Word[] => [...indexOf(file).names.values()].flat();

/** A path counts by its last part, which is the same from anywhere. */
const nameOf = ({ text }: Word): string => (text.includes('/') ? text.replace(/^.*\/|\.[cm]?[jt]sx?$/gs, '') : text);

/** The class, interface or object that a word declares a member of. */
function ownerOf({ parent: member, pos }: Word): ts.Node | undefined {
  if ((member as ts.NamedDeclaration).name?.pos !== pos) return undefined;
  if (ts.isParameterPropertyDeclaration(member, member.parent)) return member.parent.parent;
  const isMember = ts.isClassElement(member) || ts.isTypeElement(member) || ts.isObjectLiteralElement(member);
  return isMember ? member.parent : undefined;
}

/** Whether a receiver may have no type of its own, so that what it is depends on other files. */
function isLoose(receiver: ts.Expression | ts.ObjectBindingPattern): boolean {
  if (!ts.isExpression(receiver) || hasCast(receiver)) return true;
  const inner = unwrap(receiver);
  const name = isAccess(inner) ? inner.getLastToken() : inner;
  if (!name || !ts.isIdentifier(name)) return isJavaScript(receiver.getSourceFile());
  return occurrences(name.getSourceFile(), name.text).some(({ parent }) => {
    if (!ts.isParameter(parent) && !ts.isVariableDeclaration(parent) && !ts.isPropertyDeclaration(parent)) return false;
    if (parent.type) return /\b(?:any|unknown|Record)\b/.test(parent.type.getText());
    return isJavaScript(parent.getSourceFile()) || (parent.initializer !== undefined && hasCast(parent.initializer));
  });
}

function isLooseReference(word: Word): boolean {
  const reference = memberReferenceAt(word);
  return reference !== undefined && (!ts.isIdentifier(word) || isLoose(reference.receiver));
}

/** Whether a word is more than a variable's name, or a use of the language's own members. */
function isShared(word: Word): boolean {
  if (!ts.isIdentifier(word) || ownerOf(word) || ts.isImportSpecifier(word.parent) || ts.isJsxAttribute(word.parent))
    return true;
  const reference = memberReferenceAt(word);
  return (
    reference !== undefined && (!BUILT_IN.has(word.text) || reference.how === 'writes' || isLoose(reference.receiver))
  );
}

/** The names that the verdicts on a test's doubles may ask about. */
export function namesAskedBy(file: ts.SourceFile): string[] {
  return wordsIn(file).filter(isShared).map(nameOf);
}

/** The members of the file's classes and interfaces that have an ancestor. */
export function namesOfHeirs(file: ts.SourceFile): string[] {
  const isHeir = (owner: ts.Node | undefined): boolean =>
    Boolean((owner as ts.ClassDeclaration | undefined)?.heritageClauses);
  return wordsIn(file)
    .filter((word) => isHeir(ownerOf(word)))
    .map(nameOf);
}

/** The members that a file reaches for past the types; with `callees`, only in the functions of those names. */
export function looseNames(file: ts.SourceFile, callees?: ReadonlySet<string>): string[] {
  const isCalled = (word: Word): boolean => {
    for (let outer = enclosingFunction(word); outer; outer = enclosingFunction(outer)) {
      const owner = ts.isClassLike(outer.parent) ? outer.parent.name?.text : undefined;
      if ([declaredName(outer)?.text, plainName(outer), owner].some((name) => name && callees?.has(name))) return true;
    }
    return false;
  };
  return wordsIn(file)
    .filter((word) => (!callees || isCalled(word)) && isLooseReference(word))
    .map(nameOf);
}

/** The tokens under which the file has something injected. */
export function injectedNames(file: ts.SourceFile): string[] {
  const isToken = ({ parent, pos }: Word): boolean => {
    const call = isAccess(parent) ? parent.parent : parent;
    return (
      ts.isCallExpression(call) &&
      ts.isDecorator(call.parent) &&
      call.arguments.pos <= pos &&
      /^inject/i.test(call.expression.getText())
    );
  };
  return /@inject/i.test(file.text) ? wordsIn(file).filter(isToken).map(nameOf) : [];
}

/** Whether the side's own lines could change what some class descends from. */
export function changesAncestry({ file, ownLines, ownWords }: Side): boolean {
  const isAncestry = (node: ts.Node): boolean =>
    ts.isHeritageClause(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isExportDeclaration(node) ||
    ts.isImportDeclaration(node);
  let found = ownWords.some((word) => ts.findAncestor(word, isAncestry));
  walk(file, (node) => void (found ||= ts.isClassLike(node) && ownLines.has(lineOf(node))));
  return found;
}

/** The names on the lines that a change removed or altered, and the members of each class or object that it reshaped. */
export function lostNames({ file, ownLines, ownWords }: Side): string[] {
  const reshaped = new Set(ownWords.map((word) => ownerOf(word) ?? ts.findAncestor(word, ts.isHeritageClause)?.parent));
  walk(file, (node) => void (isOwner(node) && ownLines.has(lineOf(node)) && reshaped.add(node)));
  reshaped.delete(undefined);
  const isHandedOn = (word: Word): boolean =>
    ts.isIdentifier(word) &&
    occurrences(file, word.text).some(({ parent }) => ts.isImportSpecifier(parent) || ts.isFunctionDeclaration(parent));
  return [
    ...ownWords.filter((word) => isShared(word) || isHandedOn(word)),
    ...wordsIn(file).filter((word) => reshaped.has(ownerOf(word))),
  ].map(nameOf);
}

/** The members that the side's own lines call, or write on an object other than `this`. */
export function membersThat(how: 'calls' | 'writes', { ownWords }: Side): string[] {
  return ownWords.flatMap((word) => {
    const reference = memberReferenceAt(word);
    return reference?.how === how && reference.receiver.kind !== ts.SyntaxKind.ThisKeyword ? word.text : [];
  });
}
