import ts from '#typescript';
import { accessOn, callOf, writtenName } from '../syntax/expressions';
import { mayHold, occurrences } from '../syntax/file-index';
import { perNode } from '../syntax/memo';
import { moduleCallsIn } from './imports/module-calls';

const FRAMEWORKS = new Set([
  ...['vitest', 'sinon', '@jest/globals', 'node:test', 'bun:test'],
  ...['jest-mock-extended', 'vitest-mock-extended', 'eslint-plugin-safe-doubles/runtime'],
]);
const GLOBAL_MAKERS: readonly (readonly [string, readonly string[]])[] = [
  ['jest', ['fn', 'spyOn']],
  ['vi', ['fn', 'spyOn']],
  ['jasmine', ['createSpy', 'createSpyObj']],
];

function importsFramework(file: ts.SourceFile): boolean {
  if (![...FRAMEWORKS].some((name) => mayHold(file, name))) return false;
  const declared = file.statements.flatMap((statement) => {
    if (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)) return statement.moduleSpecifier ?? [];
    const reference = ts.isImportEqualsDeclaration(statement) ? statement.moduleReference : undefined;
    return reference && ts.isExternalModuleReference(reference) ? reference.expression : [];
  });
  const required = moduleCallsIn(file).flatMap(({ method, specifier }) => (method === 'require' ? specifier : []));
  return [...declared, ...required].some((each) => ts.isStringLiteralLike(each) && FRAMEWORKS.has(each.text));
}

function makesMocks(file: ts.SourceFile): boolean {
  return GLOBAL_MAKERS.some(
    ([owner, makers]) =>
      makers.some((maker) => mayHold(file, maker)) &&
      occurrences(file, owner).some((word) => {
        const reference = ts.isPropertyAccessExpression(word.parent) && word.parent.name === word ? word.parent : word;
        const access = ts.isIdentifier(word) ? accessOn(reference) : undefined;
        return access && callOf(access) && makers.includes(writtenName(access) ?? '');
      }),
  );
}

/** Whether a file is test code wherever it lies. In-source tests, behind `import.meta.vitest`, leave it production code. */
export const usesMockFramework = perNode((file: ts.SourceFile): boolean => {
  const isInSourceGuard = ({ parent }: ts.Node): boolean =>
    ts.isPropertyAccessExpression(parent) && ts.isMetaProperty(parent.expression);
  return (importsFramework(file) || makesMocks(file)) && !occurrences(file, 'vitest').some(isInSourceGuard);
});
