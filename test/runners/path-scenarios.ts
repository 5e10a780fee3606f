import type { Files } from '../program/scratch-project';
import type { Scenario } from './run-scenarios';

const MODULE = 'export const origin = "real";';

const MODULES: Files = {
  'pool.ts': MODULE,
  'folder/index.ts': MODULE,
  'data.json': { origin: 'real' },
  'empty/notes.txt': '',
};

/** In the root's manifest: `imports`, and `exports` that the package can use under its own name. */
export const manifest = (type: string): Files => ({
  'package.json': { name: 'self', type, imports: { '#lib/*': './lib/*.ts' }, exports: { './pool': './lib/pool.ts' } },
  'lib/pool.ts': MODULE,
});

/** A mocked path, and the import whose module it replaces, if it resolves. */
const PATHS: [mocked: string, imported?: string][] = [
  ['./pool', './pool.ts'],
  ['./folder', './folder/index.ts'],
  ['./folder/', './folder/index.ts'],
  ['./data', './data.json'],
  ['#lib/pool', '../lib/pool.ts'],
  ['self/pool', '../lib/pool.ts'],
  ['./gone'],
  ['../pool'],
  ['./empty'],
  ['#lib/gone'],
];

export function pathScenarios(runner: 'vitest' | 'jest'): Scenario[] {
  const owner = runner === 'vitest' ? 'vi' : 'jest';
  const scenario = (mocked: string, imported?: string): Scenario => ({
    name: imported ? `${mocked} resolves` : `${mocked} replaces nothing`,
    test: `
      import { origin } from '${imported ?? './pool.ts'}';
      ${owner}.mock('${mocked}', () => ({ origin: 'mock' }));
      it('loads', () => expect(origin).toBe('${imported ? 'mock' : 'real'}'));`,
    files: MODULES,
    // Vitest passes in silence.
    fails: !imported && runner === 'jest' ? /Cannot find module/ : undefined,
    reportedBy: imported ? undefined : 'no-nonexistent-module',
  });
  const virtual = { name: 'a virtual mock', test: "jest.mock('./gone', () => ({}), { virtual: true });" };
  return [
    ...PATHS.map((paths) => scenario(...paths)),
    runner === 'vitest' ? scenario('./pool.js', './pool.ts') : virtual,
  ];
}
