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
};
const HEADER = `import { expect, vi } from 'vitest';
import { Heat, Potter } from '../src/kiln';
import { press } from '../src/panel-by-name';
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
