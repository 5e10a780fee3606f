import { state } from '../state.js';
import type { AnyFunction } from '../types.js';
import { intercept } from './intercept.js';
import type { TrackedScope } from './scope-tree.js';
import type { WorkerHost } from './worker-host.js';

/**
 * A fixture of file or worker scope is set up by whichever test asks first, and is not that test's.
 * It may inherit its scope, so what gives it away is a context with no `task`.
 */
function followed(fixture: unknown, options: unknown, worker: TrackedScope): unknown {
  if (typeof fixture !== 'function') return fixture;
  return new Proxy(fixture as AnyFunction, {
    // Vitest reads from the source which other fixtures it needs.
    get: (target, key) => (key === 'toString' ? () => target.toString() : Reflect.get(target, key)),
    apply(target, self, [context, use]): unknown {
      const { tree, root } = state.host as WorkerHost;
      if (context?.task || root.endedAt) return target.call(self, context, use);
      return tree.setUpFor(Object(options).scope === 'worker' ? worker : root, async (done) =>
        target.call(self, context, typeof use === 'function' ? (value: unknown) => (done(), use(value)) : use),
      );
    },
  });
}

/** The arguments of `test.extend` and its kin: an object of fixtures, or a name, options and one fixture. */
function followedArguments([first, ...rest]: unknown[], worker: TrackedScope): unknown[] {
  if (typeof first === 'string') return [first, ...rest.map((item) => followed(item, rest[0], worker))];
  const follow = (item: unknown): unknown =>
    Array.isArray(item) && item[1]?.scope
      ? [followed(item[0], item[1], worker), ...item.slice(1)]
      : followed(item, {}, worker);
  return [Object.fromEntries(Object.entries(Object(first)).map(([name, item]) => [name, follow(item)])), ...rest];
}

/** Follows the fixtures that are declared on `test`, and on each `test` that is made from it. */
export function followFixtures(test: object, worker: TrackedScope): void {
  for (const key of ['extend', 'override']) {
    intercept(test, key, (proceed, ...args) => {
      const made = proceed(...followedArguments(args, worker));
      if (made) followFixtures(made, worker);
      return made;
    });
  }
}
