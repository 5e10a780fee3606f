import fs from 'node:fs';
import path from 'node:path';
import { ESLint } from 'eslint';
import { beforeAll, describe, expect, it } from 'vitest';
import { createProject, plugin } from '../support/project';

const PRODUCTION = {
  'src/kiln.ts': `export class Kiln { fire(): void {} }
    export class Potter { constructor(private kiln: Kiln) {} work() { this.kiln.fire(); } }
    export enum Heat { High }
    export function glaze(): void {}
    export const wheel = { spin() {} };`,
  'src/panel-by-name.ts': `export class Panel { fire(): void {} }
    export function press(panel: Panel, key: string) { (panel as any)[key](); }`,
  'src/dial.ts': `export class Dial { fire(): void {} }
    const send = (target: any, event: string) => target['zz' + event]?.();
    export function turn(dial: Dial, event: string) { send(dial, event); }`,
  'src/mirror.ts': `import type { Dial } from './dial';
    const look = <Target extends object>(target: Target, name: string) => Reflect.get(target, name);
    export function peek(dial: Dial, name: string) { return look(dial, name); }`,
};
const HEADER = `import { expect, vi } from 'vitest';
import { Heat, Potter } from '../src/kiln';
import { press } from '../src/panel-by-name';
import { turn } from '../src/dial';
void Heat;
`;
const double = (entries: string) => `new Potter({ fire: vi.fn(), ${entries} } as any);`;

/** Each with what the fix leaves. */
const REMOVED = {
  'several in a row': [double('zzOne: vi.fn(), zzTwo() {}, zzThree: () => 1'), 'new Potter({ fire: vi.fn() } as any);'],
  'a configured mock': [
    double(`zzOne: vi.fn().mockReturnValueOnce({ at: new Date(0), heat: Heat.High }).mockResolvedValue([-1, 'a'])`),
    'new Potter({ fire: vi.fn() } as any);',
  ],
  'one between comments': [
    'new Potter({\r\n  // Before.\r\n  zzOne: vi.fn(), // After.\r\n  fire: vi.fn(),\r\n} as any);',
    'new Potter({\r\n  // Before.\r\n  // After.\r\n  fire: vi.fn(),\r\n} as any);',
  ],
  'a name in a spy object': [
    `new Potter(jasmine.createSpyObj('Kiln', ['zzOne', 'fire']));`,
    `new Potter(jasmine.createSpyObj('Kiln', ['fire']));`,
  ],
  'a field of a class': [
    'class Cold {\n  fire = vi.fn();\n\n  zzOne = vi.fn();\n\n  _calls = 0;\n}\nnew Potter(new Cold() as any);',
    'class Cold {\n  fire = vi.fn();\n\n  _calls = 0;\n}\nnew Potter(new Cold() as any);',
  ],
  'one that no computed name can spell': [
    `turn({ fire: vi.fn(), yyOne: vi.fn() } as any, 'One');`,
    `turn({ fire: vi.fn() } as any, 'One');`,
  ],
  'methods between fields without semicolons': [
    'class Cold {\n  fire = vi.fn()\n\n  zzOne = vi.fn();\n\n  // Two.\n  zzTwo = vi.fn();\n  *[Symbol.iterator]() {}\n}\nnew Potter(new Cold() as any)',
    'class Cold {\n  fire = vi.fn();\n\n  // Two.\n  *[Symbol.iterator]() {}\n}\nnew Potter(new Cold() as any)',
  ],
  'an export': [
    `vi.mock('../src/kiln', async (load) => ({\n  ...(await load<object>()),\n  zzOne: vi.fn(),\n  ZZ_LIMIT: 3,\n}));`,
    `vi.mock('../src/kiln', async (load) => ({\n  ...(await load<object>()),\n}));`,
  ],
};

