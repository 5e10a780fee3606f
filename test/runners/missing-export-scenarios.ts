import type { Files } from '../program/scratch-project';
import type { Scenario } from './run-scenarios';

/** Every scenario mocks `clock` without `zone`, `Clock` or a default. */
export const CLOCK_TS: Files = {
  'clock.ts': `
    export const now = () => 1;
    export const zone: any = () => 'UTC';
    export class Clock {}
    export default { now };`,
};
export const CLOCK_JS: Files = { 'clock.js': 'export const now = () => 1, zone = () => "UTC"; export default now;' };

const MISSING = /export is defined on the|is not a (?:function|constructor)|undefined/;

/** The rule must report exactly the scenarios that fail. */
const failing = (fails?: RegExp): Partial<Scenario> => ({ fails, reportedBy: fails && 'no-missing-export' });

type Verdicts = 'both' | 'vitest' | 'neither';

/** A module that imports from `clock`, and the runners on which loading it fails. */
const LOADS: [name: string, subject: string, failsOn: Verdicts][] = [
  ['a call', 'zone();', 'both'],
  ['a member access', 'export const size = zone.length;', 'both'],
  ['new', 'new Clock();', 'both'],
  ['extends', 'export class Alarm extends Clock {}', 'both'],
  ['a static field', 'export class Alarm { static zone = zone(); }', 'both'],
  ['destructuring', 'export const { length } = zone;', 'both'],
  ['a call through the namespace', 'clock.zone();', 'both'],
  ['a function that is called at once', '(() => zone())();', 'both'],
  ['a function that the module calls', 'function start() { return zone(); }\nstart();', 'both'],
  ['a class that the module instantiates', 'class Alarm { at = zone(); }\nnew Alarm();', 'both'],
  ['a plain read', 'export const kept = { zone };', 'vitest'],
  ['an optional call', 'zone?.();', 'vitest'],
  ['a read of the default', 'export const kept = fallback;', 'vitest'],
  ['a member that the factory has, through the default', 'fallback.now();', 'vitest'],
  ['a use in a function', 'export const label = () => zone();', 'neither'],
  ['a use in an instance field', 'export class Alarm { at = zone(); }', 'neither'],
  ['a use as a type', 'export let alarm: Clock | typeof zone;\nnow();', 'neither'],
  ['a branch that is not taken', 'if (now() > 9) zone();\nnow() > 9 && zone();', 'neither'],
  ['a use after an early return', 'function start() { if (now()) return; zone(); }\nstart();', 'neither'],
  ['a local of the same name', '{ const zone = () => 1; zone(); }', 'neither'],
  ['a re-export', 'export { zone };', 'neither'],
];

const USES_ZONE = "import { zone } from './clock';\nexport const label = zone();\nexport type Label = string;";
const MOCK = "%.mock('./clock', () => ({ now: () => 7 }));";

/** A test file (`%` is `vi` or `jest`), its modules, and the runners on which it fails. */
const GRAPHS: [name: string, test: string, failsOn: Verdicts, files: Files][] = [
  ['an indirect import', `import './outer';\n${MOCK}`, 'both', { 'outer.ts': "export * from './subject';" }],
  [
    'a module that a setup file has loaded',
    `import '../early/subject';\n${MOCK.replace('./', '../early/')}`,
    'neither',
    {},
  ],
  [
    'a module that a setup file mocks',
    `import '../replaced/outer';\n${MOCK.replace('./', '../replaced/')}`,
    'neither',
    {},
  ],
  [
    'a module that no setup file touches',
    `import '../replaced/subject';\n${MOCK.replace('./', '../replaced/')}`,
    'both',
    {},
  ],
  ['an import that is only a type', `import { Label } from './subject';\nlet label: Label;\n${MOCK}`, 'neither', {}],
  [
    'an import through a mocked module',
    `import './outer';\n${MOCK}\n%.mock('./outer', () => ({}));`,
    'neither',
    { 'outer.ts': "import './subject';" },
  ],
  ['a module that is mocked without a factory', `import './subject';\n${MOCK}\n%.mock('./subject');`, 'both', {}],
  [
    'a module that has a manual mock',
    `import './subject';\n${MOCK}\n%.mock('./subject');`,
    'neither',
    { '__mocks__/subject.ts': 'export const label = 1;' },
  ],
  [
    'a manual mock that lacks the export',
    "import './subject';\n%.mock('./clock');",
    'both',
    { '__mocks__/clock.ts': 'export const now = () => 7;' },
  ],
  ['a mock that is not hoisted', `import './subject';\n${MOCK.replace('mock', 'doMock')}`, 'neither', {}],
  [
    'an import after a mock that is not hoisted',
    `it('loads', async () => { ${MOCK.replace('mock', 'doMock')} await import('./subject'); });`,
    'both',
    {},
  ],
  ['an import inside a test', `${MOCK}\nit('loads', async () => { await import('./subject'); });`, 'both', {}],
  [
    'an import that is expected to fail',
    `${MOCK}\nit('loads', () => expect(import('./subject')).rejects.toThrow());`,
    'neither',
    {},
  ],
  ['a mock that is taken back', `import './subject';\n${MOCK}\n%.unmock('./clock');`, 'neither', {}],
  ['a mock inside a test', `import './subject';\nit('loads', () => { ${MOCK} });`, 'vitest', {}],
  [
    'a named re-export',
    `import './subject';\n${MOCK}`,
    'both',
    { 'subject.ts': USES_ZONE.replace('./clock', './all'), 'all.ts': "export { zone } from './clock';" },
  ],
  [
    'a call through export *',
    `import './subject';\n${MOCK}`,
    'both',
    { 'subject.ts': USES_ZONE.replace('./clock', './all'), 'all.ts': "export * from './clock';" },
  ],
  [
    'a read through export *',
    `import './subject';\n${MOCK}`,
    'neither',
    { 'subject.ts': "import { zone } from './all';\nexport const kept = zone;", 'all.ts': "export * from './clock';" },
  ],
  [
    'a function of another module',
    `import './outer';\n${MOCK}`,
    'both',
    {
      'outer.ts': "import { label } from './subject';\nlabel();",
      'subject.ts': "import { zone } from './clock';\nexport function label() { return zone(); }",
    },
  ],
  [
    'a default beside __esModule',
    "import './subject';\n%.mock('./clock', () => ({ __esModule: true, now: () => 7 }));",
    'both',
    { 'subject.ts': "import clock from './clock';\nclock.now();" },
  ],
  [
    'a member that the factory lacks, through the default',
    "import './subject';\n%.mock('node:os', () => ({}));",
    'both',
    { 'subject.ts': "import os from 'node:os';\nos.homedir();" },
  ],
  [
    'a built-in under its other name',
    "import './subject';\n%.mock('os', () => ({}));",
    'both',
    { 'subject.ts': "import { homedir } from 'node:os';\nhomedir();" },
  ],
  [
    'a module that a helper mocks',
    `import './mocks';\nimport './outer';\n${MOCK}`,
    'neither',
    { 'outer.ts': "import './subject';", 'mocks.ts': "%.mock('./outer', () => ({}));" },
  ],
];

