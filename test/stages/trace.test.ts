import type ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { FileTracer } from '../../src/trace/file-tracer';
import { isForced } from '../../src/trace/forced';
import { isHolder, type Value } from '../../src/trace/values';
import { probesIn, stage } from './staged-file';

function traced(code: string) {
  const { project, fileAt } = stage({
    'src/kiln.ts': 'export class Kiln { heat = 0; fire(): string { return ""; } }',
    'test/helper.ts': 'export const build = (more: object) => ({ base: 1, ...more }); export default [7];',
    'test/a.test.ts': `import { beforeEach, describe, it, vi as v } from 'vitest'; import { Kiln } from '../src/kiln';
      import list, { build } from './helper'; ${code}`,
  });
  const file = fileAt('test/a.test.ts');
  return { newTracer: () => new FileTracer(project, file), probes: probesIn(file) };
}

function show(tracer: FileTracer, node: ts.Node): string {
  const one = (value: Value): string => {
    if (value.kind === 'primitive') return JSON.stringify(value.value);
    if (value.kind === 'api') return `${value.framework.name} ${value.path}`;
    if (value.kind === 'real') {
      const types = value.types().map((type) => tracer.checker.typeToString(type));
      return `${value.claimed ? 'claimed ' : ''}${types.join() || 'unknown'}`;
    }
    if (!isHolder(value)) return value.kind;
    const { members, complete } = tracer.members.of(value);
    return `${value.kind}(${members.map(({ name }) => name).sort()}${complete ? '' : '…'})`;
  };
  return [...new Set(tracer.valuesOf(node).map(one))].sort().join(' | ');
}

it.for([
  ['a framework under another name', 'probe(v.spyOn, v.fn())', ['vitest vi.spyOn', 'mock']],
  ['a namesake of a framework', '{ const v = { fn: () => 1 }; probe(v.fn()); }', ['1']],
  ['a cast', 'probe({ heat: 1 } as unknown as Kiln)', ['claimed Kiln | object(heat)']],
  ['real code', 'probe(new Kiln(), new Kiln().fire())', ['Kiln', 'string']],
  ['patterns', 'const { a: [b] } = { a: [1, 2] }; probe(b)', ['1']],
  ['branches', "probe(Math.random() ? 'a' : 2)", ['"a" | 2']],
  ['a promise', 'probe(Promise.resolve(1), await Promise.resolve(1))', ['promise', '1']],
  ['a helper file', 'probe(list[0], build({ extra: 1 }))', ['7', 'object(base,extra)']],
  ['a spread of something unknown', 'probe({ a: 1, ...JSON.parse("") })', ['object(a…)']],
  ['a class', 'class A { a = 1 } class B extends A { b() {} } probe(B)', ['class()']],
  ['a member that is assigned later', 'const d: any = {}; d.fire = v.fn(); probe(d.fire)', ['mock']],
  [
    'the hook of the suite around the use',
    `let d: any; describe('a', () => { beforeEach(() => { d = 1; }); it('x', () => probe(d)); });
     describe('b', () => { beforeEach(() => { d = 2; }); it('y', () => probe(d)); });`,
    ['1', '2'],
  ],
] as const)('follows %s', ([, code, expected]) => {
  const { newTracer, probes } = traced(code);
  const tracer = newTracer();
  expect(probes.map((each) => show(tracer, each))).toEqual(expected);
});

it('knows where the compiler has lost sight of a value', () => {
  const { newTracer, probes } = traced('const a = {} as Kiln, b = a, c = new Kiln(); probe(a, b.heat, c)');
  expect(probes.map((each) => isForced(newTracer(), each))).toEqual([true, true, false]);
});

describe('answers the same whichever is asked first', () => {
  const chain = Array.from({ length: 200 }, (_, each) => `const v${each + 1} = v${each};`).join('');

  it.for([
    [
      'a circle of variables',
      'let a: any = 1, b: any = 2; function swap() { a = b; } function back() { b = a; } probe(() => a, () => b)',
    ],
    ['functions that call each other', "const f = (): any => g() ?? 1, g = (): any => f() ?? 'g'; probe(f(), g())"],
    ['objects that spread each other', 'var a: any = { a: 1, ...b }, b: any = { b: 1, ...a }; probe(a, b)'],
    ['a trail past the limit', `const v0 = 1; ${chain} probe(v200, v10, v140)`],
  ] as const)('in %s', ([, code]) => {
    const { newTracer, probes } = traced(code);
    const nodes = probes.map((each) => (each as Partial<ts.ArrowFunction>).body ?? each);
    const alone = nodes.map((each) => show(newTracer(), each));
    const [forwards, backwards] = [newTracer(), newTracer()];
    expect(nodes.map((each) => show(forwards, each))).toEqual(alone);
    expect(nodes.toReversed().map((each) => show(backwards, each))).toEqual(alone.toReversed());
  });
});
