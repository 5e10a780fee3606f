import { VITEST } from '../support/headers';
import { ruleCases } from '../support/rule-cases';

const rule = 'require-interface-test';
const methods = `async charge() { return 'id'; } refund() {}`;
const files = {
  'tests/fakes.ts': `export class SharedFake { ${methods} }\nexport class LonelyFake { ${methods} }`,
  'tests/gateway-suite.ts': `import { it } from 'vitest'; export function playsGateway(make: () => any) { it('charges', () => make().charge(1)); }`,
  'tests/real.test.ts': `import { CardGateway } from '../src/checkout'; import { playsGateway } from './gateway-suite'; playsGateway(() => new CardGateway());`,
  'tests/fake.test.ts': `import { SharedFake } from './fakes'; import { playsGateway } from './gateway-suite'; playsGateway(() => new SharedFake());`,
};

ruleCases(
  rule,
  'with canned',
  { header: VITEST, files, options: { canned: true } },
  {
    'a whole role': {
      code: `class /*!*/Till { ${methods} } pay(new Till());`,
      says: ['`Till` plays `Gateway`, but nothing ties it'],
      suggests: ['class Till implements Gateway {'],
    },
    'part of a role': {
      code: `class /*!*/Depot { shut = 0; close() {} lock() {} } new Checkout(new Depot() as any);`,
      suggests: [`implements Pick<Warehouse, 'close' | 'lock'> {`],
    },
    'a literal past the compiler': {
      code: `pay(/*!*/{ refund() {} } as any);`,
      suggests: [`} satisfies Pick<Gateway, 'refund'> as any`],
    },
    ties: `class A implements Gateway { ${methods} } class B extends CardGateway {} class C { ${methods} }
    const c: Gateway = new C(); pay(new A()); pay(new B()); pay(c);
    pay({ refund() {} } satisfies Partial<Gateway> as any); pay({ charge: async () => 'id', refund() {} });`,
    'an annotation over a cast is no tie': `const g: Gateway = /*!*/{ refund() {} } as any;`,
    'an unrelated base is no tie': `import { EventEmitter } from 'node:events'; class /*!*/Till extends EventEmitter { refund() {} } pay(new Till() as any);`,
    'framework mocks': `pay({ charge: vi.fn() } as any);`,
    'a shared suite in other files': `import { SharedFake } from './fakes'; pay(new SharedFake());`,
    "a helper's class": {
      code: `import { LonelyFake } from './fakes'; pay(/*!*/new LonelyFake());`,
      says: ['tests/fakes.ts:2'],
    },
    'a suite that only doubles run': `class /*!*/Till { ${methods} } function suite(make: () => unknown) { it('x', () => { make(); }); }
    suite(() => new Till()); pay(new Till());`,
    'describe.each': `class Till { ${methods} } pay(new Till());
    describe.each([['fake', () => new Till()], ['real', () => new CardGateway()]])('%s', (name, make) => { it('x', () => { make(); }); });`,
    interfaceTest: `import { interfaceTest } from 'eslint-plugin-safe-doubles/runtime'; class Till { ${methods} } pay(new Till());
    const plays = interfaceTest<Gateway>('Gateway', () => {}); plays(() => new Till()); plays(() => new CardGateway());`,
  },
);

ruleCases(
  rule,
  'imports',
  {},
  {
    'adds the import': {
      code: `import { pay } from "../src/checkout.js"; // pays\nclass /*!*/Till { ${methods} } pay(new Till());`,
      suggests: [`// pays\nimport type { Gateway } from "../src/checkout.js";\nclass Till implements Gateway`],
    },
    'avoids a taken name': {
      code: `import { pay } from '../src/checkout';\nclass /*!*/Gateway { ${methods} } pay(new Gateway());`,
      suggests: ['class Gateway implements RealGateway'],
    },
  },
);

ruleCases(
  rule,
  'accept: test',
  { header: VITEST, files, options: { accept: 'test' } },
  {
    'a type is not enough': `class /*!*/Till implements Gateway { ${methods} } pay(new Till());`,
    'a shared suite is': `import { playsGateway } from './gateway-suite'; class Till implements Gateway { ${methods} }
    pay(new Till()); playsGateway(() => new Till());`,
  },
);

ruleCases(
  rule,
  'only fakes',
  { header: VITEST, options: { only: 'fakes' } },
  {
    'a whole fake behind a cast': `class /*!*/Till { ${methods} } pay(new Till() as any);`,
    'one that the compiler checks where it is handed over': `class Till { ${methods} } pay(new Till());`,
    'a class that plays a part of its role': `class Depot { close() {} } new Checkout(new Depot() as any);`,
    'a literal': `let taken = 0; pay({ async charge() { return String(++taken); }, refund() {} } as any);`,
  },
);
