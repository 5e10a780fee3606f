import ts from '#typescript';
import type { Model } from '../../link/model';
import { signaturesOfRole, type Role } from '../../recognise/roles';
import { unwrap } from '../../syntax/expressions';
import { callSitesOf, isCountChecked, isTrusted } from './call-sites';
import { receivedAt, type Wanted } from '../../uses/received';
import { usesAround } from '../../uses';
import type { Evidence } from '../evidence';

/** Whether a stub of the file gives the very value, which code that was not followed may then pass on. */
function isStubbedSomewhere({ links }: Model, wanted: Wanted): boolean {
  if (wanted.is !== 'string' || !('value' in wanted)) return false;
  return [...links.slots.values()].some(
    ({ node, roles }) =>
      ts.isStringLiteralLike(node) && node.text === wanted.value && roles.some(({ context }) => context === 'result'),
  );
}

/** Whether an expected argument, which the declared type rules out, can be shown never to arrive. */
export function evidenceOnExpected(
  model: Model,
  { expectation, position }: Role,
  wanted: Wanted,
): Evidence | undefined {
  const { checker } = model;
  if (!expectation) return { is: 'unread' };
  const { negated, targets, subject } = expectation;
  if (position === undefined) return { is: negated ? 'certain' : 'unread' };
  const originals = model.originalsOf(targets, subject);
  const signatures = originals.flatMap((role) => signaturesOfRole(checker, role));
  const { calls, byReference } = callSitesOf(model, subject, originals[0]?.label ?? '', signatures);
  const isChecked = (call: ts.CallExpression): boolean => {
    const argument = call.arguments[position];
    return isCountChecked(checker, call) && (!argument || isTrusted(checker, argument));
  };
  if (byReference || !calls.every(isChecked)) return undefined;

  const ledger = usesAround(model, subject);
  const answers = calls.map((call) => {
    const argument = call.arguments[position];
    return !argument || ts.isLiteralExpression(unwrap(argument)) ? 'no' : receivedAt(ledger, call, position, wanted);
  });
  if (answers.includes('yes')) return undefined;
  // An assertion that cannot fail has nobody else to find it. One that cannot hold fails its test, unless we are wrong.
  if (negated) return { is: 'certain' };
  if (isStubbedSomewhere(model, wanted)) return undefined;
  return { is: answers.includes('no') && !answers.includes('unknown') ? 'certain' : 'unread' };
}
