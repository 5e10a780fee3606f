import ts from '#typescript';
import { memberOf } from '../../compare/members';
import type { Model } from '../../link/model';
import { projectIndex, type MemberReference } from '../../program/project-index';
import type { Need } from '../../interpreter/ledger';

/** The methods that a class of the file says it implements but lacks, and that production code calls anywhere. */
export function* unimplementedMethods(model: Model): Generator<Need> {
  const { checker, project, links } = model;
  for (const [value, roles] of links.roles) {
    if (value.kind !== 'instance' || !model.owns(value.node)) continue;
    const { node: owner } = value;
    if (ts.getCombinedModifierFlags(owner) & ts.ModifierFlags.Abstract) continue;
    const promised = roles.flatMap(({ via, type }) => (via === 'heritage' ? type.getProperties() : []));
    for (const { name, flags, declarations } of promised) {
      const isAbsent = !(flags & ts.SymbolFlags.Optional) && !memberOf(checker, checker.getTypeAtLocation(owner), name);
      const isIt = ({ how, word }: MemberReference): boolean =>
        how === 'calls' &&
        (checker.getSymbolAtLocation(word)?.declarations?.some((each) => declarations?.includes(each)) ?? false);
      const at = isAbsent ? projectIndex(project).referencesTo(name).find(isIt)?.word : undefined;
      if (at) yield { owner, name, at, how: 'calls', sure: false, swallowed: false, loading: false, entry: owner };
    }
  }
}
