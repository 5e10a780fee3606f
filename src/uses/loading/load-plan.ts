import ts from '#typescript';
import { lowerClass, lowerFile } from '../../interpreter/ir/declarations';
import type { Ir } from '../../interpreter/ir/nodes';
import { perNode } from '../../syntax/memo';

/** A file's steps, without the declarations that can wait until something asks for their names. */
export interface LoadPlan {
  steps: readonly Ir[];
  deferred: ReadonlyMap<string, Ir>;
}

/** Whether making a value uses no import, and so cannot need anything of a mock. */
function isSelfContained(value: Ir): boolean {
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
      const { base, decorators, members } = lowerClass(value.node);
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
function changesNothing(value: Ir): boolean {
  if (value.is === 'loosen' || value.is === 'await') return changesNothing(value.of);
  if (value.is !== 'call' || value.constructs) return true;
  const { callee, given } = value;
  const isMerge = callee.is === 'read' && callee.of.is === 'name' && callee.of.name === 'Object';
  return isMerge && given[0]?.is !== 'name' && given[0]?.is !== 'read';
}

function planWith(canWait: (value: Ir) => boolean): (file: ts.SourceFile) => LoadPlan {
  return perNode((file: ts.SourceFile): LoadPlan => {
    const { steps: all, names } = lowerFile(file);
    const seen = new Set<string>();
    const repeated = new Set(names.filter((name) => seen.has(name) || !seen.add(name)));
    const deferred = new Map<string, Ir>();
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

/** For a module that is interpreted in the order of loading, to learn what that needs. */
export const planInTurn = planWith(isSelfContained);

/** For a module that is interpreted only for the sake of an export. */
export const planOnDemand = planWith(changesNothing);
