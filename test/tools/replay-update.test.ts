import path from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { REPOSITORY } from '../program/scratch-project';
import { runnableProject } from '../runners/runnable-project';
import { rowOf, runTool } from './checkout';

const version = (name: string) => ({
  'oven.ts': `export class Oven {\n${name}(): void {}\n}\nexport const bake = (oven: Oven) => oven.${name}();\n`,
  'oven.test.ts': `import { bake } from './oven';\nit('bakes', () => bake({ ${name}: jest.fn() } as any));\n`,
});

it('counts an old suite that fails beside a rename, and passes after update', () => {
  const checkout = runnableProject('jest');
  onTestFinished(() => checkout.remove());
  for (const name of ['heat', 'warm']) {
    checkout.write(version(name));
    checkout.commit();
  }
  const jest = [process.execPath, path.join(REPOSITORY, 'node_modules/jest/bin/jest.js'), '--runInBand', '--json'];
  const { status, stdout, stderr } = runTool('tools/replay-update.mjs', checkout.root, '--', ...jest);
  expect([status, rowOf(stdout, 'rename')], stderr).toEqual([0, ['1', '100.0% (1)']]);
});
