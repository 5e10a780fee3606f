import type ts from '#typescript';
import { memberOf } from '../../compare/members';
import type { Model } from '../../link/model';
import { isSuiteName } from '../../program/test-paths';
import type { MemberUse } from '../../recognise/facts';
import { realTypes } from '../../trace/values';
import { usesAround } from '../../uses';
import { verdict, type Verdict, upheld } from '../verdict';
import { hasDoubles } from '../effects/reliances';
import { labelOf } from '../../recognise/handovers';
import { once } from '../../syntax/memo';
import { bypassedDoubles } from '../effects/bypassed-doubles';
import { leftoverResults } from '../effects/leftover-results';
import { bypassedResults } from './bypassed-results';
import { callOf, unwrap, isAccess, nameNodeOf } from '../../syntax/expressions';
import { mockMethodCall } from '../../trace/mock-methods';
import { signaturesOfRole } from '../../recognise/roles';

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
    const { arrangements, calledMocks, files } = usesAround(model, file);
    // A spy on a mock is that mock, and is known by the call that first made it.
    const isTaken = ({ expression }: ts.CallExpression): boolean => {
      const callee = unwrap(expression);
      const { isTaken = false, maker } = (isAccess(callee) && arrangements.get(nameNodeOf(callee))) || {};
      return isTaken || (maker !== undefined && calledMocks.has(maker));
    };
    if (
      calledMocks.has(node) ||
      facts.replacements.get(stub)?.some(isTaken) ||
      ![...files].some((each) => project.sideOf(each) === 'production')
    )
      return [];
    const incomplete = (): boolean => !usesAround(model, node).complete;
    return verdict(use.nameNode, 'Nothing calls the stub.', { incomplete }, () => use);
  });
}

/** The results, on any other double of the project's own functions, that no call takes. Gives each method's name. */
export function untakenResults(model: Model): Verdict<{ at: ts.Node; name: string }>[] {
  const { facts, checker, project, tracer, file } = model;
  if (!hasDoubles(model)) return [];
  const { arrangements, calledMocks, files } = usesAround(model, file);
  if (![...files].some((each) => project.sideOf(each) === 'production')) return [];
  const refuted = new Set(facts.assertions.flatMap(({ uncalled }) => (uncalled ? labelOf(uncalled) : [])));
  const reported = once(
    () =>
      new Set([
        ...upheld(bypassedDoubles(model)).map(({ at }) => at),
        ...upheld(leftoverResults(model)).map(({ told }) => told),
        ...upheld(bypassedResults(model)).map(({ at }) => at),
      ]),
  );
  return [...arrangements].flatMap(([at, { isTaken, maker }]) => {
    const call = isTaken || (maker && calledMocks.has(maker)) ? undefined : callOf(at.parent);
    const target = call && mockMethodCall(tracer, call)?.target;
    const values = target ? tracer.valuesOf(target) : [];
    if (!target || values.some((value) => value.kind === 'mock' && value.stubs)) return [];
    const originals = model.originalsOf(values, target);
    const signatures = originals.flatMap((role) => signaturesOfRole(checker, role));
    const isOwn = ({ declaration }: ts.Signature): boolean =>
      declaration !== undefined && project.sideOf(declaration.getSourceFile()) === 'production';
    const name = originals[0]?.label ?? labelOf(target);
    if (signatures.length === 0 || !signatures.every(isOwn) || refuted.has(name)) return [];
    const grounds = {
      incomplete: () => !usesAround(model, at).complete,
      'reported-elsewhere': () => reported().has(at),
    };
    return verdict(at, 'No call takes the result.', grounds, () => ({ at, name }));
  });
}
