import ts from '#typescript';
import { once } from '../../syntax/memo';
import type { Interpreter } from '../interpreter';
import { decidesForFunction } from '../ir/context';
import type { Ir } from '../ir/nodes';
import { agreed, isTruthy, join, without } from '../state/lattice';
import { findMember } from '../state/lookup';
import { Exit, Reach } from '../state/path';
import type { Scope } from '../state/scope';
import { BOTTOM, Content, type Atom, type Cell, type Value } from '../state/values';
import { isSame } from './operations';

/** How code chooses among some ways by a member of a variable, as in `switch (event.type)`. */
export interface Choice {
  readonly tag: Ir;
  /** The index of the way for a value of that member, if that is known. */
  readonly wayOf: (tag: Atom) => number | undefined;
  /** The whole condition, if it has statements for its ways. */
  readonly subject?: ts.Node;
}

/** What a condition comes to for each value of a tag in it. */
interface TagTest {
  readonly tag: Ir;
  readonly truthFor: (tag: Atom) => boolean | undefined;
}

/** Whether evaluating a step once more changes nothing. */
function isPlain(step: Ir): boolean {
  if (step.is === 'read') return typeof step.key === 'string' && isPlain(step.of);
  return step.is === 'name' || step.is === 'constant';
}

function mapped(test: TagTest | undefined, change: (truth: boolean) => boolean | undefined): TagTest | undefined {
  const truthFor = (tag: Atom): boolean | undefined => {
    const truth = test?.truthFor(tag);
    return truth === undefined ? undefined : change(truth);
  };
  return test && { tag: test.tag, truthFor };
}

function tagTestIn(interpreter: Interpreter, test: Ir, scope: Scope): TagTest | undefined {
  switch (test.is) {
    case 'read':
      return { tag: test, truthFor: isTruthy };
    case 'not':
      return mapped(tagTestIn(interpreter, test.of, scope), (truth) => !truth);
    case 'and':
    case 'or': {
      const part = tagTestIn(interpreter, test.left, scope) ?? tagTestIn(interpreter, test.right, scope);
      return mapped(part, (truth) => (truth === (test.is === 'or') ? truth : undefined));
    }
    case 'operation': {
      const isEqual = test.operator === ts.SyntaxKind.EqualsEqualsEqualsToken;
      if (!isEqual && test.operator !== ts.SyntaxKind.ExclamationEqualsEqualsToken) return undefined;
      const [tag, other] = test.left.is === 'constant' ? [test.right, test.left] : [test.left, test.right];
      if (tag.is !== 'read' || !isPlain(other)) return undefined;
      const wanted = once(() => interpreter.path.aside(Reach.May, () => interpreter.evaluate(other, scope)));
      const equals: TagTest = { tag, truthFor: (atom) => agreed(wanted(), (each) => isSame(atom, each)) };
      return mapped(equals, (same) => same === isEqual);
    }
    default:
      return undefined;
  }
}

/** The choice that a condition makes between two ways, of which it takes the first if it comes to `truth`. */
export function choiceIn(
  interpreter: Interpreter,
  condition: Ir,
  scope: Scope,
  truth: boolean,
  subject?: ts.Node,
): Choice | undefined {
  const test = tagTestIn(interpreter, condition, scope);
  const wayOf = (tag: Atom): number | undefined => {
    const found = test?.truthFor(tag);
    return found === undefined ? undefined : Number(found !== truth);
  };
  return test && { tag: test.tag, wayOf, subject };
}

/**
 * Follows each of several ways. A variable that may hold several objects holds, on each way, only those whose tag leads
 * there; and afterwards, only those whose way has not left the function.
 */
export function forkByTag(
  interpreter: Interpreter,
  ways: readonly (() => Value)[],
  scope: Scope,
  choice?: Choice,
): Value {
  const tag = choice?.tag;
  if (!choice || tag?.is !== 'read' || tag.of.is !== 'name' || typeof tag.key !== 'string')
    return interpreter.path.fork(ways);
  const cell = scope.findInFunction(tag.of.name);
  return cell?.value.atoms.length ? forkSorting(interpreter, ways, cell, tag.key, choice) : interpreter.path.fork(ways);
}

function forkSorting(
  { path }: Interpreter,
  ways: readonly (() => Value)[],
  cell: Cell,
  key: string,
  choice: Choice,
): Value {
  const whole = cell.state.value;
  const hold = (value: Value): void =>
    void (cell.state = new Content(value, cell.state.writtenAt, cell.state.isVolatile));
  const takes = (atom: Atom): number | undefined => {
    const value = atom.kind === 'object' ? findMember(atom, key) : undefined;
    return value && agreed(value, choice.wayOf);
  };
  // A way may change the tags.
  const parts = ways.map((_, index) => without(whole, (atom) => (takes(atom) ?? index) !== index));
  const isForGood = choice.subject !== undefined && decidesForFunction(choice.subject);
  let remaining = BOTTOM;
  const result = path.fork(
    ways.map((way, index) => () => {
      hold(parts[index] ?? whole);
      const value = way();
      if (!isForGood || path.isLive || path.exits & ~Exit.Return) remaining = join(remaining, cell.state.value);
      return value;
    }),
  );
  hold(remaining === BOTTOM ? whole : remaining);
  return result;
}
