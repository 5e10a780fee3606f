import { callChain, diamonds, fanOut, recursion } from './production-code.mjs';

// Each generator gives a project's files, and the number of stale doubles planted in them.

const LINES_PER_CASE = 10;
const CASES_PER_FILE = 3;
const FILES_PER_FOLDER = 20;
const STALE_EVERY = 10;

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const isStale = (index) => index % STALE_EVERY === 0;
const staleAmong = (count) => Math.ceil(count / STALE_EVERY);
const staleMember = (index) => (isStale(index) ? ', vanished: vi.fn()' : '');

const store = (name) => `
export class ${name} {
  async find(id: number): Promise<{ id: number; title: string }> { return { id, title: '' }; }
  save(title: string): void { void title; }
}`;

const service = `
import { log } from '../log';
import { Store } from './store';
export class Service {
  constructor(private readonly store: Store) {}
  async copy(id: number) { log('copy'); this.store.save((await this.store.find(id)).title); }
}`;

const suiteHead = (suffix) => `
import { Service } from './service${suffix}';
import type { Store } from './store${suffix}';
vi.mock('../log', () => ({ log: vi.fn() }));
let store: any;
`;

// All cases write one variable, as in a long suite, which is the hard case for tracing it.
const testCase = (index) => `
it('copies ${index}', async () => {
  store = { find: vi.fn(), save: vi.fn()${staleMember(index)} };
  const row = { id: ${index}, title: 'a' };
  store.find.mockResolvedValue(row);
  const service = new Service(store as unknown as Store);
  await service.copy(${index});
  expect(store.find).toHaveBeenCalledWith(${index});
  expect(store.save).toHaveBeenCalledWith('a');
});
`;

function feature(folder, suffix, cases) {
  return {
    [`${folder}/store${suffix}.ts`]: store('Store'),
    [`${folder}/service${suffix}.ts`]: service.replace('./store', `./store${suffix}`),
    [`${folder}/service${suffix}.test.ts`]: suiteHead(suffix) + cases.join(''),
  };
}

function manyFiles(count) {
  const features = times(count, (index) => {
    const cases = times(CASES_PER_FILE, (at) => testCase(index * CASES_PER_FILE + at));
    return feature(`part${Math.floor(index / FILES_PER_FOLDER)}`, index, cases);
  });
  return { files: Object.assign({}, ...features), stale: staleAmong(count * CASES_PER_FILE) };
}

function longFile(lines) {
  const count = Math.ceil(lines / LINES_PER_CASE);
  return { files: feature('part', '', times(count, testCase)), stale: staleAmong(count) };
}

function manyDoubles(count) {
  const double = (index) => `
const double${index} = { find: vi.fn().mockResolvedValue({ id: 1 })${staleMember(index)} } as unknown as stores.Store${index};
it('finds ${index}', () => { use(double${index}); expect(double${index}.find).toHaveBeenCalledWith(1); });`;
  const files = {
    'stores.ts': `export function use(store: unknown) { void store; }${times(count, (index) => store(`Store${index}`)).join('')}`,
    'stores.test.ts': `import * as stores from './stores';\nimport { use } from './stores';${times(count, double).join('')}`,
  };
  return { files, stale: staleAmong(count) };
}

export const COMMON_FILES = {
  'package.json': '{ "type": "module" }',
  'tsconfig.json': JSON.stringify({
    compilerOptions: { strict: true, module: 'preserve', lib: ['es2022'], types: [] },
  }),
  'log.ts': 'export function log(text: string): void { void text; }',
};

/** `largest` is ten times the usual. */
export const DIMENSIONS = {
  files: { generate: manyFiles, largest: 4000 },
  lines: { generate: longFile, largest: 20_000 },
  doubles: { generate: manyDoubles, largest: 2000 },
  chain: { generate: callChain, largest: 5000 },
  'fan-out': { generate: fanOut, largest: 5000 },
  diamonds: { generate: diamonds, largest: 5000 },
  recursion: { generate: recursion, largest: 5000 },
};
