import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { BAKER, BAKERY, bakerTest, CommandProject } from '../support/command-project';

const VENT = 'if (isLarge) this.oven.vent();';
const bakerWith = (code: string) => BAKER.replace('this.oven.heat();', `this.oven.heat();\n    ${code}`);
const LACKS_VENT = [expect.stringMatching(/^test\/baker.test.ts:2:\d+ no-missing-member$/)];

describe('with --changed, a possible use of a missing member', () => {
  it('is an error while it is new, and silent without the flag or once committed', async () => {
    const project = new CommandProject(BAKERY).commit();
    project.write({ 'src/baker.ts': bakerWith(VENT) });
    expect(await project.check(['--changed'])).toMatchObject({ status: 1, findings: LACKS_VENT });
    expect((await project.check(['--changed', 'HEAD', 'test/baker.test.ts'])).findings).toEqual(LACKS_VENT);
    expect((await project.check()).findings).toEqual([]);
    project.commit();
    expect((await project.check(['--changed', 'HEAD^'])).findings).toEqual(LACKS_VENT);
  });

  it.for([
    ['is only moved down', `// A remark.\n${bakerWith(VENT)}`],
    ['is formatted', bakerWith('if (isLarge) {\n this.oven\n .vent();\n }').replaceAll('\n', '\r\n')],
    ['is extracted', bakerWith('if (isLarge) this.air();\n }\n air() { this.oven.vent();')],
  ])('is not new if it %s', async ([, text]) => {
    const project = new CommandProject({ ...BAKERY, 'src/baker.ts': bakerWith(VENT) }).commit();
    project.write({ 'src/baker.ts': text });
    expect(await project.check(['--changed'])).toMatchObject({ checked: ['test/baker.test.ts'], findings: [] });
  });

  it('is new beside an old one in another method', async () => {
    const cool = '\n }\n cool() { this.oven.vent();';
    const project = new CommandProject({ ...BAKERY, 'src/baker.ts': bakerWith(cool) }).commit();
    project.write({ 'src/baker.ts': bakerWith(VENT + cool) });
    expect((await project.check(['--changed'])).findings).toEqual(LACKS_VENT);
  });

  it.for([
    ['not new in a file that is only renamed', VENT, []],
    ['new in a file that is renamed too', '', LACKS_VENT],
  ] as const)('is %s', async ([, before, expected]) => {
    const project = new CommandProject({ ...BAKERY, 'src/baker.ts': bakerWith(before) }).commit();
    fs.rmSync(project.path('src/baker.ts'));
    project.write({
      'src/boulangère.ts': bakerWith(VENT),
      'test/baker.test.ts': bakerTest('heat', '../src/boulangère'),
    });
    expect((await project.check(['--changed'])).findings).toEqual(expected);
  });
});

it('reports a new use of an export that a mock lacks', async () => {
  const shop = (code: string) =>
    `import { ring, refund } from './till';\nexport function sell(n: number) { ring(); ${code} }`;
  const project = new CommandProject({
    ...BAKERY,
    'src/till.ts': 'export function ring() {}\nexport function refund() {}',
    'src/shop.ts': shop(''),
    'test/shop.test.ts': `import { sell } from '../src/shop';\njest.mock('../src/till', () => ({ ring: jest.fn() }));\nsell(Date.now());`,
  }).commit();
  project.write({ 'src/shop.ts': shop('if (n < 0) refund();') });
  expect((await project.check(['--changed'])).findings).toEqual(['test/shop.test.ts:2:11 no-missing-export']);
  expect((await project.check()).findings).toEqual([]);
});
