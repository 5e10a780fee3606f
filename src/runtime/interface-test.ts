import { entryPoint, fail } from './failure.js';
import { requireHost } from './scope.js';

/** Describes a role once. The result declares its tests for one player of the role, real or double. */
export const interfaceTest = entryPoint(
  <T>(role: string, declareTests: (make: () => T) => void): ((make: () => NoInfer<T>, label?: string) => void) => {
    if (typeof role !== 'string' || typeof declareTests !== 'function')
      fail("interfaceTest() takes a name and a function: interfaceTest('Report', (make) => { … }).");
    return entryPoint((make: () => T, label?: string): void =>
      requireHost('interfaceTest()').playRole(role, declareTests, make, label),
    );
  },
);
