import { memberOf } from '../../compare/members';
import type { Model } from '../../link/model';
import { isSuiteName } from '../../program/test-paths';
import type { MemberUse } from '../../recognise/facts';
import { realTypes } from '../../trace/values';
import { usesAround } from '../../uses';
import { verdict, type Verdict } from '../verdict';

/** The stubs of the project's own functions that are given a result, and that nothing under test calls. */
export function unreachedStubs(model: Model): Verdict<MemberUse>[] {
  const { facts, checker, project, tracer, file } = model;
  const refuted = new Set(facts.assertions.flatMap(({ uncalled }) => (uncalled ? tracer.valuesOf(uncalled) : [])));
  return facts.memberUses.flatMap((use) => {
    const { how, name, node, owners, supplied = [] } = use;
    const [stub] = supplied;
    if (how !== 'stub' || !stub || !facts.replacements.has(stub) || refuted.has(stub)) return [];
    const declarations = realTypes(owners).flatMap((type) => memberOf(checker, type, name)?.declarations ?? []);
    const isOwn = declarations.every((each) => project.sideOf(each.getSourceFile()) === 'production');
    if (!isOwn || declarations.length === 0 || !model.owns(node) || !isSuiteName(file.fileName)) return [];
    const { calledMocks, files } = usesAround(model, file);
    if (calledMocks.has(node) || ![...files].some((each) => project.sideOf(each) === 'production')) return [];
    const incomplete = (): boolean => !usesAround(model, node).complete;
    return verdict(use.nameNode, 'Nothing calls the stub.', { incomplete }, () => use);
  });
}
