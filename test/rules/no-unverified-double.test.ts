import { VITEST } from '../support/headers';
import { ruleCases } from '../support/rule-cases';

ruleCases(
  'no-unverified-double',
  'defaults',
  { header: VITEST },
  {
    'an untyped destination, reported once': {
      code: `keep(/*!*/{ reserve: vi.fn(), close: vi.fn() } as any);`,
      says: ['what it is handed to has no type'],
      suggests: ['} satisfies Partial<Warehouse> as any'],
    },
    'a string token': `keep({ provide: 'MAILER', useValue: /*!*/{ post: vi.fn() } });`,
    'a mock that goes nowhere': { code: `const f = /*!*/vi.fn(); f();`, says: ['not seen to reach any real code'] },
    'an untyped target': {
      code: `declare const lib: any; /*!*/vi.spyOn(lib, 'a'); (/*!*/lib.b as Mock).mockReturnValue(1);`,
      suggests: ['vi.mocked(lib.b).mockReturnValue(1)'],
    },
    'an unknown module': `vi.mock(/*!*/'not-installed', () => ({ a: vi.fn() })); vi.mock('virtual:x', () => ({ a: vi.fn() }));`,
    'linked doubles': `new Checkout({ close: vi.fn(), gone: vi.fn() } as any); vi.spyOn(new Warehouse(), 'close'); vi.fn<() => void>();
    const mocks = vi.hoisted(() => ({ pay: vi.fn() })); vi.mock('../src/checkout', () => ({ pay: mocks.pay }));
    open({ warehouse: new Warehouse(), onReady: vi.fn() });`,
  },
);

ruleCases(
  'no-unverified-double',
  'advice',
  {},
  {
    'that JavaScript can follow': {
      ending: 'test.js',
      code: `const save = /*!*/vi.fn();`,
      says: ['Give the real code'],
    },
  },
);
