import ts from '#typescript';
import { memberReferenceAt } from '../../program/project-index/member-references';
import {
  callOf,
  callTaking,
  hasCast,
  isAccess,
  isJavaScript,
  namesAfter,
  outermost,
  unwrap,
} from '../../syntax/expressions';
import { indexOf, isVariable, type Word } from '../../syntax/file-index';
import { declaredName, enclosingFunction, plainName } from '../../syntax/functions';
import { perNode } from '../../syntax/memo';
import type { Revision, Side } from './revision';

// A verdict also asks the project index about a name: whether a subclass has it, whether any code reaches for it past the
// types, what is injected under it. The answer can lie in a file that the test does not import.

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
  return untypedNamesIn(name.getSourceFile()).has(name.text);
}

const untypedNamesIn = perNode((file: ts.SourceFile): ReadonlySet<string> => {
  const isUntyped = (word: Word): boolean => {
    const { parent } = word;
    if (!isVariable(parent) || parent.name !== word) return false;
    if (parent.type) return /\b(?:any|unknown|Record)\b/.test(parent.type.getText());
    return isJavaScript(file) || (parent.initializer !== undefined && hasCast(parent.initializer));
  };
  return new Set(
    wordsIn(file)
      .filter(isUntyped)
      .map(({ text }) => text),
  );
});

const silencesCompiler = perNode((file: ts.SourceFile): boolean =>
  /@ts-(?:ignore|expect-error|nocheck)/.test(file.text),
);

function isLooseReference(word: Word): boolean {
  const reference = memberReferenceAt(word);
  if (!reference) return false;
  return silencesCompiler(word.getSourceFile()) || !ts.isIdentifier(word) || isLoose(reference.receiver);
}

/** Whether a test gives a double the name, or treats the member of that name as a mock. */
function isSupplied(word: Word): boolean {
  if (!ts.isIdentifier(word) || ownerOf(word)) return true;
  const { how, node } = memberReferenceAt(word) ?? {};
  if (!node) return false;
  const isHandled =
    callTaking(node) !== undefined || namesAfter(node).length > 0 || hasCast(outermost(node) as ts.Expression);
  return (
    how === 'writes' ||
    isHandled ||
    ts.isBindingElement(node) ||
    ts.isArrowFunction(outermost(callOf(node) ?? node).parent) ||
    isLooseReference(word)
  );
}

/** The names that the verdicts on a test's doubles may ask about. */
export function namesAskedBy(file: ts.SourceFile): string[] {
  const isToken = (word: Word): boolean => ts.isPropertyAssignment(word.parent) && plainName(word.parent) === 'provide';
  return wordsIn(file)
    .filter((word) => isSupplied(word) || isToken(word))
    .map(nameOf);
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
    .filter((word) => !isBuiltIn(word) && (!callees || isCalled(word)) && isLooseReference(word))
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

function hasOwnWordIn({ ownWords }: Side, isPlace: (node: ts.Node) => boolean): boolean {
  return ownWords.some((word) => ts.findAncestor(word, isPlace));
}

const isLink = (node: ts.Node): boolean => ts.isExportDeclaration(node) || ts.isImportDeclaration(node);

/** Whether a name that the file imported or passed on is gone, or comes from elsewhere. */
function losesLink({ before, after }: Revision): boolean {
  const linksOf = (file: ts.SourceFile): string[] =>
    wordsIn(file).flatMap((word) => {
      const link = ts.findAncestor(word, isLink) as ts.ImportDeclaration | undefined;
      return link ? `${word.parent.kind} ${word.text} ${link.moduleSpecifier?.getText().slice(1, -1)}` : [];
    });
  const kept = new Set(linksOf(after.file));
  return linksOf(before.file).some((each) => !kept.has(each));
}

/** Whether a change can alter what some class descends from. A mixin's ancestor is an expression outside any function. */
export function changesAncestry(revision: Revision): boolean {
  const isAncestry = (node: ts.Node): boolean =>
    ts.isHeritageClause(node) ||
    ts.isTypeAliasDeclaration(node) ||
    (ts.isVariableDeclaration(node) && isAncestor(node));
  const isAncestor = (node: ts.VariableDeclaration): boolean =>
    !enclosingFunction(node) && /^[A-Z].*[a-z]/.test(node.name.getText());
  return hasOwnWordIn(revision.before, isAncestry) || losesLink(revision);
}

/** Whether a change can alter the type of something that the file declares. */
export function changesTypes(revision: Revision): boolean {
  const givesType = (node: ts.Node): boolean =>
    ts.isTypeNode(node) || (ts.isNewExpression(node.parent ?? node) && ts.isIdentifier(node));
  return hasOwnWordIn(revision.before, givesType) || losesLink(revision);
}

/** What the project index can learn from a word, if anything: equal for two words that give it the same. */
function entryOf(word: Word): string | undefined {
  const owner = ownerOf(word);
  const { how, node, receiver } = memberReferenceAt(word) ?? {};
  if (owner && isOwner(owner)) {
    const home = ts.findAncestor(owner, (each) => plainName(each as ts.NamedDeclaration) !== undefined);
    const heritage = ts.isObjectLiteralExpression(owner) ? '' : owner.heritageClauses?.map((each) => each.getText());
    if (ts.isInterfaceDeclaration(owner) && !heritage) return undefined;
    const value = ts.isPropertyAssignment(word.parent) && hasCast(word.parent.initializer) ? word.parent.getText() : '';
    const arity = ts.isFunctionLike(word.parent) ? word.parent.parameters.length : '';
    return `${word.text} of ${home && plainName(home as ts.NamedDeclaration)} ${heritage} ${value} ${arity}`;
  }
  if (node && (how !== 'reads' || isLooseReference(word)))
    return `${word.text} ${how} ${callOf(node)?.arguments.length} ${receiver?.getText().replace(/\(.*/s, '')}`;
  if (ts.isJsxAttribute(word.parent)) return `${word.text} attribute`;
  return ts.findAncestor(word, isLink) ? `${word.text} link` : undefined;
}

/** Whether the language's own objects have the member, so that every file calls it, on values that are no doubles. */
function isBuiltIn({ text }: Word): boolean {
  return [[], '', Promise.prototype, Map.prototype, Set.prototype, Object, JSON, Math, console].some(
    (each) => text in Object(each),
  );
}

/** The names for which the index has lost an entry, and the members of each class or object that has lost one. */
export function lostNames({ before, after }: Revision): string[] {
  const kept = new Set(wordsIn(after.file).map(entryOf)).add(undefined);
  const words = wordsIn(before.file);
  const isPlainCall = (word: Word): boolean =>
    memberReferenceAt(word)?.how === 'calls' && isBuiltIn(word) && !isLooseReference(word);
  const lost = words.filter((word) => !kept.has(entryOf(word)) && !isPlainCall(word));
  // What has lost a method may no longer play an interface, and so no longer vouches for its other members.
  const reshaped = new Set(
    lost.filter(({ parent }) => !ts.isPropertyAssignment(parent) || ts.isFunctionLike(parent.initializer)).map(ownerOf),
  );
  reshaped.delete(undefined);
  return [...lost, ...words.filter((word) => reshaped.has(ownerOf(word)))].map(nameOf);
}

/** The members that some words call, or write on an object other than `this`. */
export function membersThat(how: 'calls' | 'writes', words: readonly Word[]): string[] {
  return words.flatMap((word) => {
    const reference = memberReferenceAt(word);
    return reference?.how === how && reference.receiver.kind !== ts.SyntaxKind.ThisKeyword ? word.text : [];
  });
}
