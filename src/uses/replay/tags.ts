import ts from '#typescript';
import { once } from '../../syntax/memo';
import { decidesForFunction } from '../summary/context';
import type { Step } from '../summary/steps';
import { findMember } from './heap';
import type { Machine } from './machine';
import { isSame } from './operations';
import { Exit, Reach } from './path';
import type { Scope } from './scope';
import { agreed, isTruthy, join, NOTHING, without, type Cell, type Held, type Thing } from './things';

/** How code chooses among some ways by a member of a variable, as in `switch (event.type)`. */
export interface Choice {
  readonly tag: Step;
  /** The index of the way for a value of that member, if that is known. */
  readonly wayOf: (tag: Thing) => number | undefined;
  /** The whole condition, if it has statements for its ways. */
  readonly subject?: ts.Node;
}

/** What a condition comes to for each value of a tag in it. */
interface TagTest {
  readonly tag: Step;
  readonly truthFor: (tag: Thing) => boolean | undefined;
}

/** Whether evaluating a step once more changes nothing. */
function isPlain(step: Step): boolean {
  if (step.is === 'read') return typeof step.key === 'string' && isPlain(step.of);
  return step.is === 'name' || step.is === 'constant';
}

function mapped(test: TagTest | undefined, change: (truth: boolean) => boolean | undefined): TagTest | undefined {
  const truthFor = (tag: Thing): boolean | undefined => {
    const truth = test?.truthFor(tag);
    return truth === undefined ? undefined : change(truth);
  };
  return test && { tag: test.tag, truthFor };
}

function tagTestIn(machine: Machine, test: Step, scope: Scope): TagTest | undefined {
  switch (test.is) {
    case 'read':
      return { tag: test, truthFor: isTruthy };
    case 'not':
      return mapped(tagTestIn(machine, test.of, scope), (truth) => !truth);
    case 'and':
    case 'or': {
      const part = tagTestIn(machine, test.left, scope) ?? tagTestIn(machine, test.right, scope);
      return mapped(part, (truth) => (truth === (test.is === 'or') ? truth : undefined));
    }
    case 'operation': {
      const isEqual = test.operator === ts.SyntaxKind.EqualsEqualsEqualsToken;
      if (!isEqual && test.operator !== ts.SyntaxKind.ExclamationEqualsEqualsToken) return undefined;
      const [tag, other] = test.left.is === 'constant' ? [test.right, test.left] : [test.left, test.right];
      if (tag.is !== 'read' || !isPlain(other)) return undefined;
      const wanted = once(() => machine.path.aside(Reach.Possible, () => machine.evaluate(other, scope)));
      const equals: TagTest = { tag, truthFor: (thing) => agreed(wanted(), (each) => isSame(thing, each)) };
      return mapped(equals, (same) => same === isEqual);
    }
    default:
      return undefined;
  }
}

/** The choice that a condition makes between two ways, of which it takes the first if it comes to `truth`. */
export function choiceIn(
  machine: Machine,
  condition: Step,
  scope: Scope,
  truth: boolean,
  subject?: ts.Node,
): Choice | undefined {
  const test = machine.isThorough ? tagTestIn(machine, condition, scope) : undefined;
  const wayOf = (tag: Thing): number | undefined => {
    const found = test?.truthFor(tag);
    return found === undefined ? undefined : Number(found !== truth);
  };
  return test && { tag: test.tag, wayOf, subject };
}

/**
 * Follows each of several ways. A variable that may hold several objects holds, on each way, only those whose tag leads
 * there; and afterwards, only those whose way has not left the function. A cheap replay notes no uses to tell apart.
 */
export function forkByTag(machine: Machine, ways: readonly (() => Held)[], scope: Scope, choice?: Choice): Held {
  const tag = machine.isThorough ? choice?.tag : undefined;
  if (!choice || tag?.is !== 'read' || tag.of.is !== 'name' || typeof tag.key !== 'string')
    return machine.path.fork(ways);
  const cell = scope.findInFunction(tag.of.name);
  return cell?.held.things.length ? forkSorting(machine, ways, cell, tag.key, choice) : machine.path.fork(ways);
}

function forkSorting({ path }: Machine, ways: readonly (() => Held)[], cell: Cell, key: string, choice: Choice): Held {
  const whole = cell.held;
  const takes = (thing: Thing): number | undefined => {
    const held = thing.kind === 'object' ? findMember(thing, key) : undefined;
    return held && agreed(held, choice.wayOf);
  };
  // A way may change the tags.
  const parts = ways.map((_, index) => without(whole, (thing) => (takes(thing) ?? index) !== index));
  const isForGood = choice.subject !== undefined && decidesForFunction(choice.subject);
  let remaining = NOTHING;
  const result = path.fork(
    ways.map((way, index) => () => {
      cell.held = parts[index] ?? whole;
      const held = way();
      if (!isForGood || path.isLive || path.exits & ~Exit.Return) remaining = join(remaining, cell.held);
      return held;
    }),
  );
  cell.held = remaining === NOTHING ? whole : remaining;
  return result;
}
