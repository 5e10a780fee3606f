import ts from '#typescript';
import { isFunctionNode } from '../../syntax/functions';
import type { Interpreter } from '../interpreter';
import type { Limit } from '../ledger';
import { objectsIn, onlyObject } from '../state/lattice';
import { addOwnValues, findMember } from '../state/lookup';
import { Reach } from '../state/path';
import { Exposure } from '../state/timeline';
import { holding, TOP, widen, type HeapObject, type Value } from '../state/values';
import { note } from './notes';

/** Levels of an argument in which a harmless function, or a mock, is taken to look. */
const DEEPEST_LOOK = 3;
/** Objects that one hand-over may reach. */
const MOST_ESCAPING = 2000;

function partsOf(object: HeapObject, parts: Value[] = []): Value[] {
  const { items, content } = object;
  if (items) for (const item of items) parts.push(item);
  else parts.push(content);
  return addOwnValues(object, parts);
}

/** Visits some values, and those inside the plain objects and lists among them. */
export function forEachWithin(
  values: readonly Value[],
  visit: (value: Value, depth: number) => void,
  deepest = DEEPEST_LOOK,
): void {
  let seen: Set<HeapObject> | undefined;
  const enter = (value: Value, depth: number): void => {
    visit(value, depth);
    if (depth >= deepest) return;
    for (const atom of value.atoms) {
      if (atom.kind === 'scalar' || atom.kind === 'foreign' || atom.kind === 'function' || atom.parent) continue;
      if ((seen ??= new Set()).has(atom)) continue;
      seen.add(atom);
      for (const part of partsOf(atom)) enter(part, depth + 1);
    }
  };
  for (const value of values) enter(value, 0);
}

/** The project's own code may run unseen. The result is incomplete, and whatever that code can assign to is unknown. */
export function loseTrack({ run, time, path }: Interpreter, limit: Limit): Value {
  run.outerCalls += 1;
  run.ledger.addLimit(limit);
  time.letProjectCodeRun();
  path.mayRaise();
  return TOP;
}

/** Interprets a function that something out of sight may call, at any time and any number of times. */
export function callBack(interpreter: Interpreter, callback: Value, at: ts.Node, given: readonly Value[] = []): Value {
  const { time, path, run } = interpreter;
  if (callback.atoms.length === 0) return TOP;
  if (!run.isTest) run.ledger.addLimit('callback');
  if (time.isLoading) return TOP;
  const outer = time.unorderedSince;
  const result = path.aside(Reach.May, () => {
    time.unorderedSince = path.since;
    return interpreter.call(callback, { node: at, given, more: true, fate: 'awaited' });
  });
  time.unorderedSince = outer;
  return widen(result);
}

function offer(interpreter: Interpreter, callback: HeapObject, at: ts.Node): Value {
  const { callbacks } = interpreter.run;
  if (callbacks.has(callback)) return TOP;
  callbacks.set(callback, at);
  const { obstacle, obstacles } = interpreter.run;
  if (obstacle && !obstacles.has(callback)) obstacles.set(callback, obstacle);
  return callOffered(interpreter, callback, at);
}

function callOffered(interpreter: Interpreter, callback: HeapObject, at: ts.Node): Value {
  const { run } = interpreter;
  const outer = run.obstacle;
  run.obstacle = run.obstacles.get(callback);
  const result = callBack(interpreter, callback.value, at);
  run.obstacle = outer;
  return result;
}

function isPlainCode({ kind, code }: HeapObject): boolean {
  return kind === 'function' && code !== undefined && isFunctionNode(code);
}

/** A test can get at the functions that a mock was given, and call them. */
export function offerCallbacks(interpreter: Interpreter, given: readonly Value[], at: ts.Node): void {
  if (given.every(({ atoms }) => atoms.every(({ kind }) => kind === 'scalar' || kind === 'foreign'))) return;
  const visit = (value: Value, depth: number): void => {
    // The functions of a double that the test made are for production code to call.
    for (const each of objectsIn(value))
      if (isPlainCode(each) && !(each.origin && depth > 0)) offer(interpreter, each, at);
  };
  forEachWithin(given, visit, 2);
}

const CONVERSIONS = ['toString', 'valueOf', 'toJSON'];

