import path from 'node:path';
import ts from '#typescript';
import type { LoadWithMocks } from '../libraries/library-vocabulary';
import { isRelativeSpecifier } from '../program/file-paths';
import { isAccess, unwrap } from '../syntax/expressions';
import type { Member, Value } from '../trace/values';
import { linkExports } from './module-mocks';
import type { Survey } from './survey';

/** `proxyquire('./till', { './prices': double })` mocks each path for that one load. */
export function recogniseLoadWithMocks(survey: Survey, call: ts.CallExpression, meaning: LoadWithMocks): void {
  const { tracer, project, facts } = survey;
  const test = call.getSourceFile();
  const [first, ...rest] = call.arguments;
  const loadedPath = first && tracer.stringOf(first);
  const loaded = loadedPath === undefined ? undefined : project.moduleSymbol(loadedPath, test)?.valueDeclaration;
  const from = meaning.relativeTo === 'test' ? test : loaded?.getSourceFile();
  if (!from) return;
  const isOwn = ({ name }: { name: string }): boolean => !meaning.directives.includes(name);
  const membersOf = (values: readonly Value[]): Member[] =>
    values.flatMap((value) => (value.kind === 'object' ? tracer.members.of(value).members : [])).filter(isOwn);

  const maps = rest.filter((argument) => !isOwnUrl(argument)).slice(0, meaning.maps);
  // Any other parent than the test's own URL moves what the paths start from.
  if (maps[0] && !tracer.valuesOf(maps[0]).some(({ kind }) => kind === 'object')) return;
  for (const entry of maps.flatMap((map) => membersOf(tracer.valuesOf(map)))) {
    const values = entry.values();
    const module = project.moduleSymbol(entry.name, from);
    const exports = { members: membersOf(values), complete: false, values };
    linkExports(survey, module, exports, call);
    const specifier = ts.isComputedPropertyName(entry.nameNode) ? entry.nameNode.expression : entry.nameNode;
    const isKnown = facts.moduleMocks.some((mock) => mock.specifier === specifier && mock.module === module);
    if (!survey.owns(call) || !survey.owns(specifier) || isKnown) continue;
    facts.moduleMocks.push({
      call,
      specifier: specifier as ts.Expression,
      path: asSeenFrom(test, from, entry.name),
      writtenFrom: from === test ? undefined : from,
      runner: 'library',
      hoisted: false,
      unmocks: false,
      linksStrictly: false,
      // `null` plays a module that is not installed.
      virtual: values.some(({ kind }) => kind === 'primitive'),
      module,
      exports,
    });
  }
}

function isOwnUrl(argument: ts.Expression): boolean {
  const inner = unwrap(argument);
  return isAccess(inner) && ts.isMetaProperty(inner.expression);
}

/** A specifier of one file, as another would write it. */
export function asSeenFrom(reader: ts.SourceFile, from: ts.SourceFile, specifier: string): string {
  if (from === reader || !isRelativeSpecifier(specifier)) return specifier;
  const target = path.resolve(path.dirname(from.fileName), specifier);
  const relative = path.relative(path.dirname(reader.fileName), target).replaceAll(path.sep, '/');
  return isRelativeSpecifier(relative) ? relative : `./${relative}`;
}
