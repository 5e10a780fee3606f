import ts from '#typescript';
import { arityOf, parameterType } from '../compare/arity';
import { typeOfMember } from '../compare/members';
import { alternatives, awaitedTypeOf } from '../compare/types';
import { ASYMMETRIC_MATCH, equalityHooks } from '../libraries';
import type { Checker } from '../program/checker';
import { unwrap } from '../syntax/expressions';
import { occurrences } from '../syntax/file-index';
import { realTypes } from '../trace/values';
import type { ArgumentList } from './facts';
import { labelOf } from './handovers';
import { signaturesOfRole, type Role } from './roles';
import type { Survey } from './survey';

/** Nothing is known of what follows a spread, or a matcher for all the arguments. */
function isOpenEnded({ tracer }: Survey, argument: ts.Expression): boolean {
  if (ts.isLiteralExpression(argument) || ts.isObjectLiteralExpression(argument)) return false;
  return (
    ts.isSpreadElement(argument) ||
    tracer
      .valuesOf(argument)
      .some((value) => (value.kind === 'matcher' && value.rest) || (value.kind === 'api' && value.path === 'anyArgs'))
  );
}

/** What a loose comparison holds to its kind. It converts a plain value, or looks for it in a text. */
function isObjectOrMatcher({ tracer }: Survey, argument: ts.Expression): boolean {
  const inner = unwrap(argument);
  if (!ts.isCallExpression(inner)) return ts.isObjectLiteralExpression(inner);
  return tracer.meaningOf(inner)?.does === 'match';
}

/** Notes the list, and links each argument to the parameters that it may be meant for. */
export function expectArguments(survey: Survey, list: ArgumentList, objectsOnly = false): void {
  if (!survey.owns(list.at)) return;
  const openAt = list.arguments.findIndex((argument) => isOpenEnded(survey, argument));
  const known =
    openAt === -1 ? list : { ...list, arguments: list.arguments.slice(0, openAt), match: 'prefix' as const };
  survey.facts.argumentLists.push(known);
  linkExpected(survey, known, objectsOnly);
}

/** Links the values of a list, which may stand for a part of a call only, to what the original takes or gives there. */
export function linkExpected(survey: Survey, list: ArgumentList, objectsOnly = false): void {
  const { checker, links } = survey;
  const { from = 0, path = [], outcome } = list;
  links.whenLinked(list.targets, list.at, labelOf(list.subject), (role) => {
    if (role.accessor) return;
    const signatures = signaturesOfRole(checker, role);
    // An untyped destination of the double says no more about its arguments than about the double.
    if (signatures.length === 0 && (role.via === 'argument' || role.context === 'handed')) return;
    const candidates = signatures.filter(
      (each) => outcome ?? arityOf(checker, each).max >= from + list.arguments.length,
    );
    list.arguments.forEach((argument, index) => {
      if (objectsOnly && !isObjectOrMatcher(survey, argument)) return;
      const position = outcome ? undefined : from + index;
      const whole = candidates.flatMap((each) => {
        if (position !== undefined) return parameterType(checker, each, position) ?? [];
        const type = each.getReturnType();
        return outcome === 'returns' ? type : (awaitedTypeOf(checker, type) ?? []);
      });
      const types = signatures.length === 0 ? [checker.getAnyType()] : typesAlong(checker, whole, path);
      const name = position === undefined ? `${role.label}()` : candidates[0]?.getParameters()[position]?.name;
      const label = path.at(-1) ?? name ?? role.label;
      for (const type of types)
        expectValue(survey, argument, { type, label, weak: role.weak, expectation: list, position });
    });
  });
}

function typesAlong(checker: Checker, types: readonly ts.Type[], path: readonly string[]): readonly ts.Type[] {
  return path.reduce(
    (owners, name) =>
      owners.flatMap(alternatives).map((owner) => typeOfMember(checker, owner, name) ?? checker.getAnyType()),
    types,
  );
}

export function expectValue(
  { tracer, links, file }: Survey,
  value: ts.Expression,
  role: Pick<Role, 'type' | 'label' | 'weak' | 'expectation' | 'position'>,
): void {
  if (equalityHooks.some((name) => occurrences(file, name).length > 0)) return;
  const made = ts.isNewExpression(unwrap(value)) ? realTypes(tracer.valuesOf(value)) : [];
  if (made.some((type) => type.getProperty(ASYMMETRIC_MATCH))) return;
  links.link(value, { ...role, context: 'expected', via: 'stub', site: value, forced: true, depth: 0 });
}
