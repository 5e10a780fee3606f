import type ts from 'typescript';
import { isComponentFile, isInNodeModules } from './file-paths';
import { linksOf } from './imports/import-bindings';
import type { ModuleResolver } from './module-resolver';

/** Whether a file imports a component, or a module that the runner finds elsewhere than the program's compiler did. */
export function departsFromRunner(program: ts.Program, file: ts.SourceFile, resolver: ModuleResolver): boolean {
  return linksOf(file).requests.some(({ specifier, form }) => {
    if (!isComponentFile(specifier.text) && !resolver.substitutionFor(specifier.text, file.fileName)) return false;
    const wanted = resolver.resolve(specifier.text, file.fileName, undefined)?.resolvedFileName;
    if (wanted && isComponentFile(wanted)) return true;
    const found = program.getTypeChecker().getSymbolAtLocation(specifier)?.valueDeclaration;
    const isAmbient = found !== undefined && found !== found.getSourceFile();
    const isUntyped = !found && (form === 'require' || isInNodeModules(wanted ?? ''));
    return !isAmbient && !isUntyped && found?.getSourceFile().fileName !== wanted;
  });
}
