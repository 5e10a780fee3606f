import type ts from 'typescript';
import { append } from '../../syntax/file-index';
import type { Need, UseKind } from '../ledger';
import type { Literal } from '../summary/steps';
import { CaughtFailures } from './caught-failures';
import type { Machine } from './machine';
import {
  agreed,
  ANYTHING,
  isNullish,
  isTruthy,
  join,
  only,
  type Call,
  type Gap,
  Held,
  type Thing,
  type Untold,
} from './things';

/** Notes what production code does with one thing that test code made. */
export function noteThing(
  { frame, ledger, path, guarded, isThorough }: Machine,
  thing: Thing,
  held: Held,
  kind: UseKind,
  at: ts.Node,
  fails = false,
  detail?: Literal,
): void {
  if (!isThorough || !thing.origin || frame.isTest) return;
  // A falsy value does not get past a test for truth.
  if (kind === 'guards' || (kind === 'tests' && isTruthy(thing) === false)) guarded.add(thing);
  const mayFail = path.catcher === 'test';
  const isGuarded = held.loose === true || guarded.has(thing) || mayFail;
  ledger.addUse(thing.origin, {
    kind,
    at,
    detail,
    fails,
    guarded: isGuarded,
    mayFail,
    sure: path.isSure && only(held) === thing,
  });
}

export function note(
  machine: Machine,
  held: Held,
  kind: UseKind,
  at: ts.Node,
  fails?: (thing: Thing) => boolean,
): void {
  if (!machine.isThorough) return;
  for (const thing of held.things) if (thing.origin) noteThing(machine, thing, held, kind, at, fails?.(thing));
  if (kind === 'tests' || kind === 'guards') noteProbes(machine, held);
}

/** The code asks whether a member is there, and so is ready for a double that lacks it. */
export function noteProbes({ ledger }: Machine, { things }: Held): void {
  for (const thing of things)
    if (thing.kind === 'scalar' && thing.gap) ledger.addProbe(thing.gap.owner, thing.gap.name);
}

const MOST_CALLS_KEPT = 50;

/** Production code hands values to a double, which works whatever they are. */
export function noteReceived(machine: Machine, { node, given }: Call): void {
  if (machine.frame.isTest || !machine.isThorough) return;
  const { received } = machine.ledger;
  for (const held of given) note(machine, held, 'holds', node);
  const count = received.get(node)?.length ?? 0;
  if (count <= MOST_CALLS_KEPT) append(received, node, count < MOST_CALLS_KEPT ? given : given.map(() => ANYTHING));
}

/** Marks what a function of the test's gives when a real object calls it as its own method. */
export function fromStub(
  { frame, isThorough }: Machine,
  result: Held,
  stub: ts.Node | undefined,
  { self }: Call,
): Held {
  if (!stub || !isThorough) return result;
  const isOnReal = self?.things.some(
    (owner) => (owner.kind === 'object' || owner.kind === 'function') && !owner.origin,
  );
  return isOnReal && !frame.isTest ? join(result, new Held([], false, undefined, [stub])) : result;
}

export function noteNeed(machine: Machine, gap: Gap, how: Need['how'], isCertain: boolean): void {
  const { ledger, path, heap, entry } = machine;
  // A test that handles the failure may have caused it on purpose.
  const sure = isCertain && path.isSure && path.catcher !== 'test';
  const swallowed = path.catcher === 'code';
  const caughtBy = swallowed ? path.trying : undefined;
  if (sure && caughtBy) machine.part(CaughtFailures).add(caughtBy);
  ledger.addNeed({ ...gap, how, sure, swallowed, caughtBy, loading: heap.isLoading, entry });
  if (path.catcher && isCertain) path.mayRaise();
}

function noteUntold({ ledger, path, frame, entry }: Machine, { mock, call }: Untold, how: Need['how']): void {
  const swallowed = path.catcher === 'code';
  if (!ledger.untoldMocks.get(mock)?.failsTest)
    ledger.untoldMocks.set(mock, { at: call, how, swallowed, entry, failsTest: !swallowed && !frame.floats });
}

/**
 * The code is about to call a value or read through it. Notes what a double lacks for that, and says whether there is
 * anything to go on with. After a lack the replay goes on as if it were mended, so as to find the next.
 */
export function requirePresent(machine: Machine, held: Held, how: Need['how']): boolean {
  const { path, frame } = machine;
  let lacks = false;
  for (const thing of held.things) {
    if (thing.kind !== 'scalar' || !thing.gap) continue;
    lacks = true;
    // Beside other values it may be one that a check has ruled out.
    if (
      held.things.length === 1 &&
      (!frame.isTest || thing.gap.mock || machine.project.sideOf(thing.gap.at.getSourceFile()) === 'production')
    )
      noteNeed(machine, thing.gap, how, !held.open);
  }
  if (agreed(held, isNullish) !== true) return true;
  if (lacks && !frame.isTest) return false;
  const single = only(held);
  if (single?.kind === 'scalar' && single.untold && !frame.isTest && path.isSure && path.catcher !== 'test')
    noteUntold(machine, single.untold, how);
  if (path.catcher) path.raise(ANYTHING);
  else path.doubt();
  return false;
}
