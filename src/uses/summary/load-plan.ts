import ts from '#typescript';
import { perNode } from '../../syntax/memo';
import type { Step } from './steps';
import { summaryOfClass, summaryOfFile } from './summaries';

/** A file's steps, without the declarations that can wait until something asks for their names. */
export interface LoadPlan {
  steps: readonly Step[];
  deferred: ReadonlyMap<string, Step>;
}

/** Whether making a value uses no import, and so cannot need anything of a mock. */
function isSelfContained(value: Step): boolean {
  switch (value.is) {
    case 'function':
    case 'constant':
    case 'unknown':
      return true;
    case 'loosen':
      return isSelfContained(value.of);
    case 'list':
      return value.items.every(isSelfContained);
    case 'object':
      return value.entries.every((entry) => typeof entry.key !== 'object' && isSelfContained(entry.value));
    case 'class': {
      const { base, decorators, members } = summaryOfClass(value.node);
      const isInert = members.every(
        (each) => typeof each.key === 'string' && (each.place !== 'static' || isSelfContained(each.value)),
      );
      return !base && decorators.length === 0 && isInert;
    }
    default:
      return false;
  }
}

/** A method of a named object may change it, as `jest.spyOn` and `registry.add` do. `Object` changes its argument. */
function changesNothing(value: Step): boolean {
  if (value.is === 'loosen' || value.is === 'await') return changesNothing(value.of);
  if (value.is !== 'call' || value.constructs) return true;
  const { callee, given } = value;
  const isMerge = callee.is === 'read' && callee.of.is === 'name' && callee.of.name === 'Object';
  return isMerge && given[0]?.is !== 'name' && given[0]?.is !== 'read';
}

function planWith(canWait: (value: Step) => boolean): (file: ts.SourceFile) => LoadPlan {
  return perNode((file: ts.SourceFile): LoadPlan => {
    const { steps: all, names } = summaryOfFile(file);
    const seen = new Set<string>();
    const repeated = new Set(names.filter((name) => seen.has(name) || !seen.add(name)));
    const deferred = new Map<string, Step>();
    const steps = all.filter((step) => {
      if (step.is !== 'assign' || !step.declares || step.target.is !== 'name') return true;
      const { name, node } = step.target;
      const isVariable = ts.isIdentifier(node) && !(ts.getCombinedNodeFlags(node.parent) & ts.NodeFlags.Const);
      if (isVariable || repeated.has(name) || !canWait(step.value)) return true;
      deferred.set(name, step);
      return false;
    });
    return { steps, deferred };
  });
}

/** For a module that is replayed in the order of loading, to learn what that needs. */
export const planInTurn = planWith(isSelfContained);

/** For a module that is replayed only for the sake of an export. */
export const planOnDemand = planWith(changesNothing);
