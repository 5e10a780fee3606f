import ts from '#typescript';
import type { Checker } from '../../../program/checker';
import { insertAt, isIdentifierName, propertyKey, renameMember, replace, type TextEdit } from '../../../report/edits';
import { occurrences } from '../../../syntax/file-index';
import { symbolOf } from '../../../trace/symbols';

const isNamed = (node: ts.Node, name: string): boolean => ts.isIdentifier(node) && node.text === name;

function isVariableName(word: ts.Node): boolean {
  const { parent } = word;
  if (!ts.isIdentifier(word)) return false;
  if ((parent as ts.NamedDeclaration).name !== word) return (parent as ts.BindingElement).propertyName !== word;
  const isMember = ts.isObjectLiteralElement(parent) || ts.isClassElement(parent) || ts.isTypeElement(parent);
  return ts.isShorthandPropertyAssignment(parent) || !(isMember || ts.isPropertyAccessExpression(parent));
}

/** The other places in its file that name the variable which a word declares. */
export function referencesOf(checker: Checker, declared: ts.Identifier): ts.Node[] {
  const isItsOwn = (word: ts.Node): boolean => {
    const { parent } = word;
    const isLocalExport = ts.isExportSpecifier(parent) && !parent.parent.parent.moduleSpecifier;
    if (isLocalExport) return (parent.propertyName ?? parent.name) === word;
    return (
      isVariableName(word) && (symbolOf(checker, word)?.declarations?.some((node) => node === declared.parent) ?? false)
    );
  };
  return occurrences(declared.getSourceFile(), declared.text).filter((word) => word !== declared && isItsOwn(word));
}

/** Undefined if the new name cannot be a variable's in that file. */
function renameVariable(checker: Checker, declared: ts.Identifier, to: string): TextEdit[] | undefined {
  const isKeyword = ts.identifierToKeywordKind(ts.factory.createIdentifier(to)) ?? ts.SyntaxKind.LastKeyword;
  if (!isIdentifierName(to) || isKeyword <= ts.SyntaxKind.LastFutureReservedWord) return undefined;
  if (occurrences(declared.getSourceFile(), to).some(isVariableName)) return undefined;
  const uses = referencesOf(checker, declared).map((word): TextEdit => {
    const { parent } = word;
    if (ts.isShorthandPropertyAssignment(parent)) return replace(word, `${declared.text}: ${to}`);
    if (ts.isPropertyAssignment(parent) && isNamed(parent.name, to)) return replace(parent, to);
    return replace(word, ts.isExportSpecifier(parent) && !parent.propertyName ? `${to} as ${declared.text}` : to);
  });
  return [replace(declared, to), ...uses];
}

/** Makes a word name another member or export. Undefined where that cannot be written. */
export function renameWord(checker: Checker, word: ts.Node, to: string): TextEdit[] | undefined {
  const { parent } = word;
  if (!ts.isIdentifier(word)) return renameMember(word, to);
  if (ts.isImportSpecifier(parent)) {
    if (parent.propertyName)
      return [
        isNamed(parent.name, to)
          ? { start: word.getStart(), end: parent.end, text: to }
          : replace(word, propertyKey(to)),
      ];
    return renameVariable(checker, word, to) ?? [insertAt(word.getStart(), `${propertyKey(to)} as `)];
  }
  if (ts.isExportSpecifier(parent)) {
    const isLocal = !parent.propertyName && !parent.parent.parent.moduleSpecifier;
    return [replace(word, isLocal ? `${word.text} as ${propertyKey(to)}` : propertyKey(to))];
  }
  if (ts.isQualifiedName(parent) || ts.isImportTypeNode(parent) || ts.isJsxAttribute(parent))
    return isIdentifierName(to) ? [replace(word, to)] : undefined;
  if (ts.isPropertyAssignment(parent) && isNamed(parent.initializer, to)) return [replace(parent, to)];
  if (ts.isPropertyAccessExpression(parent) && !isIdentifierName(to)) {
    const start = parent.questionDotToken?.end ?? word.pos - 1;
    return [{ start, end: word.end, text: `[${propertyKey(to)}]` }];
  }
  const declaresVariable =
    isVariableName(word) && !ts.isShorthandPropertyAssignment(parent) && !ts.isBindingElement(parent);
  return declaresVariable ? renameVariable(checker, word, to) : renameMember(word, to);
}
