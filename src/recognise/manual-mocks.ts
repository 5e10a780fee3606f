import ts from '#typescript';
import { modulesDoubledBy, type DoubledModule } from '../program/module-doubles';
import { symbolOfFile } from '../program/module-symbol';
import { isAccess, walk, writtenName } from '../syntax/expressions';
import { typeOfModule } from '../trace/imports';
import type { Member } from '../trace/values';
import { traceSymbol } from '../trace/variables';
import type { ManualMock, SuppliedExports } from './facts';
import { linkExports } from './module-mocks';
import type { Survey } from './survey';

/** The file as a double of a module: in a `__mocks__` folder, or put in the module's place by the runner's alias. */
export function recogniseManualMock(survey: Survey): ManualMock | undefined {
  const { project, file } = survey;
  const candidates = modulesDoubledBy(project, file);
  const own = candidates.length > 0 ? symbolOfFile(project.program, file) : undefined;
  if (!own) return undefined;
  const exports = exportsOf(survey, own);
  const originals = likeliest(survey, candidates, exports.members);
  const [first] = originals;
  for (const { module } of originals) linkExports(survey, module, exports, file.statements[0] ?? file);
  return first && { module: first.module, exports };
}

/** Where a local file and a package share the mock's name, it is a double of the one whose exports it has. */
function likeliest({ checker }: Survey, all: readonly DoubledModule[], members: readonly Member[]): DoubledModule[] {
  const shared = all.map(({ module, by }) => {
    const type = typeOfModule(checker, module);
    const isCommonJs = by === 'package' && !type.getProperty('default');
    return members.filter(({ name }) => type.getProperty(name) || (name === 'default' && isCommonJs)).length;
  });
  const most = Math.max(...shared);
  // A file of fixtures may have the name of a package by chance.
  return all.filter(({ by }, index) => shared[index] === most && (most > 0 || by !== 'package'));
}

function exportsOf(survey: Survey, own: ts.Symbol): SuppliedExports {
  const { checker, tracer, file } = survey;
  const members = typeOfModule(checker, own)
    .getProperties()
    .flatMap((symbol): Member[] => {
      const node = symbol.getDeclarations()?.find((declaration) => survey.owns(declaration));
      if (!node) return [];
      const nameNode = ts.getNameOfDeclaration(node) ?? node.getFirstToken() ?? node;
      const source =
        (ts.isVariableDeclaration(node)
          ? node.initializer
          : ts.isExportAssignment(node)
            ? node.expression
            : undefined) ?? nameNode;
      return [{ name: symbol.name, nameNode, node, source, values: () => traceSymbol(tracer, symbol) }];
    });
  return { members, complete: isListable(file), values: [] };
}

/** Whether the file's exports are all named in it. */
function isListable(file: ts.SourceFile): boolean {
  let listable = true;
  walk(file, (node) => {
    if (ts.isExportDeclaration(node)) listable &&= node.exportClause !== undefined;
    else if (ts.isExportAssignment(node)) listable &&= !node.isExportEquals;
    else if (isAccess(node)) listable &&= writtenName(node) !== 'exports';
    else if (ts.isIdentifier(node) && node.text === 'exports')
      listable &&= isAccess(node.parent) && writtenName(node.parent) !== undefined;
    return listable;
  });
  return listable;
}
