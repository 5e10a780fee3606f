import ts from 'typescript';
import { moduleBesideManualMock, symbolOfFile } from '../program/module-symbol';
import { typeOfModule } from '../trace/imports';
import type { Member } from '../trace/values';
import { traceSymbol } from '../trace/variables';
import type { ManualMock } from './facts';
import { linkExports } from './module-mocks';
import type { Survey } from './survey';

export function recogniseManualMock(survey: Survey): ManualMock | undefined {
  const { project, file, checker, tracer } = survey;
  const module = file.fileName.includes('/__mocks__/') ? moduleBesideManualMock(project.program, file) : undefined;
  const own = module && symbolOfFile(project.program, file);
  if (!module || !own) return undefined;
  const members = checker.getPropertiesOfType(typeOfModule(checker, own)).flatMap((symbol): Member[] => {
    const node = symbol.getDeclarations()?.find((declaration) => survey.owns(declaration));
    if (!node) return [];
    const nameNode = ts.getNameOfDeclaration(node) ?? node.getFirstToken() ?? node;
    const source =
      (ts.isVariableDeclaration(node) ? node.initializer : ts.isExportAssignment(node) ? node.expression : undefined) ??
      nameNode;
    return [{ name: symbol.name, nameNode, node, source, values: () => traceSymbol(tracer, symbol) }];
  });
  const complete = !/export\s*\*|module\.exports|(createMock|genMock)FromModule/.test(file.text);
  const exports = { members, complete, values: [] };
  linkExports(survey, module, exports, file.statements[0] ?? file);
  return { module, exports };
}
