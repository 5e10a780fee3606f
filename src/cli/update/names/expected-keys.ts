import type ts from 'typescript';
import { elementType, typeOfMember } from '../../../compare/members';
import { settled } from '../../../compare/types';
import { unwrap } from '../../../syntax/expressions';
import { once } from '../../../syntax/memo';
import { isHolder, realTypes, type Value } from '../../../trace/values';
import type { SiteFinder } from './site-finder';

const DEEPEST_EXPECTATION = 12;

/** What an assertion's subject may be, at some depth. Asking the checker is slow, so that is put off. */
type Compared = () => { types: readonly ts.Type[]; values: readonly Value[] };

function subjectsOf(finder: SiteFinder, subjects: readonly ts.Expression[]): ReturnType<Compared> {
  const { checker, tracer } = finder.model;
  const values = tracer.awaited(subjects.flatMap((subject) => tracer.valuesOf(subject)));
  const declared = subjects.map((subject) => checker.getTypeAtLocation(unwrap(subject)));
  const types = [...declared, ...realTypes(values)].flatMap((type) => settled(checker, type));
  // A matcher such as `toContainEqual` compares with an element. One of a mock compares with its arguments.
  const data = types.filter((type) => type.getCallSignatures().length === 0);
  return { types: data.flatMap((type) => [type, elementType(checker, type) ?? []].flat()), values };
}

/** Walks an expected value beside what it is compared with. */
function compare(finder: SiteFinder, expected: readonly Value[], actual: Compared, depth: number): void {
  const { checker, tracer } = finder.model;
  const into = (
    values: readonly Value[],
    type: (outer: ts.Type) => ts.Type | undefined,
    part: (outer: readonly Value[]) => readonly Value[],
  ): void =>
    compare(
      finder,
      values,
      once(() => ({
        types: actual().types.flatMap((each) => finder.originalsOf(type(each))),
        values: part(actual().values),
      })),
      depth + 1,
    );
  for (const value of depth < DEEPEST_EXPECTATION ? expected : []) {
    if (value.kind === 'matcher') {
      for (const inner of [value.keys, value.elements])
        if (inner) compare(finder, tracer.valuesOf(inner), actual, depth + 1);
    } else if (value.kind === 'array') {
      into(
        tracer.elementValues([value]),
        (type) => elementType(checker, type),
        (values) => tracer.elementValues(values),
      );
    } else if (value.kind === 'object') {
      for (const member of tracer.members.of(value).members) {
        const [word] = member.name === finder.name ? finder.wordsOf(member.nameNode) : [];
        if (word) {
          finder.sites.at(word).isExpected ??= true;
          finder.judge(
            word,
            actual().types.flatMap((type) => finder.originalsOf(type)),
          );
          finder.reach(
            word,
            actual().values.filter((each) => each !== value && isHolder(each)),
          );
        }
        into(
          member.values(),
          (type) => typeOfMember(checker, type, member.name),
          (values) => tracer.memberValues(values, member.name),
        );
      }
    }
  }
}

/** Notes the keys of the values that assertions compare with. */
export function findExpectedKeys(finder: SiteFinder): void {
  const { tracer, facts } = finder.model;
  for (const { subjects, expected = [] } of facts.assertions) {
    for (const value of expected) {
      const others = subjects.filter((each) => each !== value);
      compare(
        finder,
        tracer.valuesOf(value),
        once(() => subjectsOf(finder, others)),
        0,
      );
    }
  }
}
