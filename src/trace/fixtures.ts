import ts from '#typescript';
import { typeOfMember } from '../compare/members';
import type { Api } from '../libraries';
import { callOf, callTaking, contains } from '../syntax/expressions';
import { occurrences } from '../syntax/file-index';
import { isFunctionNode, returnedExpressions, type FunctionNode } from '../syntax/functions';
import { isTestType, originalsOfType } from './originals';
import type { Tracer } from './tracer';
import { real, UNKNOWN, type Value } from './values';

/** One fixture of a `test.extend` call. */
export interface Fixture {
  name: string;
  /** Where its values are written. */
  sources: () => readonly ts.Node[];
  /** The originals that the call's type argument gives it. */
  types: () => ts.Type[];
}

export function fixturesOf(tracer: Tracer, call: ts.CallExpression): Fixture[] {
  const [first, second] = call.arguments;
  const last = call.arguments.at(-1);
  if (!first || !last) return [];
  const name = second && tracer.stringOf(first);
  if (name !== undefined)
    return [{ name, sources: () => (isFunctionNode(last) ? returnedExpressions(last) : [last]), types: () => [] }];
  const members = tracer
    .valuesOf(first)
    .flatMap((value) => (value.kind === 'object' ? tracer.members.of(value).members : []));
  return members.map((member) => ({
    name: member.name,
    sources: () => sourcesOf(tracer, member.source),
    types: () => declaredTypes(tracer, call, member.name),
  }));
}

function declaredTypes(tracer: Tracer, call: ts.CallExpression, name: string): ts.Type[] {
  const { checker } = tracer;
  const written = call.typeArguments?.[0];
  const type = written && typeOfMember(checker, checker.getTypeFromTypeNode(written), name);
  return type ? originalsOfType(checker, type).filter((each) => !isTestType(tracer, each)) : [];
}

function sourcesOf(tracer: Tracer, source: ts.Node): readonly ts.Node[] {
  // `[fixture, { auto: true }]`
  const [first, options, more] = ts.isArrayLiteralExpression(source) ? source.elements : [];
  const isPair =
    first && options && !more && ts.isObjectLiteralExpression(options) && !ts.isObjectLiteralExpression(first);
  const fixture = isPair ? first : source;
  const written = tracer.valuesOf(fixture).find((value) => value.kind === 'function');
  return written ? passedToUse(written.node) : [fixture];
}

function passedToUse(fixture: FunctionNode): ts.Expression[] {
  const use = fixture.parameters[1]?.name;
  if (!use || !ts.isIdentifier(use)) return [];
  return occurrences(fixture.getSourceFile(), use.text).flatMap(
    (word) => (contains(fixture, word) && callOf(word)?.arguments[0]) || [],
  );
}

/** What a test's context has under a name, if that is a fixture. */
export function traceFixture(tracer: Tracer, { path, fixtures = [] }: Api, name: string): readonly Value[] | undefined {
  if (path !== '') return undefined;
  const fixture = fixtures.flatMap((call) => fixturesOf(tracer, call)).findLast((each) => each.name === name);
  if (!fixture) return undefined;
  const given = fixture.sources().flatMap((source) => tracer.valuesOf(source));
  const values = given.flatMap((value) => (value.kind === 'promise' ? tracer.awaited([value]) : value));
  return [...(values.length > 0 ? values : [UNKNOWN]), real(fixture.types, true)];
}

/** A fixture's function gets the context too, with the other fixtures in it. */
export function contextOfFixture(tracer: Tracer, fixture: FunctionNode): Api | undefined {
  const entry = ts.isArrayLiteralExpression(fixture.parent) ? fixture.parent : fixture;
  const property = ts.isPropertyAssignment(entry.parent) ? entry.parent : entry;
  const call = callTaking(ts.isObjectLiteralExpression(property.parent) ? property.parent : fixture);
  const meaning = call && ts.isCallExpression(call) ? tracer.meaningOf(call) : undefined;
  const api = call && meaning?.does === 'define' && meaning.fixtures ? tracer.apiOf(call) : undefined;
  return api && { ...api, path: '' };
}
