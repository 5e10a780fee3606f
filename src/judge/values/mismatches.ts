import ts from '#typescript';
import { memberOf } from '../../compare/members';
import { compareShape, describeShape, type Looseness, type Shape, type ShapeVerdict } from '../../compare/values';
import type { Slot } from '../../link/links';
import type { Model } from '../../link/model';
import { decisiveRoles, targetsOf, type Role } from '../../recognise/roles';
import { outermost } from '../../syntax/expressions';
import { realTypes, type Value } from '../../trace/values';
import type { Use } from '../../interpreter/ledger';
import { groundsOnExpected } from '../calls/expectations';
import { placeOf, modelsReaching, type Place } from '../elsewhere';
import { isInferredFromOneValue } from '../members/open-declarations';
import type { Reason } from '../reasons';
import { verdict, type Grounds, type Verdict } from '../verdict';
import { dependenceOn } from './dependence';
import { shapesOf, shapesWantedBy } from './shapes';
import { wrongWrapper } from './wrong-wrappers';

/** A value of a kind that its original never gives or receives. */
export interface Mismatch extends Place {
  node: ts.Node;
  shape: Shape;
  how: 'cannot-fit' | Looseness;
  role: Role;
  values: readonly Value[];
  witness: Use | undefined;
  /** The witness takes the real promise for its value. */
  isUnawaited: boolean;
}

function allVerdicts(model: Model): [Role, Verdict<Mismatch>][] {
  return [...model.links.slots.values()].map((slot) => judge(model, slot)).filter((each) => each !== undefined);
}

/** For the values that doubles give, or for the arguments that the test expects. */
export function mismatches(model: Model, side: 'given' | 'expected'): Verdict<Mismatch>[] {
  return model
    .shared(allVerdicts)
    .flatMap(([{ context }, each]) => ((context === 'expected') === (side === 'expected') ? each : []));
}

const LOOSENESS: Record<Looseness, Reason> = {
  plainForPromise: 'plain-for-promise',
  resultForVoid: 'result-for-void',
  enumLiteral: 'enum-literal',
  nullish: 'nullish',
};

/** From the mildest to the gravest; a value is judged by the role that suits it best. */
const GRAVITY: readonly ShapeVerdict[] = [
  'fits',
  'unknown',
  'enumLiteral',
  'plainForPromise',
  'nullish',
  'resultForVoid',
  'cannot-fit',
];

function mildest({ checker }: Model, shapes: readonly Shape[], roles: readonly Role[]): ShapeVerdict {
  const verdicts = roles.flatMap(({ type, adapts }) =>
    shapes
      .map((shape) => compareShape(checker, shape, type))
      .map((each) => (adapts && (each === 'plainForPromise' || each === 'enumLiteral') ? 'fits' : each)),
  );
  return GRAVITY.find((each) => verdicts.includes(each)) ?? 'unknown';
}

function judge(model: Model, slot: Slot): [Role, Verdict<Mismatch>] | undefined {
  const { node, values, roles: all } = slot;
  if (all.every(({ context, through, accessor }) => context === 'handed' || through || accessor)) return undefined;
  const roles = decisiveRoles(all);
  const role = roles.find(({ context, via, weak }) => context !== 'handed' && via !== 'self' && !weak);
  // The compiler has seen a real value that was not forced into its place.
  if (!role || (!role.forced && values.every(({ kind }) => kind === 'real'))) return undefined;
  // An expected value that real code made is costly to type and came out of that code anyway.
  if (role.context === 'expected' && values.every(({ kind }) => kind === 'real') && !ts.isNewExpression(node))
    return undefined;
  const wrapper = role.context === 'expected' ? undefined : wrongWrapper(values, roles);
  const shapesFor = (value: Value): (Shape | undefined)[] =>
    value.kind === 'matcher' && role.context === 'expected' ? shapesWantedBy(model, value) : shapesOf(model, value);
  const shapes = wrapper ? [wrapper] : values.flatMap(shapesFor);
  const [shape] = shapes;
  if (!shape || !shapes.every((each) => each !== undefined)) return undefined;
  const how = wrapper ? 'cannot-fit' : mildest(model, shapes, roles);
  if (how === 'fits' || how === 'unknown' || (role.context === 'expected' && how !== 'cannot-fit')) return undefined;
  if (how === 'nullish' && !isNullChecked(model.project.program.getCompilerOptions())) return undefined;
  // `() => calls.push(x)` returns something only by accident.
  if (how === 'resultForVoid' && values.some(({ kind }) => kind === 'real')) return undefined;

  const place = placeOf(
    model,
    node,
    roles.filter(({ context }) => context !== 'handed'),
  );
  const nearest = roles.find((each) => each.context === role.context && mildest(model, shapes, [each]) === how) ?? role;
  const fitsIn = ({ links }: Model): boolean => {
    const there = links.slots.get(node)?.roles;
    return there !== undefined && mildest(model, shapes, decisiveRoles([...all, ...there])) !== how;
  };
  const dependence = dependenceOn(model, slot, shape, nearest);
  const unawaited = (): Use | undefined => (how === 'plainForPromise' ? dependence.unawaited() : undefined);
  // A plain value serves for a promise until the code reaches for `then` or `catch`, or fails to await it.
  const witness = (): Use | undefined => {
    if (unawaited()) return unawaited();
    const use =
      role.context !== 'expected' && (how === 'cannot-fit' || how === 'plainForPromise') && dependence.witness();
    return use && (how === 'cannot-fit' || (use.kind === 'reads' && String(use.detail) in Promise.prototype))
      ? use
      : undefined;
  };
  const grounds: Grounds = {
    'reported-elsewhere': () => !place,
    'inferred-shape': () => isInferredMember(model, node, nearest.label),
    ...(how !== 'cannot-fit'
      ? { [LOOSENESS[how]]: () => !witness() }
      : role.context === 'expected'
        ? groundsOnExpected(model, nearest, shape)
        : dependence.grounds),
    // What the test also hands in may well come back out as an argument.
    'other-role': () =>
      (role.context === 'expected' && all.some(({ context }) => context === 'handed')) ||
      (how === 'cannot-fit' && [...modelsReaching(model, node)].some(fitsIn)),
  };
  const finding = (): Mismatch => ({
    ...(place as Place),
    node,
    values,
    shape,
    how,
    role: nearest,
    witness: witness(),
    isUnawaited: unawaited() !== undefined,
  });
  return [
    role,
    verdict(place?.at ?? node, `\`${nearest.label}\` cannot be ${describeShape(shape)}.`, grounds, finding),
  ];
}

/** Whether the value is for a member whose type is only that of its first value. */
function isInferredMember({ checker, links, facts }: Model, value: ts.Node, name: string): boolean {
  const { parent } = outermost(value);
  const assigned = facts.memberUses.filter(
    ({ how, node }) => how === 'write' && (node === parent || node.parent === parent),
  );
  const owners = [
    ...(links.supplies.get(parent)?.roles ?? []).flatMap((role) => targetsOf(checker, role)),
    ...assigned.flatMap(({ owners }) => realTypes(owners)),
  ];
  return owners.some((type) => memberOf(checker, type, name)?.declarations?.some(isInferredFromOneValue));
}

/** From TypeScript 6 on, `strict` is on unless it is turned off. */
function isNullChecked({ strictNullChecks, strict }: ts.CompilerOptions): boolean {
  return strictNullChecks ?? strict ?? Number.parseInt(ts.versionMajorMinor) >= 6;
}
