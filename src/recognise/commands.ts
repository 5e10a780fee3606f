import { isTypeReference } from 'ts-api-utils';
import ts from '#typescript';
import type { CommandTypes } from '../libraries/library-vocabulary';
import { unwrap } from '../syntax/expressions';
import { returnedExpressions } from '../syntax/functions';
import { behavioursOf, mockMethodCall, type MockMethodCall } from '../trace/mock-methods';
import { realTypes } from '../trace/values';
import { expectValue } from './expected-values';
import type { ArgumentList } from './facts';
import { labelOf } from './handovers';
import type { Survey } from './survey';

/** The input and output of a command's class. */
function typesOf({ tracer, checker }: Survey, command: ts.Expression, { member }: CommandTypes): readonly ts.Type[] {
  const [type, other] = realTypes(
    tracer.memberValues(tracer.memberValues(tracer.valuesOf(command), 'prototype'), member),
  );
  return type && !other && isTypeReference(type) ? checker.getTypeArguments(type) : [];
}

/** Links the arguments `(Command, input)` of a stub or an assertion. */
export function expectCommand(
  survey: Survey,
  list: Omit<ArgumentList, 'match' | 'targets'>,
  types: CommandTypes,
): void {
  const [command, input] = list.arguments;
  const [type] = command && input ? typesOf(survey, command, types) : [];
  if (!type || !input) return;
  const targets = survey.tracer.valuesOf(list.subject);
  const expectation: ArgumentList = { ...list, targets, arguments: [input], match: 'prefix', from: 0, path: ['input'] };
  expectValue(survey, input, { type, label: 'input', expectation, position: 0 });
}

/** `client.on(Command).resolves(output)`: the nearest `on` before a behaviour says what that must give. */
export function linkCommand(survey: Survey, call: ts.CallExpression, found: MockMethodCall): void {
  const { tracer } = survey;
  const { method, target: subject, nameNode: at } = found;
  if (method.does === 'select-command')
    return expectCommand(
      survey,
      { subject, arguments: call.arguments, at, purpose: 'stub', negated: false },
      method.types,
    );
  let link = unwrap(subject);
  for (
    let earlier;
    ts.isCallExpression(link) && (earlier = mockMethodCall(tracer, link));
    link = unwrap(earlier.target)
  ) {
    if (earlier.method.does === 'give') continue;
    const command = link.arguments[0];
    if (earlier.method.does !== 'select-command' || !command) return;
    const [, type] = typesOf(survey, command, earlier.method.types);
    for (const { gives, value } of behavioursOf(call, found)) {
      if (!type || !value || gives === 'rejects') continue;
      const functions = gives === 'implements' ? tracer.valuesOf(value).filter((each) => each.kind === 'function') : [];
      const outputs = gives === 'implements' ? functions.flatMap(({ node }) => returnedExpressions(node)) : [value];
      const role = { type, context: 'result', via: 'stub', site: value, forced: true, depth: 0 } as const;
      for (const output of outputs)
        survey.links.link(output, { ...role, label: labelOf(command) }, tracer.awaited(tracer.valuesOf(output)));
    }
    return;
  }
}
