import { VITEST } from '../support/headers';
import { ruleCases } from '../support/rule-cases';

const files = {
  'src/report.ts': `import type { Warehouse } from './warehouse';
    export function report({ warehouse }: { warehouse: Warehouse }) {
      try { return describe(warehouse); } catch { return 'none'; }
    }
    function describe(warehouse: Warehouse) { return warehouse.summary(); }
    export function guarded(warehouse: Warehouse, skip: boolean) { warehouse.lock?.(); if (skip) return; warehouse.close(); }`,
};

ruleCases(
  'no-missing-member',
  'defaults',
  { header: `${VITEST}\nimport { guarded, report } from '../src/report';`, files },
  {
    'a function': {
      code: `pay(/*!*/{ refund: vi.fn() } as any);`,
      says: ['This double has no `charge`, which src/checkout.ts:'],
      suggests: ['{ refund: vi.fn(), charge: vi.fn() }'],
    },
    'a method that the test calls': {
      code: `it('x', () => { const c = new Checkout(/*!*/{ reserve: vi.fn() } as unknown as Warehouse); c.buy('a'); c.finish(false); });`,
      says: ['`close`'],
    },
    'through options, a catch and a call': `report({ warehouse: /*!*/{ close() {} } as any });`,
    'a class and a spy object': {
      code: `class /*!*/Till {} pay(new Till() as any); pay(/*!*/jasmine.createSpyObj('G', ['refund']) as any);`,
      suggests: ['class Till { charge() {}}', `['refund', 'charge']`],
    },
    'a method that the test does not call': `it('x', () => { new Checkout({ reserve: vi.fn() } as any).buy('a'); });`,
    'optional and conditional uses': `guarded({ total: vi.fn() } as any, true);`,
    'members that may be there': `import { mock } from 'vitest-mock-extended'; declare const more: any;
    pay({ ...more } as any); pay(mock<Gateway>({ refund: vi.fn() })); const g: any = { refund: vi.fn() }; g.charge = vi.fn(); pay(g);`,
  },
);

ruleCases(
  'no-missing-member',
  'with incomplete',
  {
    header: `import { stock, peek, type Shelf } from '../src/shelf';`,
    options: { incomplete: true },
    files: {
      'src/shelf.ts': `export interface Shelf { put(): void; take(): void; size: number; dust?(): void }
        export function stock(parts: { shelf: Shelf }) {}
        export function peek(shelf: Partial<Shelf>, other?: Pick<Shelf, 'put'>) {}`,
    },
  },
  {
    'a class that implements the interface': {
      code: `export class /*!*/Bare implements Shelf { put() {} }`,
      says: ['`Bare` stands for the whole of `Shelf`, but has no `take` or `size`.'],
    },
    'one that is handed over as it': {
      code: `class /*!*/Bare { put() {} take() {} } const shelf = new Bare(); stock({ shelf });`,
      says: ['`Shelf` in tests/case-1.test.ts:2, but has no `size`.'],
    },
    'one that inherits the rest': `class Base { size = 0; take() {} } class Whole extends Base implements Shelf { put() {} }`,
    'one with an unknown base': `declare const Base: any; class Bare extends Base implements Shelf {}`,
    'an abstract one': `abstract class Bare implements Shelf {}`,
    'a part that is asked for': `class Bare { put() {} } class Part implements Partial<Shelf> {} peek(new Bare(), new Bare());`,
    'a cast': `class Bare { put() {} } stock({ shelf: new Bare() as Shelf }); stock({ shelf: new Bare() } as { shelf: Shelf });`,
    'a suppression': `// @ts-expect-error\nclass Bare implements Shelf {}`,
  },
);

ruleCases(
  'no-missing-member',
  'in effects',
  {
    header: `import { it, vi } from 'vitest'; import { renderHook } from '@testing-library/react'; import { useVisit } from '../src/visit';`,
    options: { when: 'used' },
    files: {
      'src/visit.ts': `import { useEffect, useEffectEvent } from 'react';
        interface Log { add(): void; flush(): void }
        export function useVisit(log: Log) {
          const note = useEffectEvent((to: Log) => to.add());
          useEffect(() => { note(log); return () => log.flush(); }, [log]);
        }`,
    },
  },
  {
    'a double that went through an effect event': {
      code: `it('x', () => { renderHook(() => useVisit(/*!*/{ add: vi.fn() } as any)); });`,
      says: ['`flush`'],
    },
  },
);
