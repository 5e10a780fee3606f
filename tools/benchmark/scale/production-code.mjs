// Projects whose production code grows. Each test hands a double through all of it.

const FUNCTIONS_PER_FILE = 20;
const DIAMOND_WIDTH = 4;
const CASES = 20;
const STALE_EVERY = 10;

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const fileOf = (step) => `steps${Math.floor(step / FUNCTIONS_PER_FILE)}`;

// No double has `reopen`, and the steps name it, so an analysis has to walk them. The guard makes each use sound.
const LEDGER = `
export interface Ledger {
  read(id: number): { total: number };
  write(total: number): void;
  reopen?(): void;
  close(): void;
}`;

// `close` is missing too, and called only by a function that no test reaches.
const CLOSER = `\nexport function closeAll(ledger: Ledger): void { ledger.close(); }`;

const step = (index, callees) => `
export function step${index}(ledger: Ledger, depth: number): void {
  ledger.write(ledger.read(depth).total);
  ledger.reopen?.();
${callees.map((callee) => `  ${callee > index ? '' : 'if (depth > 0) '}step${callee}(ledger, depth - 1);\n`).join('')}}`;

const testCase = (index) => `
it('posts ${index}', () => {
  const ledger = { read: vi.fn().mockReturnValue({ total: ${index} }), write: vi.fn()${index % STALE_EVERY === 0 ? ', vanished: vi.fn()' : ''} };
  step0(ledger as unknown as Ledger, 3);
  expect(ledger.write).toHaveBeenCalledWith(${index});
});`;

/** A project of `count` functions, of which `calleesOf` gives the call graph. */
const projectOf = (folder, calleesOf) => (count) => {
  const files = {
    [`${folder}/ledger.ts`]: LEDGER,
    [`${folder}/steps.test.ts`]: `import type { Ledger } from './ledger';\nimport { step0 } from './steps0';${times(CASES, testCase).join('')}`,
  };
  for (let first = 0; first < count; first += FUNCTIONS_PER_FILE) {
    const steps = times(Math.min(FUNCTIONS_PER_FILE, count - first), (at) => first + at);
    const calls = steps.map((index) => [...new Set(calleesOf(index, count))].filter((callee) => callee < count));
    const imported = [...new Set(calls.flat())].filter((callee) => fileOf(callee) !== fileOf(first));
    files[`${folder}/${fileOf(first)}.ts`] = [
      `import type { Ledger } from './ledger';`,
      ...imported.map((callee) => `import { step${callee} } from './${fileOf(callee)}';`),
      ...steps.map((index, at) => step(index, calls[at])),
      CLOSER,
    ].join('\n');
  }
  return { files, stale: CASES / STALE_EVERY };
};

/** Each function calls the next. */
export const callChain = projectOf('chain', (index) => [index + 1]);

/** The first function calls all the others. */
export const fanOut = projectOf('fan', (index, count) => (index === 0 ? times(count - 1, (at) => at + 1) : []));

/** Each function calls every one of the next layer, so the paths multiply with each layer. */
export const diamonds = projectOf('diamonds', (index) =>
  times(DIAMOND_WIDTH, (at) => Math.ceil(index / DIAMOND_WIDTH) * DIAMOND_WIDTH + at + 1),
);

/** One cycle through all the functions, each of which also calls itself and an earlier one. */
export const recursion = projectOf('recursion', (index, count) => [(index + 1) % count, index, index >> 1]);
