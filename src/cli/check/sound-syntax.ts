import ts from '#typescript';
import { loadGrammarCheck } from '../../hosts/compiler-users';

const checkGrammar = loadGrammarCheck();

/** The file's tree, if typescript-eslint's parser would surely accept it. Where it might not, that parser must say. */
export function parseIfSound(fileName: string, text: string, isModule: boolean): ts.SourceFile | undefined {
  if (!checkGrammar) return undefined;
  const options: ts.CreateSourceFileOptions = {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    ...(isModule && { setExternalModuleIndicator: (file) => Object.assign(file, { externalModuleIndicator: true }) }),
  };
  const hasDoubt = (node: ts.Node): boolean | undefined => {
    checkGrammar(node, node.parent, false);
    return isJudgedInConversion(node) || ts.forEachChild(node, hasDoubt);
  };
  try {
    const file = ts.createSourceFile(fileName, text, options, true);
    const { parseDiagnostics } = file as { parseDiagnostics?: readonly ts.Diagnostic[] };
    return parseDiagnostics?.length === 0 && !hasDoubt(file) ? file : undefined;
  } catch {
    // A fault of grammar, or a tree too deep for the stack.
    return undefined;
  }
}

/** What the parser may refuse while it converts the tree, beyond its check of single nodes. */
function isJudgedInConversion(node: ts.Node): boolean {
  if (ts.isArrayLiteralExpression(node) || ts.isObjectLiteralExpression(node)) return isAssignedTo(node);
  const { typeArguments, typeParameters } = node as { typeArguments?: ts.Node[]; typeParameters?: ts.Node[] };
  return typeArguments?.length === 0 || typeParameters?.length === 0 || ts.isJSDocFunctionType(node);
}

function isAssignedTo(literal: ts.Node): boolean {
  let target = literal;
  while (ts.isParenthesizedExpression(target.parent)) target = target.parent;
  const { parent } = target;
  if (ts.isForInStatement(parent) || ts.isForOfStatement(parent)) return parent.initializer === target;
  return ts.isBinaryExpression(parent) && parent.left === target;
}