/** At the project's root, for the two scenarios that the runner's setup file takes part in. */
export function setupFiles(runner: 'vitest' | 'jest'): Files {
  const modules = { ...CLOCK_TS, 'subject.ts': USES_ZONE, 'outer.ts': "import './subject';" };
  const copies = ['early', 'replaced'].flatMap((folder) =>
    Object.entries(modules).map(([name, text]) => [`${folder}/${name}`, text]),
  );
  const prepare = `import './early/subject';\n${runner === 'vitest' ? 'vi' : 'jest'}.mock('./replaced/outer', () => ({}));`;
  return { ...Object.fromEntries(copies), 'prepare.ts': prepare };
}

export function hoistingScenarios(runner: 'vitest' | 'jest'): Scenario[] {
  const spell = (text: string): string => text.replaceAll('%', runner === 'vitest' ? 'vi' : 'jest');
  const scenario = (name: string, test: string, failsOn: Verdicts, files: Files): Scenario => ({
    name,
    test: spell(test),
    files: Object.fromEntries(Object.entries(files).map(([file, text]) => [file, spell(String(text))])),
    ...failing(failsOn === 'both' || failsOn === runner ? MISSING : undefined),
  });
  const imports = "import fallback, { now, zone, Clock } from './clock';\nimport * as clock from './clock';\n";
  return [
    ...LOADS.map(([name, code, failsOn]) =>
      scenario(name, `import './subject';\n${MOCK}`, failsOn, { 'subject.ts': imports + code }),
    ),
    {
      ...scenario('a use that is caught, which passes on the error path', `import './subject';\n${MOCK}`, 'neither', {
        'subject.ts': `${imports}try { zone(); } catch {}`,
      }),
      reportedBy: 'no-missing-export',
    },
    ...GRAPHS.map(([name, test, failsOn, files]) =>
      scenario(name, test, failsOn, { 'subject.ts': USES_ZONE, ...files }),
    ),
  ];
}

export function linkingScenarios(runner: 'jest-esm' | 'node' | 'bun'): Scenario[] {
  const mock = {
    node: "mock.module('./clock.js', { namedExports: { now: () => 7 } });",
    'jest-esm': "jest.unstable_mockModule('./clock.js', () => ({ now: () => 7 }));",
    bun: "mock.module('./clock.js', () => ({ now: () => 7 }));",
  }[runner];
  const loading = (
    name: string,
    subject: string,
    fails?: RegExp,
    test = `${mock}\nawait import('./subject.js');`,
  ): Scenario => ({
    name,
    test,
    files: { 'subject.js': subject },
    ...failing(fails),
  });
  const named = "import { zone } from './clock.js';";
  const unlinked = runner === 'bun' ? undefined : /does not provide an export named/;
  return [
    loading('a named import that is never used', named, unlinked),
    loading('a re-export', "export { zone } from './clock.js';", unlinked),
    loading('a default import', "import clock from './clock.js';", unlinked),
    loading('a read through the namespace', "import * as clock from './clock.js';\nclock.zone;"),
    loading('a call through the namespace', "import * as clock from './clock.js';\nclock.zone();", /not a function/),
    loading('a call', `${named}\nzone();`, unlinked ?? /not a function/),
    loading(
      'a call after the real module has loaded',
      `${named}\nzone();`,
      unlinked,
      `import './clock.js';\n${mock}\nawait import('./subject.js');`,
    ),
    loading('an import that is there', "import { now } from './clock.js';"),
    loading('a static import, which comes before the mock', named, undefined, `import './subject.js';\n${mock}`),
    loading(
      'a module that is already loaded',
      named,
      undefined,
      `await import('./subject.js');\n${mock}\nawait import('./subject.js');`,
    ),
  ];
}
