import type ts from 'typescript';
import { type Interpreter, isExploring } from '../interpreter';
import type { Literal } from '../ir/nodes';
import type { Need, UseKind } from '../ledger';
import { agreed, isNullish, isTruthy, join, only, onlyObject } from '../state/lattice';
import { TOP, Value, type Atom, type Call, type Gap, type Untold } from '../state/values';

/** Notes what production code does with one thing that test code made. */
export function noteAtom(
  { frame, path, run: { ledger, guarded } }: Interpreter,
  atom: Atom,
  value: Value,
  kind: UseKind,
  at: ts.Node,
  fails = false,
  detail?: Literal,
): void {
  if (!atom.origin || frame.isTest) return;
  // A falsy value does not get past a test for truth.
  if (kind === 'guards' || (kind === 'tests' && isTruthy(atom) === false)) guarded.add(atom);
  const mayFail = path.catcher === 'test';
  const isGuarded = value.loose === true || guarded.has(atom) || mayFail;
  ledger.addUse(atom.origin, {
    kind,
    at,
    detail,
    fails,
    guarded: isGuarded,
    mayFail,
    sure: path.isMust && only(value) === atom,
  });
}

export function note(
  interpreter: Interpreter,
  value: Value,
  kind: UseKind,
  at: ts.Node,
  fails?: (atom: Atom) => boolean,
): void {
  for (const atom of value.atoms) if (atom.origin) noteAtom(interpreter, atom, value, kind, at, fails?.(atom));
  if (kind === 'tests' || kind === 'guards') noteProbes(interpreter, value);
}

/** Production code takes a result as the parsed body of a response. */
export function noteBody({ run, path }: Interpreter, result: Value, at: ts.Node): void {
  const given = onlyObject(result);
  const body = given?.kind === 'promise' ? onlyObject(given.content) : given;
  if (body?.origin && path.isMust) run.ledger.bodies.set(body.origin, at);
}

/** The code asks whether a member is there, and so is ready for a double that lacks it. */
export function noteProbes({ run: { ledger } }: Interpreter, { atoms }: Value): void {
  for (const atom of atoms) if (atom.kind === 'scalar' && atom.gap) ledger.addProbe(atom.gap.owner, atom.gap.name);
}

/** Marks what a function of the test's gives when a real object calls it as its own method. */
export function fromStub({ frame }: Interpreter, result: Value, stub: ts.Node | undefined, { self }: Call): Value {
  if (!stub) return result;
  const isOnReal = self?.atoms.some((owner) => (owner.kind === 'object' || owner.kind === 'function') && !owner.origin);
  return isOnReal && !frame.isTest ? join(result, new Value([], false, undefined, [stub])) : result;
}

export function noteNeed(interpreter: Interpreter, gap: Gap, how: Need['how'], isCertain: boolean): void {
  const { run, path, time, entry } = interpreter;
  // A test that handles the failure may have caused it on purpose.
  const sure = isCertain && path.isMust && path.catcher !== 'test';
  const swallowed = path.catcher === 'code';

  const { owner, mock, name, at } = gap;
  run.ledger.addNeed({ owner, mock, name, at, how, sure, swallowed, loading: time.isLoading, entry });
  run.hasFailed ||= sure && (path.catcher ?? 'runner') === 'runner';
  path.mayRaise();
}

function noteUntold({ run, path, frame, entry }: Interpreter, { mock, call }: Untold, how: Need['how']): void {
  const swallowed = path.catcher === 'code';
  run.ledger.addUntold(mock, { at: call, how, swallowed, entry, failsTest: !path.catcher && !frame.floats });
}

function mayBeAbsent(atom: Atom): boolean {
  return atom.kind === 'scalar' ? isNullish(atom) === true : atom.existence === 'doubtful';
}

/**
 * The code is about to call a value or read through it. Notes what a double lacks for that, and says whether there is
 * anything to go on with. After a lack the interpreter goes on as if it were mended, so as to find the next.
 */
export function requirePresent(interpreter: Interpreter, value: Value, how: Need['how']): boolean {
  const { path, frame } = interpreter;
  let lacks = false;
  if (value.overflows) interpreter.run.ledger.addLimit('size');
  for (const atom of value.atoms) {
    if (atom.kind !== 'scalar' || !atom.gap) continue;
    lacks = true;
    // Beside other values it may be one that a check has ruled out.
    if (
      value.atoms.length === 1 &&
      (!frame.isTest || atom.gap.mock || interpreter.project.sideOf(atom.gap.at.getSourceFile()) === 'production')
    )
      noteNeed(interpreter, atom.gap, how, !value.isTop);
  }
  if (agreed(value, isNullish) !== true) {
    if (path.catcher && (value.isTop || value.atoms.some(mayBeAbsent))) path.mayRaise();
    return true;
  }
  if (lacks && !frame.isTest) {
    path.mayRaise();
    return false;
  }
  const single = only(value);
  if (isExploring(interpreter)) {
    const { run } = interpreter;
    const untold = single?.kind === 'scalar' ? single.untold : undefined;
    const failure = untold && run.explores?.untoldMocks.get(untold.mock);
    if (untold && failure?.swallowed && failure.at === untold.call) run.obstacle ??= { is: 'failure', ...untold };
    path.mayRaise();
    return false;
  }
  if (single?.kind === 'scalar' && single.untold && !frame.isTest && path.isMust && path.catcher !== 'test')
    noteUntold(interpreter, single.untold, how);
  if (path.catcher) path.raise(TOP);
  else if (path.isMust) {
    path.doubt();
    interpreter.run.ledger.addLimit('contradiction');
  }
  return false;
}
