import ts from '#typescript';
import { type Role, signaturesOfRole } from '../../recognise/roles';
import { Model } from '../../link/model';
import { usesAround } from '../../uses';
import { verdict, type Verdict } from '../verdict';

/** A bare mock that returns, for a function that never does. */
export interface FallThrough {
  at: ts.Node;
  role: Role;
  call: ts.Node;
}

export function fallThroughs(model: Model): Verdict<FallThrough>[] {
  const { checker, tracer } = model;
  const neverReturns = (role: Role): boolean => {
    const signatures = signaturesOfRole(checker, role);
    return signatures.length > 0 && signatures.every((each) => each.getReturnType().flags & ts.TypeFlags.Never);
  };
  return tracer.made('mock').flatMap((mock) => {
    const isBare =
      mock.behaviours.length === 0 && !mock.stubs && !model.facts.replacements.has(mock) && model.owns(mock.node);
    const roles = isBare ? model.rolesOf(mock) : [];
    const [role] = roles;
    if (!role || !roles.every(neverReturns)) return [];
    const { mockCalls, arrangements } = usesAround(model, mock.node);
    const { calls, at: call } = mockCalls.get(mock.node) ?? {};
    if (calls !== 'must' || !call || [...arrangements.values()].some(({ maker }) => maker === mock.node)) return [];
    return verdict(mock.node, 'The original never returns.', { nullish: () => true }, () => ({
      at: mock.node,
      role,
      call,
    }));
  });
}
