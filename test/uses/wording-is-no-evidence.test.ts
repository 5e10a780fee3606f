import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createProject, plugin } from '../support/project';

const files = {
  'src/till.ts': `import type { Warehouse } from './warehouse';
    export async function priceOf(warehouse: Warehouse) {
      const item = await warehouse.findItem('a');
      return item?.state === 'sold' ? 0 : item!.price.cents + warehouse.total() * item!.tags.map(String).length;
    }
    export const restock = (warehouse: Warehouse) => warehouse.reserve('a', 1);`,
};

/** `$a` to `$c` are variables and types, `«»` is a title, and `‹›` a string whose words mean nothing to the code. */
const TESTS = [
  `it(«», async () => { const $a = { sku: ‹›, cost: { cents: 1 }, state: 'stocked' }; await priceOf({ findItem: vi.fn().mockResolvedValue($a), total: () => 1 } as any); });`,
  `it(«», async () => { const $a = { findItem: vi.fn(async () => ({ state: ‹›, price: { cents: 1 }, tags: ‹› })), total: () => ‹› }; await priceOf($a as any); });`,
  `it(«», () => { const $a = { findItem: vi.fn().mockResolvedValue({ sku: ‹›, colour: ‹› }), count: vi.fn() }; new Checkout($a as any); });`,
  `it(«», () => { const $a = vi.fn(); const $b = { reserve: $a }; restock($b as any); expect($a).not.toHaveBeenCalledWith(‹›, ‹›); });`,
  `describe(«», () => { let $a: any; beforeEach(() => { $a = { close: vi.fn() }; }); it(«», () => { try { keep(‹›); } finally { restock($a); } }); });`,
  `it(«», () => { const $a = new Warehouse(); const $b = vi.spyOn($a, 'total').mockReturnValue(2); expect($a.summary()).toBe(‹›); $b.mockRestore(); });`,
  `it(«», () => { const $a = new Warehouse(); const $b = $a.total.bind($a); $a.total = () => $b(); expect($a.summary()).toBe(‹›); });`,
  `type $c<T> = { [K in keyof T]: Mock }; class $b { charge() {} repay() {} } pay(new $b() as any); const $a = { ship: vi.fn() } as unknown as $c<Warehouse>; keep($a);`,
  `const $a = vi.fn(); vi.mock('../src/tokens', () => ({ GATEWAY: ‹›, gone: $a })); it(«», () => { expect($a).not.toHaveBeenCalled(); });`,
];

const NAMES = [
  'value',
  'invalidOrder',
  'mockThing',
  'malformed',
  'realOriginal',
  'fakeStub',
  'ungültig',
  'Spy',
  'bogusGarbage',
  'throwsError',
  'it2',
  'beforeAll_',
];
const TITLES = [
  'works',
  'should reject an invalid order',
  'handles unknown, malformed input',
  'throws an error',
  'ignore une commande incorrecte',
  '不正な注文を無視する',
  '',
];
const STRINGS = [
  'Jam',
  'mock item',
  'not-an-array',
  'invalid',
  'test',
  'foo',
  'some unknown value',
  'placeholder',
  'Marmelade für alle',
  'other',
];

const wording = fc.record({
  names: fc.shuffledSubarray(NAMES, { minLength: 3, maxLength: 3 }),
  titles: fc.array(fc.constantFrom(...TITLES), { minLength: 2, maxLength: 2 }),
  strings: fc.array(fc.constantFrom(...STRINGS), { minLength: 4, maxLength: 4 }),
});

function worded(test: string, { names, titles, strings }) {
  const [nextTitle, nextString] = [titles.values(), strings.values()];
  const body = test
    .replace(/\$([abc])/g, (_, letter) => names['abc'.indexOf(letter)])
    .replaceAll('«»', () => JSON.stringify(nextTitle.next().value))
    .replaceAll('‹›', () => JSON.stringify(nextString.next().value));
  return `import { beforeEach, describe, expect, it, vi, type Mock } from 'vitest';
import { Checkout, keep, pay } from '../src/checkout'; import { Warehouse } from '../src/warehouse'; import { priceOf, restock } from '../src/till';
${body}`;
}

const wordings = fc.sample(wording, { seed: 31, numRuns: 10 });
const project = createProject({
  ...files,
  ...Object.fromEntries(
    TESTS.flatMap((test, index) => wordings.map((each, at) => [`tests/${index}-${at}.test.ts`, worded(test, each)])),
  ),
});

it.for(['recommended', 'strict'])('no title, variable name or free string changes a finding of %s', async (preset) => {
  const eslint = project.eslint({}, plugin.configs[preset]);
  let findings = 0;
  for (const [index, test] of TESTS.entries()) {
    const results = await eslint.lintFiles(wordings.map((_, at) => `tests/${index}-${at}.test.ts`));
    const [first, ...others] = results.map(({ messages }) =>
      messages.map(({ ruleId, messageId }) => `${ruleId} ${messageId}`),
    );
    others.forEach((each, at) => expect(each, worded(test, wordings[at + 1])).toEqual(first));
    findings += first.length;
  }
  expect(findings).toBeGreaterThanOrEqual(TESTS.length);
});
