import type ts from 'typescript';
import { arityOf, describeArities, describeSignature } from '../../compare/arity';
import type { Model } from '../../link/model';
import { signaturesOfRole } from '../../recognise/roles';

/** A stub that calls an argument which the original never gets, as `callsArgWith(3, …)` for two parameters. */
export interface MissingCallback {
  at: ts.Node;
  index: number;
  signature: string;
  takes: string;
}

export function missingCallbacks(model: Model): MissingCallback[] {
  const { checker } = model;
  return model.facts.indexedCallbacks.flatMap(({ targets, subject, index, at }) => {
    const roles = model.originalsOf(targets, subject);
    const each = roles.map((role) => signaturesOfRole(checker, role));
    const signatures = each.flat();
    const arities = signatures.map((signature) => arityOf(checker, signature));
    const [role] = roles;
    const [only, other] = signatures;
    if (!role || !only || each.some(({ length }) => length === 0) || arities.some(({ max }) => index < max)) return [];
    const signature = other ? role.label : describeSignature(checker, role.label, only);
    return { at, index, signature, takes: describeArities(arities) };
  });
}
