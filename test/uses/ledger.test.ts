import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { walk } from '../../src/syntax/expressions';
import { usesAround } from '../../src/uses';
import { lowerFunction } from '../../src/interpreter/ir/declarations';
import { createProject } from '../support/project';
import { modelOf } from './claimed';

/** What production code does with `value`, which the test makes, as `kind:detail` with marks for what else is known. */
const USES: Record<string, [body: string, expected: string[]]> = {
  'reading through it': ['value.length; value.cents', ['reads:length', 'reads:cents fails']],
  'calling it': ['value()', ['calls fails']],
  iterating: ['for (const each of { value }.value.x ?? []) each; [...value]', ['reads:x fails', 'iterates']],
  computing: ['value * 2', ['computes fails']],
  'comparing with a literal': ["value === 'paid'", ['compares:paid']],
  'a switch without a default': ["switch (value) { case 'paid': }", ['compares:paid']],
  'a switch with a default': ["switch (value) { case 'paid': break; default: }", ['guards:paid guarded']],
  truthiness: ['if (value) {}', ['tests']],
  'a guard, and what follows it': [
    "if (typeof value === 'string') value * 2",
    ['guards guarded', 'computes fails guarded'],
  ],
  'a guard that turns it away': ["if (typeof value !== 'number') return; value * 2", ['guards guarded']],
  'a cast': ['(value as any).cents', ['escapes', 'reads:cents fails guarded']],
  'a library': ['const kept = JSON.stringify({ value })', ['escapes']],
  'a branch that may not be taken': ['if (Math.random()) value * 2', ['computes fails possible']],
  'after a possible exit': ['if (Math.random()) return; value * 2', ['computes fails possible']],
  'after a guard that would fail the test': ['if (Math.random()) throw new Error(); value * 2', ['computes fails']],
  'a branch that is not taken': ['if (value.length === 0) value * 2', ['reads:length']],
  'a callback': ['setTimeout(() => value * 2)', ['computes fails possible']],
  'destructuring, a field and a function': [
    'class Box { constructor(private held: Text) {} twice() { return double(this.held); } } const double = (n: Text) => n * 2; const [{ inner }] = [{ inner: value }]; new Box(inner).twice()',
    ['computes fails'],
  ],
  'a promise and a list': [
    'return Promise.resolve([value]).then((all) => all.map((each) => each * 2))',
    ['computes fails'],
  ],
};

const cases = Object.entries(USES).map(([name, [body, expected]], index) => ({ name, body, expected, index }));
const testOf = (index: number) =>
  `import { it } from 'vitest'; import { use } from '../src/use-${index}'; it('x', async () => { await use('text' as never); });`;

const project = createProject({
  ...Object.fromEntries(
    cases.flatMap(({ body, index }) => [
      [`src/use-${index}.ts`, `type Text = never; export function use(value: Text) { ${body}; }`],
      [`tests/${index}.test.ts`, testOf(index)],
    ]),
  ),
});

describe('the uses of a value', () => {
  it.for(cases)('$name', ({ index, expected }) => {
    const model = modelOf(project.root, `tests/${index}.test.ts`, testOf(index));
    let value: ts.Node;
    walk(model.file, (node) => void (ts.isStringLiteral(node) && node.text === 'text' && (value = node)));
    const uses = usesAround(model, value)
      .usesOf(value)
      .filter(({ kind }) => kind !== 'holds');
    const described = uses.map(({ kind, detail, fails, guarded, sure }) =>
      [kind + (detail === undefined ? '' : `:${detail}`), fails && 'fails', guarded && 'guarded', !sure && 'possible']
        .filter(Boolean)
        .join(' '),
    );
    expect(described).toEqual(expected);
  });
});

it('lowers a function once', () => {
  const file = ts.createSourceFile('a.ts', 'function twice(n) { return n * 2; }', ts.ScriptTarget.Latest, true);
  const node = file.statements[0] as ts.FunctionDeclaration;
  expect(lowerFunction(node)).toBe(lowerFunction(node));
  expect(lowerFunction(node).parameters).toHaveLength(1);
});

describe('past a limit', () => {
  const many = (count: number, line: (index: number) => string) =>
    Array.from({ length: count }, (_, index) => line(index)).join('\n');
  const SOURCES = {
    'a long chain': `${many(2000, (n) => `const f${n} = (d) => f${n + 1}(d);`)} const f2000 = (d) => d.deep();`,
    'paths that multiply': `${many(40, (n) => `const f${n} = (d) => { f${n + 1}(d); f${n + 1}(d); f${n + 1}(d); };`)} const f40 = () => {};`,
    'endless recursion': 'const f0 = (d) => { f0(d); f0(d); };',
    'an endless loop': 'const f0 = (d) => { let text = "a"; while (Math.random()) text = `${text}${text}`; };',
    'a long expression': `const f0 = (d) => ${many(800, () => '1 +')} 1;`,
  };

  it.for(Object.entries(SOURCES).map(([name, source], index) => ({ name, source, index })))(
    '$name costs only what lies past it',
    ({ source, index }) => {
      const text = `import { f0, after } from '../src/limit-${index}.js'; const d = { here() {} } as any; f0(d); after(d);`;
      project.write({
        [`src/limit-${index}.js`]: `${source}\nconst after = (d) => d.missing(); export { f0, after };`,
        [`tests/limit-${index}.test.ts`]: text,
      });
      const model = modelOf(project.root, `tests/limit-${index}.test.ts`, text);
      expect(
        usesAround(model, model.file)
          .needs.filter(({ sure }) => sure)
          .map(({ name }) => name),
      ).toEqual(['missing']);
    },
  );
});
