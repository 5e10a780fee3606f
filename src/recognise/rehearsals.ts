import ts from '#typescript';
import type { Rehearse } from '../libraries/library-vocabulary';
import { accessOn, callOf, callTaking, isAccess, nameNodeOf, unwrap, writtenName } from '../syntax/expressions';
import { mayBeSet } from '../trace/call-options';
import type { Tracer } from '../trace/tracer';
import { expectArguments } from './expected-values';
import { treatAsMock } from './member-uses';
import type { Survey } from './survey';

/** Whether a call only describes calls, as the inner one in `when(library.find('Emma'))` does. */
export function isRehearsed(tracer: Tracer, call: ts.CallExpression): boolean {
  const outer = callTaking(call);
  if (!outer || !ts.isCallExpression(outer) || tracer.meaningOf(outer)?.does !== 'rehearse') return false;
  return outer.arguments[0] !== undefined && unwrap(outer.arguments[0]) === call;
}

export function recogniseRehearsal(survey: Survey, call: ts.CallExpression, meaning: Rehearse): void {
  const { tracer, facts } = survey;
  const [first, options] = call.arguments;
  const played = first && unwrap(first);
  if (!played || !ts.isCallExpression(played)) return;
  const subject = unwrap(played.expression);
  const next = accessOn(call);
  const method = next && writtenName(next);
  const { purpose, times, never, prefixMethod, prefixOption } = meaning;
  const counted = next && method === times ? callOf(next)?.arguments[0] : undefined;
  const counts = counted
    ? tracer.valuesOf(counted)
    : options && times
      ? tracer.memberValues(tracer.valuesOf(options), times)
      : [];
  const negated =
    (method !== undefined && method === never) ||
    counts.some((count) => count.kind === 'primitive' && count.value === 0);
  const isPrefix = (method !== undefined && method === prefixMethod) || mayBeSet(tracer, options, prefixOption);
  treatAsMock(survey, subject);
  expectArguments(survey, {
    targets: tracer.valuesOf(subject),
    subject,
    arguments: played.arguments,
    match: isPrefix ? 'prefix' : 'exact',
    at: isAccess(subject) ? nameNodeOf(subject) : subject,
    purpose,
    negated,
  });
  if (purpose === 'expectation' && survey.owns(call))
    facts.assertions.push({ node: call, subjects: [subject], expected: played.arguments });
}
