import { KITCHEN, libraryCases } from './library-cases';

const files = {
  'src/kitchen.ts': KITCHEN,
  'src/state.ts': `import { writable } from 'svelte/store'; import { ref } from 'vue';
    export const useTimer = () => ({ minutes: ref(1), orders: writable(0) });`,
  'src/display.ts': `import { get } from 'svelte/store'; import { useTimer } from './state';
    export const limits = { trays: [1] }; export const trays = () => limits.trays.map(String);
    export const minutes = () => useTimer().minutes.value.toFixed(0);
    export const orders = () => get(useTimer().orders).toFixed(0);`,
  'src/settings.ts': `export class Settings { read<T>(key: string): T { return JSON.parse(key); } peek<T>(key: string): T { return JSON.parse(key); } }
    export const port = (s: Settings) => s.read<number>('port').toFixed(0);
    export const both = (s: Settings) => s.peek<number>('port').toFixed(0) + s.peek<string>('host').trim();`,
  'tests/doubles.ts': `export const kitchen = () => ({ cook() {}, boil() {} });`,
};
const header = `import { it, test, vi } from 'vitest'; import { Pantry, portion } from '../src/kitchen';
import { limits, minutes, orders, trays } from '../src/display'; import { both, port } from '../src/settings';`;

libraryCases(
  'originals behind wrappers, generics, fixtures and lists',
  { header, files },
  {
    'a ref and a store': `import { writable } from 'svelte/store'; import { ref } from 'vue';
      vi.mock('../src/state', () => ({ useTimer: () => ({ minutes: ref(/*!*/'1'), orders: writable(/*!*/'2') }) }));
      it('shows', () => { minutes(); orders(); });`,
    'a generic result': `it('reads', () => { port({ read: () => /*!*/'80' } as any); });
      it('peeks', () => { both({ peek: vi.fn().mockReturnValueOnce(80).mockReturnValue('a') } as any); });`,
    'a generic stub that answers by its arguments': `it('reads', () => {
      port({ read(key: string) { if (key === 'host') return 'a'; return 80; } } as any);
      const read = jasmine.createSpy(); read.withArgs('host').and.returnValue('a');
      read.withArgs('port').and.returnValue(80); port({ read } as any); });`,
    "each of a helper's callers": `const stocked = (grams: any) => ({ take: () => ({ grams }) }) as any as Pantry;
      it('weighs', () => { portion(stocked(1)); }); it('weighs text', () => { portion(stocked(/*!*/'1')); });`,
    'a generic builder with no type argument': `const build = <T,>(parts: Partial<T>): T => ({ ...parts }) as T;
      portion(build({ /*!*/fetch: vi.fn() } as any));`,
    fixtures: `const base = test.extend<{ pantry: Pantry }>({ pantry: async ({}, use) => use({ /*!*/fetch: vi.fn() } as any) });
      const more = base.extend({ real: [async ({}, use) => use(new Pantry()), { auto: true }] });
      more.concurrent('spies', ({ real }) => { vi.spyOn(real as any, /*!*/'grab'); vi.spyOn(real, 'take'); });`,
    'a factory behind a promise': `vi.mock('../src/kitchen', /*!*/() => import('./doubles').then((m) => m.kitchen()));`,
    'a factory that adds to the original': `vi.mock('../src/kitchen', (original) => original().then((real: any) => ({ ...real, /*!*/boil() {} })));`,
    'names in place': `declare const dish: any;
      portion(Object.fromEntries(['take', /*!*/'fetch'].map((name) => [name, vi.fn(() => dish)])) as any);
      portion(['take', /*!*/'grab'].reduce((all, name) => ({ ...all, [name]: vi.fn(() => dish) }), {}) as any);`,
    'names in a loop': `declare const dish: any;
      const p: any = {}; for (const name of ['take', /*!*/'fetch']) p[name] = vi.fn(() => dish); portion(p);`,
    'names for each caller of a helper': `declare const dish: any;
      function stubs(...names: string[]) { const all: any = {}; names.forEach((name) => { all[name] = vi.fn(() => dish); }); return all; }
      portion(stubs('take', /*!*/'fetch')); port(stubs('read'));`,
    'a property that is replaced again': `it('lists', () => { const handle = jest.replaceProperty(limits, 'trays', []);
      handle.replaceValue(/*!*/2 as any); trays(); });`,
    spyOnAllFunctions: `it('weighs', () => { const p = spyOnAllFunctions(new Pantry()); p.take.and.returnValue({ grams: /*!*/'1' }); portion(p); });`,
  },
);
