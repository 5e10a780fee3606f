import { expect, it } from 'vitest';
import { Facts } from '../../src/recognise/facts';
import { recogniseAccesses } from '../../src/recognise/member-uses';
import type { Role } from '../../src/recognise/roles';
import { recogniseStatement } from '../../src/recognise/sites';
import type { Survey } from '../../src/recognise/survey';
import { Links } from '../../src/link/links';
import { FileTracer } from '../../src/trace/file-tracer';
import { stage } from './staged-file';

function survey(code: string): Survey & { links: Links } {
  const { project, checker, fileAt } = stage({
    'src/kiln.ts': `export class Kiln { private heat = 0; fire(minutes: number): string { return ''; } }
      export const bake = (kiln: Kiln) => kiln.fire(1);`,
    'test/a.test.ts': `import { expect, vi } from 'vitest'; import sinon from 'sinon';
      import { bake, Kiln } from '../src/kiln'; const kiln = new Kiln(); ${code}`,
  });
  const file = fileAt('test/a.test.ts');
  const tracer = new FileTracer(project, file);
  const owns: Survey['owns'] = (node) => node.getSourceFile() === file;
  const result = { project, checker, file, tracer, owns, facts: new Facts(), links: new Links(tracer) };
  for (const statement of file.statements) recogniseStatement(result, statement);
  recogniseAccesses(result);
  return result;
}

it.for([
  ['const d = { fire: vi.fn() } as unknown as Kiln;', ['cast Kiln forced']],
  ['bake({ fire: vi.fn() } as any);', ['argument Kiln forced']],
  ['const d = { fire: vi.fn() } satisfies Partial<Kiln>;', ['declaration Kiln']],
  ['const d = { fire: vi.fn() }; [{ provide: Kiln, useValue: d }];', ['provider Kiln forced']],
  ['const kilnDouble = { fire: vi.fn() }; // a Kiln', []],
] as const)('finds where a value meets a type in `%s`', ([code, expected]) => {
  const { links, checker } = survey(code);
  const show = ({ via, type, forced }: Role) => `${via} ${checker.typeToString(type)}${forced ? ' forced' : ''}`;
  const roles = [...links.roles].flatMap(([value, each]) => (value.kind === 'object' ? each : []));
  expect(roles.map(show)).toEqual(expected);
});

it.for([
  ["vi.spyOn(kiln, 'fire');", 'stub fire'],
  ["sinon.stub(kiln, 'fire');", 'stub fire'],
  ['(kiln as any).fire(1);', 'call fire'],
  ["kiln['heat'] = 1;", 'write heat'],
  ['const { heat } = kiln as any;', 'read heat'],
  ["Reflect.has(kiln, 'heat');", 'check heat'],
  ['(kiln as any).fire.mockClear();', 'configure fire'],
])('says what `%s` does with a member', ([code, expected]) => {
  expect(survey(code!).facts.memberUses.map(({ how, name }) => `${how} ${name}`)).toContain(expected);
});

it('notes the arguments that are expected, and which assertions say that there was no call', () => {
  const { facts } = survey(`const fire = vi.spyOn(kiln, 'fire');
    expect(fire).toHaveBeenCalledWith(1, 2); expect(fire).not.toHaveBeenCalledWith(3);
    expect(fire).not.toHaveBeenCalled(); expect(fire.mock.calls).toHaveLength(0);`);
  expect(facts.argumentLists.map((list) => [list.arguments.length, list.negated])).toEqual([
    [2, false],
    [1, true],
  ]);
  expect(facts.assertions.map(({ uncalled }) => uncalled?.getText())).toEqual([undefined, 'fire', 'fire', 'fire']);
});

it.for([
  [
    "vi.mock('../src/kiln', () => ({ bake: vi.fn() }));",
    { hoisted: true, found: true, names: ['bake'], complete: true },
  ],
  [
    "vi.doMock(import('../src/kiln'), async (real) => ({ ...(await real()), bake: 1 }));",
    { hoisted: false, found: true, names: ['bake'], complete: false },
  ],
  ["vi.mock('../src/gone');", { hoisted: true, found: false }],
] as const)('reads the module mock `%s`', ([code, expected]) => {
  const mocks = survey(code).facts.moduleMocks.map(({ hoisted, module, exports }) => ({
    hoisted,
    found: module !== undefined,
    names: exports?.members.map(({ name }) => name),
    complete: exports?.complete,
  }));
  expect(mocks).toEqual([expected]);
});
