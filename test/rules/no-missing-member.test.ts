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
