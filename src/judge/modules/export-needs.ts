import ts from 'typescript';
import type { Project } from '../../program/project';
import { append } from '../../syntax/file-index';
import { identifyImport, type ModuleIdentity } from '../../program/module-identity';
import { certainEffectsOf, codeRunBy } from './certain-execution';
import { linksOf, WHOLE_MODULE, type Binding } from '../../program/imports/import-bindings';
import { allUsesIn, exportsReadBy, type ExportRead, type ImportUse } from '../../program/imports/import-uses';
import { keptBindings } from '../../program/imports/module-graph';

/** Bounds on following calls and re-exports, far above what a module does while it loads. */
const MOST_CALLED_BODIES = 500;
const MOST_REEXPORTS = 32;

/** `load`: read while the file loads. `link`: named in an import. `use`: read anywhere. */
export type Moment = 'load' | 'link' | 'use';

/** A file's need for one export of one module. */
export interface Need extends ExportRead {
  readonly binding: Binding;
  /** Absent for a mere import. */
  readonly use?: ImportUse;
  /** The modules that pass the export on to the file, each of which must be real for the need to arise. */
  readonly through: readonly string[];
  /** It is passed on by `export *`, which hands over whatever there is and asks for no name. */
  readonly starred: boolean;
}

/** By the key of the module that is needed. */
export type Needs = ReadonlyMap<string, readonly Need[]>;

export function needsOf(project: Project, file: ts.SourceFile, moment: Moment): Needs {
  return project.memo(`needs at ${moment}`, file, () => {
    const needs = new Map<string, Need[]>();
    for (const need of directNeeds(project, file, moment)) {
      addAlongReexports(project, needs, identifyImport(project, need.binding.request.specifier), need);
    }
    return needs;
  });
}

function directNeeds(project: Project, file: ts.SourceFile, moment: Moment): Need[] {
  const direct = { through: [], starred: false };
  if (moment === 'link') {
    return [...keptBindings(project, file)]
      .filter(({ imported, request }) => imported !== WHOLE_MODULE && request.form !== 'require')
      .map((binding) => ({ ...direct, binding, name: binding.imported, node: binding.local, dereferences: false }));
  }
  const uses = moment === 'use' ? allUsesIn(file) : usesWhileLoading(project, file);
  return uses.flatMap((use) => exportsReadBy(use).map((read) => ({ ...direct, ...read, use, binding: use.binding })));
}

function usesWhileLoading(project: Project, file: ts.SourceFile): ImportUse[] {
  const running = new Set<ts.Node>([file]);
  for (const code of running) {
    if (running.size > MOST_CALLED_BODIES) break;
    for (const call of certainEffectsOf(code).calls) {
      for (const body of codeRunBy(call, project.checker)) running.add(body);
    }
  }
  return [...running].flatMap((code) => certainEffectsOf(code).uses);
}

function addAlongReexports(project: Project, needs: Map<string, Need[]>, module: ModuleIdentity, need: Need): void {
  append(needs, module.key, need);
  if (!module.source || need.through.length > MOST_REEXPORTS || need.through.includes(module.key)) return;
  const { checker } = project;
  const { reexports, stars } = linksOf(module.source);
  const through = [...need.through, module.key];
  const named = reexports.get(need.name);
  if (named) {
    const next = { ...need, through, name: named.imported, starred: false };
    if (named.imported === WHOLE_MODULE) return;
    return addAlongReexports(project, needs, identifyImport(project, named.request.specifier), next);
  }
  if (need.name === 'default' || module.symbol?.exports?.has(ts.escapeLeadingUnderscores(need.name))) return;
  const origin = stars
    .map(({ specifier }) => identifyImport(project, specifier))
    .find(({ symbol }) => symbol && checker.tryGetMemberInModuleExports(need.name, symbol));
  if (origin) addAlongReexports(project, needs, origin, { ...need, through, starred: true });
}
