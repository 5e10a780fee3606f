import ts from '#typescript';
import { isWidenedWithin, nearestNames } from '../../compare/nearest-names';
import type { SuppliedExports } from '../../recognise/facts';
import type { Model } from '../../link/model';
import type { Member } from '../../trace/values';
import { modulesDoubledBy, variantsOf } from '../../program/module-doubles';
import { append, occurrences } from '../../syntax/file-index';
import { isMarkedAsOwn } from '../members/bookkeeping';
import { isTakenDespiteTypings } from '../members/existence';
import { outrunsTypings } from '../members/open-declarations';
import { verdict, type Grounds, type Verdict } from '../verdict';
import { isBookkeeping } from './bookkeeping-exports';
import { homeOfExport } from './export-home';
import { compareExport, exportsOnlyType, isReadByMetadata, valueExportNames } from './exported-names';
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
export function nonexistentExports(model: Model): Verdict<NonexistentExport>[] {
  const { project } = model;
  const doublesByMember = new Map<Member, Double[]>();
  for (const double of doublesIn(model))
    for (const member of double.exports.members) append(doublesByMember, member, double);

  return [...doublesByMember].flatMap(([member, doubles]) => {
    const { name } = member;
    const [double] = doubles;
    // One object may serve several modules, and is wrong only if it is wrong for each.
    const modules = doubles.flatMap(({ module }) =>
      module && compareExport(project, module, name) === 'cannot-fit' ? module : [],
    );
    if (!double?.module || modules.length < doubles.length) return [];
    const { module, exports, specifier, factory } = double;
    const at = model.owns(member.nameNode) ? member.nameNode : factory;
    return verdict(at, `The module does not export \`${name}\`.`, groundsOn(model, member, modules), () => {
      const unsupplied = valueExportNames(project, module).filter(
        (each) => !exports.members.some((other) => other.name === each),
      );
      return {
        member,
        at,
        specifier,
        isOnlyType: exportsOnlyType(project, module, name),
        home: homeOfExport(model, name, specifier),
        nearest: nearestNames(name, unsupplied).filter((each) => mayStandFor(model, module, name, each)),
      };
    });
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

function groundsOn(model: Model, member: Member, modules: readonly ts.Symbol[]): Grounds {
  const { project } = model;
  const { name } = member;
  return {
    underscore: () => isMarkedAsOwn(name),
    'hand-written-typings': () =>
      modules.some(({ declarations }) => declarations?.some((node) => outrunsTypings(project, node, name))),
    bookkeeping: () => modules.some((module) => isBookkeeping(model, member, module)),
    'production-has-it': () =>
      modules.some((module) => isTakenDespiteTypings(project, module, name) || isReadByMetadata(project, module, name)),
  };
}
