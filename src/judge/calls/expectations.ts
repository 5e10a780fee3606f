import ts from '#typescript';
import type { Model } from '../../link/model';
import { signaturesOfRole, type Role } from '../../recognise/roles';
import { unwrap } from '../../syntax/expressions';
import { once } from '../../syntax/memo';
import { callSitesOf, isCountChecked, isTrusted } from './call-sites';
import { receivedAt, type Wanted } from '../../uses/received';
import { usesAround } from '../../uses';
import type { Grounds } from '../verdict';

/** Why an expected argument, which the declared type rules out, may arrive all the same. */
export function groundsOnExpected(model: Model, { expectation, position }: Role, wanted: Wanted): Grounds {
  const { checker } = model;
  if (!expectation || position === undefined) return { unread: () => !expectation?.negated };
  const { negated, targets, subject } = expectation;
  const sites = once(() => {
    const originals = model.originalsOf(targets, subject);
    const signatures = originals.flatMap((role) => signaturesOfRole(checker, role));
    return callSitesOf(model, subject, originals[0]?.label ?? '', signatures);
  });
  const isChecked = (call: ts.CallExpression): boolean => {
    const argument = call.arguments[position];
    return isCountChecked(checker, call) && (!argument || isTrusted(checker, argument));
  };
  const answers = once(() =>
    sites().calls.map((call) => {
      const argument = call.arguments[position];
      if (!argument || ts.isLiteralExpression(unwrap(argument))) return 'no';
      const ledger = usesAround(model, subject);
      const answer = receivedAt(ledger, call, position, wanted);
      return answer === 'yes' || ledger.complete ? answer : 'unknown';
    }),
  );
  return {
    'unchecked-call': () => sites().byReference || !sites().calls.every(isChecked),
    'used-as-it-is': () => answers().includes('yes'),
    // An assertion that cannot fail has nobody else to find it. One that cannot hold fails its test, unless we are wrong.
    unread: () => !negated && (!answers().includes('no') || answers().includes('unknown')),
  };
}
