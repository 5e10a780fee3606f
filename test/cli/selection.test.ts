import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import type { Files } from '../program/scratch-project';
import { BAKER, BAKERY, bakerTest, CommandProject, IMPORT_PLUGIN, OVEN, RENAMED } from '../support/command-project';

const DRIFT = ['test/baker.test.ts:2:13 no-nonexistent-member'];
const WITHOUT_OVEN = Object.fromEntries(Object.entries(BAKERY).filter(([name]) => name !== 'src/oven.ts'));

describe('a change reaches a test', () => {
  it('by the names that it takes from a barrel', async () => {
    const project = new CommandProject({
      ...BAKERY,
      'src/index.ts': `export * from './baker';\nexport { ring as chime } from './till';\n`,
      'test/baker.test.ts': bakerTest('heat', '../src'),
      'test/chime.test.ts': `import { chime } from '../src';\nchime();`,
      'src/parts.ts': `import { Baker } from './baker';\nimport { ring } from './till';\nexport { Baker, ring };`,
      'test/ring.test.ts': `import { ring } from '../src/parts';\nring();`,
      'test/whole.test.ts': `import * as all from '../src';\nall.chime();`,
    }).commit();
    project.write(RENAMED);
    expect((await project.check(['--new'])).checked).toEqual(['test/baker.test.ts', 'test/whole.test.ts']);
    project.commit().write({ 'src/bell.ts': 'export const bell = 1;' });
    fs.appendFileSync(project.path('src/index.ts'), `export * from './bell';\n`);
    expect((await project.check(['--changed'])).checked).toEqual(['test/whole.test.ts']);
  });

  it('through a subclass that it does not import, also when a hook names the file', async () => {
    const grill = (member: string) => `import { Oven } from './oven';\nexport class Grill extends Oven {\n${member}\n}`;
    const project = new CommandProject({
      ...BAKERY,
      'src/grill.ts': grill('sear() {}'),
      'test/baker.test.ts': bakerTest('sear() {}, heat'),
    });
    project.commit().write({ 'src/grill.ts': grill('') });
    expect((await project.check(['--new'])).findings).toEqual(DRIFT);
    expect((await project.check(['--changed', 'src/grill.ts'])).findings).toEqual(DRIFT);
  });

  it.for([
    ['a file', 'src/oven.ts', 'oven.ts'],
    ['a folder', 'src/parts', ''],
  ])('through a link to %s, when that is edited or the link is turned', async ([, link = '', below]) => {
    const baker = link === 'src/parts' ? BAKER.replace('./oven', './parts/oven') : BAKER;
    const project = new CommandProject({
      ...WITHOUT_OVEN,
      'src/baker.ts': baker,
      '.a/oven.ts': OVEN,
      '.b/oven.ts': RENAMED['src/oven.ts'],
    });
    fs.symlinkSync(`../.a/${below}`, project.path(link));
    project.commit().write({ '.a/oven.ts': RENAMED['src/oven.ts'] });
    expect((await project.check(['--new'])).findings).toEqual(DRIFT);
    project.git('checkout', '.');
    fs.rmSync(project.path(link));
    fs.symlinkSync(`../.b/${below}`, project.path(link));
    expect((await project.check(['--new'])).findings).toEqual(DRIFT);
  });

  it('through a submodule that is edited, moved, staged or committed', async () => {
    const parts = new CommandProject({ 'oven.ts': OVEN }).commit();
    const project = new CommandProject({
      ...WITHOUT_OVEN,
      'src/baker.ts': BAKER.replace('./oven', '../parts/oven'),
      'test/old.test.ts': bakerTest('vent() {}, sweep').replace('.bake(Date.now() > 1)', ''),
    }).commit();
    project.git('-c', 'protocol.file.allow=always', 'submodule', 'add', parts.root, 'parts');
    project.commit().write({ 'parts/oven.ts': RENAMED['src/oven.ts'] });
    const found = async (...args: string[]) => (await project.check(['--new', ...args])).findings;
    expect(await found()).toEqual(DRIFT);
    project.git('-C', 'parts', 'commit', '--all', '--message=Rename');
    expect([await found(), await found('--staged')]).toEqual([DRIFT, []]);
    project.git('add', 'parts');
    expect(await found('--staged')).toEqual(DRIFT);
    project.commit();
    expect(await found('HEAD^')).toEqual(DRIFT);
  });

  const rule = (level: string) => ({
    'safe-doubles/no-nonexistent-member': level,
    'safe-doubles/no-nonexistent-module': 'error',
  });
  const eslintConfig = (rules: string) =>
    `${IMPORT_PLUGIN} module.exports = [{ ...plugin.configs.correctness, rules: ${rules} }];`;
  it.for<[string, Files, (level: string) => Files]>([
    ['ESLint’s config', {}, (level) => ({ 'eslint.config.cjs': eslintConfig(JSON.stringify(rule(level))) })],
    [
      'a file that it imports',
      { 'eslint.config.cjs': eslintConfig(`require('./lint/rules.json')`) },
      (level) => ({ 'lint/rules.json': rule(level) }),
    ],
    [
      'a file that oxlint’s extends',
      { '.oxlintrc.json': { extends: ['./base.json'] } },
      (level) => ({ 'base.json': { rules: rule(level) } }),
    ],
  ])('through a rule that is switched on in %s', async ([, files, settingsWith]) => {
    const project = new CommandProject({
      ...BAKERY,
      ...RENAMED,
      'test/till.test.ts': `jest.mock('./gone');`,
      ...files,
      ...settingsWith('off'),
    });
    project.commit().write(settingsWith('error'));
    expect((await project.check(['--new'])).findings).toEqual(DRIFT);
  });
});
