import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { REPOSITORY } from '../program/scratch-project';
import { plugin } from '../support/project';

it('goes round the loop in the demo', () => {
  const output = execFileSync(process.execPath, ['examples/demo.mjs'], { cwd: REPOSITORY, encoding: 'utf8' });
  expect(output).toMatch(/check --new[^]*4 errors[^]*update[^]*no places left[^]*check --new[^]*no errors/);
});

it('shows every rule in the demo of the rules', () => {
  const output = execFileSync(process.execPath, ['examples/every-rule.mjs'], { cwd: REPOSITORY, encoding: 'utf8' });
  expect(Object.keys(plugin.rules).filter((rule) => !output.includes(`safe-doubles/${rule}`))).toEqual([]);
});
