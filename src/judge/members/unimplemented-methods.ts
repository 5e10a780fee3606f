import ts from '#typescript';
import { memberOf } from '../../compare/members';
import type { Model } from '../../link/model';
import { callOf } from '../../syntax/expressions';
import type { Need } from '../../uses/ledger';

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
      const isIt = (word: ts.Node): boolean =>
        callOf(word.parent) !== undefined &&
        (checker.getSymbolAtLocation(word)?.declarations?.some((each) => declarations?.includes(each)) ?? false);
      const at = isAbsent ? project.productionWords(name).find(isIt) : undefined;
      if (at) yield { owner, name, at, how: 'calls', sure: false, swallowed: false, loading: false, entry: owner };
    }
  }
}
