import type ts from 'typescript';
import { meaningOf, overloadsOf, type Api } from '../libraries';
import type { ApiCall } from '../libraries/vocabulary';
import type { Tracer } from './tracer';
import { isTrue } from './values';

/** What a call of an API means with these arguments. */
export function meaningWith(tracer: Tracer, api: Api, given: readonly ts.Expression[]): ApiCall | undefined {
  const holds = (at: number | undefined, test: (argument: ts.Expression) => boolean): boolean =>
    at === undefined || given.slice(at, at + 1).some(test);
  const overload = overloadsOf(api).find(
    ({ count = given.length, stringAt, listAt }) =>
      count === given.length &&
      holds(stringAt, (argument) => tracer.stringOf(argument) !== undefined) &&
      holds(listAt, (argument) => tracer.valuesOf(argument).some(({ kind }) => kind === 'array')),
  );
  return overload?.means ?? meaningOf(api);
}

/** Whether an argument is an object with one of a library's own option keys. */
export function isOptions(tracer: Tracer, argument: ts.Expression, keys: readonly string[] = []): boolean {
  const objects = keys.length > 0 ? tracer.valuesOf(argument).filter((value) => value.kind === 'object') : [];
  return objects.some((object) => tracer.members.of(object).members.some(({ name }) => keys.includes(name)));
}

/** Whether an object of options may turn one on. */
export function mayBeSet(tracer: Tracer, options: ts.Expression | undefined, name: string | undefined): boolean {
  if (!options || name === undefined) return false;
  return tracer.valuesOf(options).some((value) => {
    if (value.kind !== 'object') return value.kind !== 'real' || !value.claimed;
    const settings = tracer.members.valuesOf(value, name);
    return !tracer.members.of(value).complete || settings.some((each) => each.kind !== 'primitive' || isTrue(each));
  });
}
