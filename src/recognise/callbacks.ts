import ts from '#typescript';
import { arityOf, parameterType, signaturesOf } from '../compare/arity';
import { isUndecided } from '../compare/types';
import type { CallBack } from '../libraries/vocabulary';
import { labelOf } from './handovers';
import { signaturesOfRole } from './roles';
import type { Survey } from './survey';

/** `read.yields(null, book)`: what a stub passes to a callback stands for what the original would pass. */
export function linkCallback(
  survey: Survey,
  call: ts.CallExpression,
  subject: ts.Expression,
  { which, from }: CallBack,
): void {
  const { tracer, checker, links, facts } = survey;
  const targets = tracer.valuesOf(subject);
  const [first] = call.arguments;
  const index = which === 'indexed' && first && ts.isNumericLiteral(first) ? Number(first.text) : undefined;
  if (which === 'indexed' && index === undefined) return;
  if (index !== undefined && first && survey.owns(call))
    facts.indexedCallbacks.push({ targets, subject, index, at: first });
  const given = call.arguments.slice(from);
  if (given.some(ts.isSpreadElement)) return;

  links.whenLinked(targets, call, labelOf(subject), (role) => {
    const callbacks = signaturesOfRole(checker, role).flatMap((signature) => {
      const types = signature.getParameters().flatMap((_, at) => parameterType(checker, signature, at) ?? []);
      const functions = types.filter((type) => isUndecided(type) || signaturesOf(type).length > 0);
      return (index === undefined ? functions.at(which === 'first' ? 0 : -1) : types[index]) ?? [];
    });
    // An untyped argument may be the callback, and may take anything.
    if (callbacks.some(isUndecided)) return;
    const signatures = callbacks.flatMap(signaturesOf).filter((each) => arityOf(checker, each).max > 0);
    given.forEach((argument, position) => {
      for (const signature of signatures) {
        const type = parameterType(checker, signature, position);
        const label = signature.getParameters()[position]?.name ?? role.label;
        const { via, weak } = role;
        if (type)
          links.link(argument, { type, context: 'result', via, site: argument, label, forced: true, weak, depth: 0 });
      }
    });
  });
}
