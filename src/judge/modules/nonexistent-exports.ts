import ts from '#typescript';
import { isWidenedWithin, nearestNames } from '../../compare/nearest-names';
import type { SuppliedExports } from '../../recognise/facts';
import type { Model } from '../../link/model';
import type { Member } from '../../trace/values';
import { modulesDoubledBy, variantsOf } from '../../program/module-doubles';
import { append, occurrences } from '../../syntax/file-index';
import { isBookkeeping } from './bookkeeping-exports';
import { homeOfExport } from './export-home';
import {
  compareExport,
  exportsOnlyType,
  isReadByMetadata,
  isTakenByProduction,
  isTakenByTests,
  valueExportNames,
} from './exported-names';
import { typeOfMember } from '../../compare/members';
import { typeOfModule } from '../../trace/imports';
import { dependenciesOf, type Dependency } from '../../program/imports/module-graph';

export interface NonexistentExport {
  readonly member: Member;
  /** The member's name, or the factory if another file supplies the member. */
  readonly at: ts.Node;
  readonly specifier: string;
  readonly isOnlyType: boolean;
  /** The module that does export the name. */
  readonly home: string | undefined;
  /** Exports of a similar name that the mock does not supply. */
  readonly nearest: readonly string[];
}

interface Double {
  readonly module: ts.Symbol | undefined;
  readonly exports: SuppliedExports;
  readonly specifier: string;
  readonly factory: ts.Node;
}

/** The names that the file's factories, or the file as a manual mock, supply in vain. */
export function nonexistentExports(model: Model): NonexistentExport[] {
  const { project } = model;
  const doublesByMember = new Map<Member, Double[]>();
  for (const double of doublesIn(model))
    for (const member of double.exports.members) append(doublesByMember, member, double);

  return [...doublesByMember].flatMap(([member, doubles]) => {
    const { name } = member;
    const [double] = doubles;
    // One object may serve several modules, and is wrong only if it is wrong for each.
    if (!double?.module || !doubles.every((each) => isForeign(model, member, each))) return [];
    const { module, exports, specifier, factory } = double;
    const unsupplied = valueExportNames(project, module).filter(
      (each) => !exports.members.some((other) => other.name === each),
    );
    return {
      member,
      at: model.owns(member.nameNode) ? member.nameNode : factory,
      specifier,
      isOnlyType: exportsOnlyType(project, module, name),
      home: homeOfExport(model, name, specifier),
      nearest: nearestNames(name, unsupplied).filter((each) => mayStandFor(model, module, name, each)),
    };
  });
}

/** Whether a stray name may be meant for an export that is like it, and not for a member of that or for another thing. */
function mayStandFor({ project, checker, file }: Model, module: ts.Symbol, name: string, candidate: string): boolean {
  const type = typeOfMember(checker, typeOfModule(checker, module), candidate);
  if (type?.getProperty(name)) return false;
  const namesIt = ({ module: { source } }: Dependency): boolean =>
    source !== undefined && !module.declarations?.includes(source) && occurrences(source, candidate).length > 0;
  return !isWidenedWithin(name, candidate) || dependenciesOf(project, file).some(namesIt);
}

function doublesIn({ moduleMocks, manualMock, file, project }: Model): Double[] {
  const doubles = moduleMocks.flatMap(({ module, exports, path: specifier, call, virtual }): Double[] => {
    if (!exports) return [];
    const modules = virtual ? [] : [...new Set([module ?? [], variantsOf(project, specifier, file)].flat())];
    const factory = call.arguments[1] ?? call;
    return (modules.length > 0 ? modules : [undefined]).map((each) => ({ module: each, exports, specifier, factory }));
  });
  if (!manualMock) return doubles;
  const originals = modulesDoubledBy(project, file).map((each) => ({ ...manualMock, ...each, factory: file }));
  const isLikeliest = ({ module }: Double): number => Number(module === manualMock.module);
  return [...doubles, ...originals.sort((a, b) => isLikeliest(b) - isLikeliest(a))];
}

function isForeign(model: Model, member: Member, { module, factory }: Double): boolean {
  const { project } = model;
  const { name } = member;
  if (!module || compareExport(project, module, name) !== 'cannot-fit') return false;
  if (isBookkeeping(model, member, module) || isReadByMetadata(project, module, name)) return false;
  if (ts.isSourceFile(factory) && isTakenByTests(project, factory, name)) return false;
  const hasOnlyTypings = module.declarations?.every((node) => node.getSourceFile().isDeclarationFile);
  return !hasOnlyTypings || !isTakenByProduction(project, module, name);
}
