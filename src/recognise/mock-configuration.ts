import ts from '#typescript';
import { STRATEGY } from '../libraries/jasmine';
import type { ArgumentMatch } from '../libraries/vocabulary';
import { accessOn, callOf, unwrap, writtenName } from '../syntax/expressions';
import { append } from '../syntax/file-index';
import { mayBeSet } from '../trace/call-options';
import { behavioursOf, mockMethodCall, type MockMethodCall } from '../trace/mock-methods';
import { recogniseSpyQuestion } from './assertions';
import { linkCallback } from './callbacks';
import { linkCommand } from './commands';
import { expectArguments } from './expected-values';
import { labelOf } from './handovers';
import { treatAsMock } from './member-uses';
import { isRehearsed } from './rehearsals';
import type { Survey } from './survey';
import { stubWatchedMember } from './watched-members';

/** A call of a mock's own method, such as `find.mockReturnValue(book)`. */
export function configureMock(survey: Survey, call: ts.CallExpression, found: MockMethodCall): void {
  const { tracer, links, facts } = survey;
  const { method, target, nameNode } = found;
  const targets = tracer.valuesOf(target);
  treatAsMock(survey, target);
  const mock = targets.find((value) => value.kind === 'mock')?.node;
  for (const behaviour of behavioursOf(call, found)) {
    links.whenLinked(targets, call, labelOf(chainStart(survey, target)), (role) =>
      links.applyBehaviour(behaviour, role, mock),
    );
  }
  linkCommand(survey, call, found);
  if (!mock && (method.does === 'give' || method.does === 'replace')) stubWatchedMember(survey, call, target);
  for (const value of targets) {
    if (value.kind !== 'mock') continue;
    if (method.does === 'give' || method.does === 'replace') append(facts.replacements, value, call);
    if (method.does === 'restore') append(facts.restorations, value, call);
    if (method.does === 'call-through') facts.callingThrough.add(value);
  }
  if (method.does === 'replace' && method.callsBack)
    linkCallback(survey, call, chainStart(survey, target), method.callsBack);
  if (method.does !== 'select-arguments' || recogniseSpyQuestion(survey, call)) return;
  const match = matchOf(survey, call, target) ?? method.match;
  const subject = chainStart(survey, target);
  expectArguments(survey, {
    targets,
    subject,
    arguments: call.arguments,
    match,
    at: nameNode,
    purpose: 'stub',
    negated: false,
  });
}

/** The mock at the start of `find.mockReturnValueOnce(a).mockReturnValue(b)`. */
function chainStart({ tracer }: Survey, target: ts.Expression): ts.Expression {
  let start = unwrap(target);
  for (let link; ts.isCallExpression(start) && (link = mockMethodCall(tracer, start));) start = unwrap(link.target);
  const played = ts.isCallExpression(start) && start.arguments[0] && unwrap(start.arguments[0]);
  return played && ts.isCallExpression(played) && isRehearsed(tracer, played) ? played.expression : start;
}

/** Libraries share the names `withArgs` and `calledWith`; what stands around the call tells them apart. */
function matchOf(survey: Survey, call: ts.CallExpression, target: ts.Expression): ArgumentMatch | undefined {
  const next = accessOn(call);
  if (next && writtenName(next) === STRATEGY && !callOf(next)) return 'exact';
  const start = chainStart(survey, target);
  if (!ts.isCallExpression(start)) return undefined;
  const meaning = survey.tracer.meaningOf(start);
  if (meaning?.does !== 'pass-through') return undefined;
  return mayBeSet(survey.tracer, start.arguments[1], meaning.prefixOption) ? 'prefix' : meaning.match;
}