const KEPT = {
  'the test asserts on': `const kiln = { fire: vi.fn(), zzSeen: vi.fn() }; new Potter(kiln as any); expect(kiln.zzSeen).not.toBeCalled();`,
  'another test names': double('zzSeen: vi.fn()'),
  'production code names': double('spin: vi.fn()'),
  'a library’s interface declares': double('toISOString: vi.fn()'),
  'production code may reach by a computed name': `press({ fire: vi.fn(), zzOne: vi.fn() } as any, 'a');`,
  'untyped code may reach by a prefix': `turn({ fire: vi.fn(), zzOne: vi.fn() } as any, process.argv[2]);`,
  'untyped code reaches by a prefix': `turn({ fire: vi.fn(), zzOne: vi.fn() } as any, 'One');`,
  'reflection may reach': `import { peek } from '../src/mirror'; peek({ fire: vi.fn(), zzOne: vi.fn() } as any, process.argv[2]);`,
  'the test reaches by a sum': `const kiln: any = { fire: vi.fn(), zzOne: vi.fn() }; new Potter(kiln); kiln['zz' + 'One']();`,
  'the test reaches by reflection': `const kiln: any = { fire: vi.fn(), zzOne: vi.fn() }; new Potter(kiln); Reflect.get(kiln, ['zz', 'One'].join(''))();`,
  'the test counts': `const kiln: any = { fire: vi.fn(), zzOne: vi.fn() }; new Potter(kiln); expect(Object.keys(kiln)).toHaveLength(2);`,
  'is a spy object’s only name': `new Potter(jasmine.createSpyObj('Kiln', ['zzOne']));`,
  'is one of a spy object’s last names': `new Potter(jasmine.createSpyObj('Kiln', { zzOne: 1, zzTwo: 2 }));`,
  'has JSDoc': `new Potter({\n  /** @deprecated */\n  zzOne: vi.fn(),\n  fire: vi.fn(),\n} as any);`,
  'has JSDoc on its line': double('/** Old. */ zzOne: vi.fn(), _other: 1'),
  'a formatter is told to ignore': `new Potter({\n  // prettier-ignore\n  zzOne: vi.fn(),\n  fire: vi.fn(),\n} as any);`,
  'has a directive after it': `new Potter({\n  zzOne: vi.fn(), // oxlint-disable-line no-console\n  fire: vi.fn(),\n} as any);`,
  'may be a misspelling': 'new Potter({ fires: vi.fn() } as any);',
  'calls a function for its value': `const count = () => 1; count(); ${double('zzOne: vi.fn().mockReturnValue(count())')}`,
  'spies on something': double(`zzOne: vi.spyOn(console, 'log')`),
  'leads to a mock that the test holds': `const held = vi.fn(); ${double('zzOne: () => held()')} held.mockClear();`,
  'is the last use of a variable': `const answer = 1; ${double('zzOne: () => answer, zzTwo: () => answer')}`,
  'has a comment inside': double('zzOne: vi.fn(/* Why. */)'),
  'has a directive above': `new Potter({\n  fire: vi.fn(),\n  // @ts-expect-error Gone.\n  zzOne: vi.fn(),\n});`,
  'a snapshot may show': `${double('zzOne: vi.fn()')} expect(1).toMatchSnapshot();`,
};

describe('removeDeadStubs', () => {
  const codes = { ...Object.fromEntries(Object.entries(REMOVED).map(([name, [code]]) => [name, code])), ...KEPT };
  const fileOf = (name: string) => `tests/${name.replaceAll(' ', '-')}.test.ts`;
  const project = createProject({
    ...PRODUCTION,
    ...Object.fromEntries(Object.entries(codes).map(([name, code]) => [fileOf(name), HEADER + code])),
  });
  const fixed = async (file: string, removeDeadStubs = true) => {
    const entry = ['error', { removeDeadStubs }];
    const rules = { 'safe-doubles/no-nonexistent-member': entry, 'safe-doubles/no-nonexistent-export': entry };
    const overrideConfig = { ...plugin.configs.correctness, rules };
    return (
      await new ESLint({ cwd: project.root, overrideConfigFile: true, overrideConfig, fix: true }).lintFiles(file)
    )[0];
  };
  beforeAll(() => {
    fs.writeFileSync(
      path.join(project.root, 'tests/legacy.test.ts'),
      `${HEADER}// café\n${double('zzOne() {}')}`,
      'latin1',
    );
  });

  it.for(Object.keys(KEPT))('reports and keeps a stub that %s', async (name) => {
    const { output, messages } = await fixed(fileOf(name));
    expect(output).toBeUndefined();
    expect(messages[0]?.messageId).toBe('nonexistent');
    expect(messages[0]?.message).toMatch(/The fix leaves it: |Did you mean/);
  });

  it('does not rewrite a file in a legacy code page, nor any without the option', async () => {
    for (const { output, errorCount } of [
      await fixed('tests/legacy.test.ts'),
      await fixed(fileOf('a configured mock'), false),
    ]) {
      expect([output, errorCount]).toEqual([undefined, 1]);
    }
  });

  it.for(Object.keys(REMOVED))('removes %s', async (name) => {
    const { output, messages } = await fixed(fileOf(name));
    expect([output, messages]).toEqual([HEADER + REMOVED[name][1], []]);
  });
});
