import { ruleCases } from '../support/rule-cases';

const files = {
  'src/gauge.ts': `import { same } from 'outside';
    export const sample = (read: () => number, times = 1) => { for (const _ of Array.from({ length: times })) read(); };
    export const once = (read: () => number) => read();
    export const handOn = (read: () => number) => same(read);`,
};
const header = `import { afterEach, beforeEach, it, vi } from 'vitest'; import { handOn, once, sample } from '../src/gauge'; const read = vi.fn();`;
const LEAVES = "it('x', () => { read.mockReturnValueOnce(1).mockReturnValueOnce(2); once(read); });";
const TAKES = "it('y', () => { read.mockReturnValueOnce(3); once(read); });";

ruleCases(
  'no-leftover-result',
  'defaults',
  { header, files },
  {
    'the end of a chain': {
      code: `it('x', () => { read.mockReturnValueOnce(1)./*!*/mockReturnValueOnce(2); once(read); });\n${TAKES}`,
      says: ['the test at tests/case-0.test.ts:3 gets it instead of its own'],
      suggests: ['read.mockReturnValueOnce(1); once(read)'],
    },
    'through a clearing, and past a test that leaves the mock alone': {
      code: `beforeEach(() => { vi.clearAllMocks(); }); it('x', () => { read./*!*/mockReturnValueOnce(1); }); it('z', () => {}); ${TAKES}`,
      suggests: ["it('x', () => {  })"],
    },
    'all are reset': `afterEach(() => { vi.resetAllMocks(); }); ${LEAVES} ${TAKES}`,
    'this one is reset': `beforeEach(() => { read.mockReset(); }); ${LEAVES} ${TAKES}`,
    'no later test calls it': `${TAKES} ${LEAVES}`,
    'each test has its own': `let own: any; beforeEach(() => { own = vi.fn(); }); it('x', () => { own.mockReturnValueOnce(1); }); it('y', () => { once(own); });`,
    'a loop may take it': `it('x', () => { read.mockReturnValueOnce(1).mockReturnValueOnce(2); sample(read, 2); }); ${TAKES}`,
    'code out of sight may take it': `it('x', () => { read.mockReturnValueOnce(1); handOn(read); }); ${TAKES}`,
    'its test is skipped': `${LEAVES.replace('it(', 'it.skip(')} ${TAKES}`,
  },
);

ruleCases(
  'no-leftover-result',
  'with the runner resetting',
  { header, files: { ...files, 'vitest.config.ts': 'export default { test: { mockReset: true } };' } },
  {
    'nothing is left': `${LEAVES} ${TAKES}`,
  },
);
