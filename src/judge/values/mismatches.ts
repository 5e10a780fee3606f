import ts from '#typescript';
import { compareShape, type Looseness, type Shape, type ShapeVerdict } from '../../compare/values';
import type { Slot } from '../../link/links';
import type { Model } from '../../link/model';
import { decisiveRoles, type Role } from '../../recognise/roles';
import type { Value } from '../../trace/values';
import { placeOf, modelsReaching, type Place } from '../elsewhere';
import { evidenceOnExpected } from '../calls/expectations';
import type { Evidence } from '../evidence';
import { evidenceOnValue } from './dependence';
import { shapesOf, shapesWantedBy } from './shapes';
import { wrongWrapper } from './wrong-wrappers';
import { callOf, isAccess, outermost } from '../../syntax/expressions';
import { once } from '../../syntax/memo';

/** A value of a kind that its original never gives or receives. */
export interface Mismatch extends Place {
  node: ts.Node;
  shape: Shape;
  verdict: 'cannot-fit' | Looseness;
  role: Role;
  values: readonly Value[];
  /** Absent where the code under test copes with the value. */
  evidence: Evidence | undefined;
}

interface Suspect extends Mismatch {
  /** Whether the value is as wrong in its roles in other test files, which takes a model of each. */
  isWrongEverywhere: () => boolean;
}

function suspects(model: Model): Suspect[] {
  return [...model.links.slots.values()].flatMap((slot) => judge(model, slot) ?? []);
}

export function mismatches(model: Model, isWanted: (mismatch: Mismatch) => boolean): Mismatch[] {
  const found = model.shared(suspects).filter((each) => isWanted(each) && each.isWrongEverywhere());
  // A helper's fixture may be wrong all over, but its link is one place.
  const seen = new Set<string>();
  return found.filter(({ at, origin, verdict, evidence }) => {
    const key = `${at.pos} ${at.end} ${verdict} ${evidence?.is}`;
    return !origin || (!seen.has(key) && seen.add(key));
  });
}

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

function verdictOn({ checker }: Model, shapes: readonly Shape[], roles: readonly Role[]): ShapeVerdict {
  const verdicts = roles.flatMap(({ type, adapts }) =>
    shapes
      .map((shape) => compareShape(checker, shape, type))
      .map((each) => (adapts && (each === 'plainForPromise' || each === 'enumLiteral') ? 'fits' : each)),
  );
  return GRAVITY.find((verdict) => verdicts.includes(verdict)) ?? 'unknown';
}

function judge(model: Model, slot: Slot): Suspect | undefined {
  const { node, values, roles: all } = slot;
  if (all.every(({ context, through, accessor }) => context === 'handed' || through || accessor)) return undefined;
  const roles = decisiveRoles(all);
  const role = roles.find(({ context, via, weak }) => context !== 'handed' && via !== 'self' && !weak);
  // The compiler has seen a real value that was not forced into its place.
  if (!role || (!role.forced && values.every(({ kind }) => kind === 'real'))) return undefined;
  // What the test also hands in may well come back out as an argument.
  if (role.context === 'expected' && all.some(({ context }) => context === 'handed')) return undefined;
  // An expected value that real code made is costly to type and came out of that code anyway.
  if (role.context === 'expected' && values.every(({ kind }) => kind === 'real') && !ts.isNewExpression(node))
    return undefined;
  const wrapper = role.context === 'expected' ? undefined : wrongWrapper(values, roles);
  const shapesFor = (value: Value): (Shape | undefined)[] =>
    value.kind === 'matcher' && role.context === 'expected' ? shapesWantedBy(model, value) : shapesOf(model, value);
  const shapes = wrapper ? [wrapper] : values.flatMap(shapesFor);
  const [shape] = shapes;
  if (!shape || !shapes.every((each) => each !== undefined)) return undefined;
  const verdict = wrapper ? 'cannot-fit' : verdictOn(model, shapes, roles);
  if (verdict === 'fits' || verdict === 'unknown') return undefined;
  if (verdict === 'nullish' && !isNullChecked(model.project.program.getCompilerOptions())) return undefined;
  // `() => calls.push(x)` returns something only by accident.
  if (verdict === 'resultForVoid' && values.some(({ kind }) => kind === 'real')) return undefined;
  const place = placeOf(
    model,
    node,
    roles.filter(({ context }) => context !== 'handed'),
  );
  if (!place) return undefined;
  const isWrongEverywhere = once(() => {
    for (const other of verdict === 'cannot-fit' ? modelsReaching(model, node) : []) {
      const there = other.links.slots.get(node)?.roles;
      if (there && verdictOn(model, shapes, decisiveRoles([...all, ...there])) !== verdict) return false;
    }
    return true;
  });
  const nearest = roles.find((each) => each.context === role.context && verdictOn(model, shapes, [each]) === verdict);
  const found = { ...place, node, values, shape, verdict, role: nearest ?? role };
  return { ...found, evidence: evidenceOn(model, slot, found), isWrongEverywhere };
}

function evidenceOn(
  model: Model,
  slot: Slot,
  { verdict, shape, role }: Omit<Mismatch, 'evidence'>,
): Evidence | undefined {
  if (role.context === 'expected') return verdict === 'cannot-fit' ? evidenceOnExpected(model, role, shape) : undefined;
  if (verdict !== 'cannot-fit' && verdict !== 'plainForPromise') return undefined;
  if (verdict === 'plainForPromise' && isAlwaysAwaited(model, role)) return undefined;
  const evidence = evidenceOnValue(model, slot, shape, role);
  if (verdict === 'cannot-fit') return evidence;
  // A plain value serves for a promise until the code reaches for `then` or `catch`.
  const isChained =
    evidence?.is === 'depended-on' && evidence.use.kind === 'reads' && String(evidence.use.detail) in Promise.prototype;
  return isChained ? evidence : undefined;
}

/** Whether production code awaits each call of the function at once, which spares a replay to look for a `then`. */
function isAlwaysAwaited({ project }: Model, { label }: Role): boolean {
  const name = label.replace(/\(\)$/, '');
  return project.memo('always awaited', name, () => {
    const references = project.productionWords(name).flatMap((word) => {
      const { parent } = word;
      if (isAccess(parent) && parent.expression !== word) return parent;
      return (parent as ts.NamedDeclaration).name === word && !ts.isShorthandPropertyAssignment(parent) ? [] : word;
    });
    const isAwaited = (reference: ts.Node): boolean => {
      const call = callOf(reference);
      return call !== undefined && ts.isAwaitExpression(outermost(call).parent);
    };
    return references.length > 0 && references.every(isAwaited);
  });
}

function isNullChecked(options: ts.CompilerOptions): boolean {
  return options.strictNullChecks ?? options.strict ?? false;
}
