import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { VITEST } from './support/headers';
import { applySuggestion, createProject, plugin } from './support/project';

const times = (count: number, make: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => make(index));

const awkward = {
  'self-referring variables': `let a: any = b, b: any = a; a = { ...a, _self: a, [a]: a }; const f = () => f(); new Checkout(a); new Checkout(f());`,
  'a class that extends itself': `class A extends B {} class B extends A {} new Checkout(new A() as any); (new B() as any).x;`,
  'cyclic helpers': `import { ping } from './ping'; new Checkout(ping() as any);`,
  'an ever-growing type': `import { grow } from '../src/odd'; const d: any = { next: () => d, value: d }; grow(d);`,
  'a huge union': `import { huge } from '../src/odd'; (huge as Mock).mockReturnValue({ kind: 'k1' }); huge({ kind: 'k2', run() {} } as any);`,
  'a long trail': `const v0 = { close() {} }; ${times(1000, (i) => `const v${i + 1} = v${i};`).join('\n')} new Checkout(v1000 as any);`,
  'a long chain': `const f = vi.fn()${times(300, () => '.mockReturnValueOnce(1)').join('')}; new Checkout({ total: f } as any);`,
  'deep nesting': `import { grow } from '../src/odd'; grow(${times(150, () => '{ next: () => (').join('')}1${times(150, () => ') }').join('')} as any);`,
  'doubling spreads': `const s0 = { close() {} }; ${times(60, (i) => `const s${i + 1} = { ...(keep(1) ? s${i} : { ...s${i} }), ...(keep(1) ? s${i} : {}) };`).join('\n')} new Checkout(s60 as any);`,
  'calls without their arguments': `vi.spyOn(); vi.mock(); vi.mocked().mockReturnValue(); expect().toHaveBeenCalledWith(); Object.assign(); jasmine.createSpyObj(); vi.hoisted(); new Promise;`,
  'names of the object prototype': `vi.constructor(); vi['__proto__'].toString(); new Checkout({ constructor() {}, __proto__: null } as any);`,
};

const support = {
  'tests/ping.ts': `import { pong } from './pong'; export const ping = () => pong(); export * from './pong';`,
  'tests/pong.ts': `import { ping } from './ping'; export const pong = () => ping(); export * from './ping';`,
  'src/odd.ts': `export interface Growing<T> { value: Growing<T[]>; next(): Growing<[T, T]> }
    export function grow(growing: Growing<1>) {}
    type Huge = ${times(3000, (i) => `{ kind: 'k${i}'; run(): void }`).join(' | ')};
    export function huge(given: Huge): Huge { return given; }`,
};

describe('awkward code', () => {
  const files = Object.values(awkward).map((code, index) => [`tests/${index}.test.ts`, `${VITEST}\n${code}`]);
  const project = createProject({ ...support, ...Object.fromEntries(files) });

  it.for(Object.keys(awkward).map((name, index) => ({ name, index })))(
    '$name: no crash and no false report',
    async ({ index }) => {
      const [{ messages }] = await project.eslint({}, plugin.configs.strict).lintFiles(`tests/${index}.test.ts`);
      expect(
        messages.filter(
          ({ ruleId, messageId }) => !ruleId || messageId === 'setup' || ruleId in plugin.configs.correctness.rules,
        ),
      ).toEqual([]);
    },
  );
});

describe('shuffled fragments', () => {
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { maxDepth: 4, depthSize: 'large' },
      fc.constantFrom(
        'w',
        'd',
        'vi.fn()',
        'Warehouse',
        'this',
        `'close'`,
        '1',
        'null',
        'vi',
        'sinon.stub()',
        'class {}',
        '[]',
      ),
      fc
        .tuple(
          fc.constantFrom(
            ...[
              '(@ as any)',
              '(@ as Mocked<Warehouse>)',
              '({ close: @, ...# })',
              '[@, ...#]',
              '(@)[#]',
              '(@).bins',
              '(() => @)',
            ],
            ...[
              '(async function (...a) { return @(...a); })',
              'new Checkout(@, #)',
              'new (@)(#)',
              '(@)?.(#)',
              'vi.spyOn(@, #)',
            ],
            ...[
              '(@).mockResolvedValue(#)',
              'expect(@).not.toHaveBeenCalledWith(#)',
              'Object.assign(@, #)',
              'vi.mock(@, #)',
              '(d = @)',
            ],
            ...[
              '(d.close = @)',
              '({ provide: @, useFactory: # })',
              'jasmine.createSpyObj(@, #)',
              '(class extends (@) { m = #; })',
            ],
            ...['Object.defineProperty(@, #, { get: d })', '(@ ?? #)', '(await @)', 'it.each(@)(#, (x) => pay(x))'],
          ),
          tie('expression'),
          tie('expression'),
        )
        .map(([shape, a, b]) => shape.replace(/[@#]/g, (mark) => (mark === '@' ? a : b))),
    ),
  }));
  const programs = fc.sample(fc.array(expression, { minLength: 6, maxLength: 12 }), { seed: 5, numRuns: 60 });
  const header = `${VITEST}\nconst w = new Warehouse(); let d: any = {};\n`;
  const project = createProject(
    Object.fromEntries(
      programs.map((lines, index) => [`tests/${index}.test.ts`, header + lines.map((line) => `(${line});`).join('\n')]),
    ),
  );

  it('never crash a rule', async () => {
    const results = await project.eslint({}, plugin.configs.strict).lintFiles('tests');
    const messages = results.flatMap((result) => result.messages);
    expect(messages.filter(({ ruleId, messageId }) => !ruleId || messageId === 'setup')).toEqual([]);
    expect(messages.length).toBeGreaterThan(0);
  });
});

describe('encodings', () => {
  const code = `import { vi } from 'vitest';\nimport { öffne } from '../src/bücher';\n// 📚\nöffne({\n  /* 📚 */ zähleBuch: vi.fn(),\n} as any);\n`;
  const project = createProject({
    'src/bücher.ts': `\uFEFFexport class Regal {\r\n  "it's \\\\ zähleBuch"() {}\r\n}\r\nexport function öffne(regal: Regal) { regal["it's \\\\ zähleBuch"](); }`,
    'tests/plain.test.ts': code,
    'tests/windows.test.ts': `\uFEFF${code.replaceAll('\n', '\r\n')}`,
  });

  it.for([
    ['plain', code],
    ['windows', code.replaceAll('\n', '\r\n')],
  ])('%s gets the right column and escaped edits', async ([name, text]) => {
    const [{ messages }] = await project.eslint({ 'no-nonexistent-member': 2 }).lintFiles(`tests/${name}.test.ts`);
    expect(messages).toMatchObject([{ line: 5, column: 12, endColumn: 21 }]);
    expect(messages[0].suggestions.map((each) => applySuggestion(text, each))).toEqual(
      expect.arrayContaining([text.replace('zähleBuch', `'it\\'s \\\\ zähleBuch'`)]),
    );
  });
});
