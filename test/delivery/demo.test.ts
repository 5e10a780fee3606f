import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { REPOSITORY } from '../program/scratch-project';

it('goes round the loop in the demo', () => {
  const output = execFileSync(process.execPath, ['examples/demo.mjs'], { cwd: REPOSITORY, encoding: 'utf8' });
  expect(output).toMatch(/check --new[^]*4 errors[^]*update[^]*no places left[^]*check --new[^]*no errors/);
});
