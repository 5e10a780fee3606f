import { KITCHEN, libraryCases } from './library-cases';

const files = {
  'src/kitchen.ts': KITCHEN,
  'src/types.ts': `export type Loose<T> = T extends object ? { [K in keyof T]?: Loose<T[K]> } : T;
    export type Stubbed<T> = { [K in keyof T]: string };
    export interface Tags { [key: \`n-\${string}\`]: number; [key: string]: number | string[] }
    export class Tagger { tags(): Tags { return {}; } }
    export const total = (tagger: Tagger) => tagger.tags()['n-a'].toFixed(0);`,
};
const header = `import { it, vi, type Mock } from 'vitest'; import { Pantry, type Dish } from '../src/kitchen';
import { total, type Loose, type Stubbed } from '../src/types';`;

libraryCases(
  'types are known by what they do, not by their names',
  { header, files },
  {
    "a test's mapped type": `type Puppet<T> = { [K in keyof T]?: Mock }; const p = { /*!*/fetch: vi.fn() } as Puppet<Pantry>;`,
    "the project's recursive view": `const p = { /*!*/fetch: vi.fn() } as Loose<Pantry>;`,
    'a renamed import': `import type { Mocked as Puppet } from 'vitest'; const p = { /*!*/fetch: vi.fn() } as unknown as Puppet<Pantry>;`,
    'a type that changes its members': `const p = { take: 'text', store: 'text' } as Stubbed<Pantry>;`,
    'a constructor function of any name': `vi.mock('../src/kitchen', () => ({ Pantry: function (this: any) { this./*!*/fetch = vi.fn(); } }));`,
    'a key that a template covers': `it('adds', () => { total({ tags: () => ({ 'n-a': /*!*/['1'], other: ['2'] }) } as any); });`,
  },
);