/** An object that is made text or a number of may do that itself. */
export function convert(interpreter: Interpreter, value: Value, at: ts.Node): void {
  for (const object of value.atoms) {
    if (object.kind !== 'object' || object.lookUp) continue;
    for (const name of CONVERSIONS) {
      const method = onlyObject(findMember(object, name));
      if (method?.run) mayCallOn(interpreter, object, method, at);
    }
  }
}

function mayCallOn(interpreter: Interpreter, object: HeapObject, method: HeapObject, at: ts.Node): void {
  interpreter.path.possibly(() => interpreter.call(method.value, { node: at, given: [], self: holding(object) }));
}

/** Values go to a function that only looks at them. */
export function glance(interpreter: Interpreter, given: readonly Value[], at: ts.Node): void {
  forEachWithin(given, (value) => note(interpreter, value, 'escapes', at));
}

/** Whether code that holds an object can run some of the project's that is not among its own members. */
function hasMoreCode(object: HeapObject): boolean {
  const { kind, code } = object;
  if (object.hidesCode || (kind === 'object' && object.lookUp)) return true;
  const isClass = code !== undefined && ts.isClassLike(code);
  if (isClass) return code.members.some(isFunctionNode);
  for (let each = object.parent; each; each = each.parent)
    if (each.kind !== 'foreign' && (each.lookUp ?? each.cells.size > 1)) return true;
  return false;
}

function handOver(interpreter: Interpreter, given: readonly Value[], at: ts.Node, exposure: Exposure): void {
  if (given.length === 0) return;
  const { heap, run } = interpreter;
  const pending = given.slice();
  let count = 0;
  let isLost = false;
  for (let value = pending.pop(); value; value = pending.pop()) {
    note(interpreter, value, 'escapes', at);
    isLost ||= value.overflows === true;
    for (const object of value.atoms) {
      if (object.kind === 'scalar' || (run.handedOver.get(object) ?? Exposure.None) >= exposure) continue;
      if ((count += 1) > MOST_ESCAPING) return void loseTrack(interpreter, 'size');
      run.handedOver.set(object, exposure);
      isLost ||= hasMoreCode(object);
      const isClass = object.code !== undefined && ts.isClassLike(object.code);
      if (object.kind !== 'function') partsOf(object, pending);
      else if (!isClass) addOwnValues(object, pending, 'prototype');
      if (object.setter) pending.push(object.setter);
      if (object.run && !isClass) pending.push(offer(interpreter, object, at));
      // A function stays what it is, whoever holds it.
      if (object.kind !== 'function' && object.kind !== 'foreign') heap.expose(object, exposure);
    }
  }
  if (isLost) loseTrack(interpreter, 'methods');
}

/** Values go where the interpreter cannot follow them. What they reach may be read and called, but stays as it is. */
export function share(interpreter: Interpreter, given: readonly Value[], at: ts.Node): void {
  handOver(interpreter, given, at, Exposure.Read);
}

/** Values go to code out of sight, which may read, call or change all that they reach, now or later. */
export function escape(interpreter: Interpreter, given: readonly Value[], at: ts.Node): void {
  handOver(interpreter, given, at, Exposure.All);
  interpreter.time.letForeignCodeRun();
}

/** Test code puts values where libraries can find them, such as on a global. Any mock among them may be called. */
export function reveal({ run }: Interpreter, value: Value): void {
  const pending = new Set(objectsIn(value));
  for (const object of pending) {
    if (object.run && object.origin) run.ledger.addMockCall({ mock: object.origin, calls: 'may' });
    if (object.kind === 'foreign' || pending.size > MOST_ESCAPING) continue;
    for (const part of [...partsOf(object), object.parent?.value])
      for (const each of objectsIn(part)) pending.add(each);
  }
}

/** A value is put into an object, and so into the hands of whoever holds that. */
export function store(interpreter: Interpreter, owner: HeapObject, value: Value, at: ts.Node): void {
  if (value.atoms.length === 0) return;
  if (owner.kind === 'foreign' && !owner.isDouble)
    return interpreter.frame.isTest ? reveal(interpreter, value) : share(interpreter, [value], at);
  const { exposure } = owner;
  if (exposure === Exposure.Read || exposure === Exposure.All) handOver(interpreter, [value], at, exposure);
}

/** The functions that were given away may also run in the state that the test has come to since. */
export function callBackAgain(interpreter: Interpreter): void {
  for (const [callback, at] of [...interpreter.run.callbacks]) {
    const result = callOffered(interpreter, callback, at);
    if (interpreter.run.handedOver.has(callback)) share(interpreter, [result], at);
  }
}
