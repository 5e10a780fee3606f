import fs from 'node:fs';
import { expect, test } from 'vitest';
import { groupOf } from '../../tools/precision/groups.mjs';
import { shuffled } from '../../tools/seeded.mjs';
import plugin from '../../dist/src/index.js';
import { createCheckout, rowOf, runTool } from './checkout';

const checkout = createCheckout({
  'src/drifted.test.ts': `/* eslint-disable */
    import { Mailer } from './mailer';
    export const double = { deliverAll: vi.fn(), reconnect: vi.fn(), shutDown: vi.fn() } as unknown as Mailer;`,
});

test('findings are sampled, judged and scored', () => {
  const [findings, verdicts] = [checkout.path('findings.json'), checkout.path('verdicts.jsonl')];
  const listed = runTool('tools/findings.mjs', checkout.root, '--preset', 'correctness', '--out', findings);
  expect(rowOf(listed.stdout, 'no-nonexistent-member:nonexistent')).toEqual(['3', '1']);

  const sampled = runTool('tools/sample.mjs', findings, '--correctness', '2', '--out', verdicts);
  expect(sampled.stdout).toContain('no-nonexistent-member: 2 of 3');
  expect(runTool('tools/precision.mjs', verdicts).stderr).toContain('2 findings lack');

  const blank = fs.readFileSync(verdicts, 'utf8');
  fs.writeFileSync(verdicts, blank.replace('null', 'true').replace('null', 'false').replaceAll('""', '"read"'));
  const scored = runTool('tools/precision.mjs', verdicts);
  expect(rowOf(scored.stdout, 'no-nonexistent-member')).toEqual(['correctness', '2', '50.0% (1)']);
});

test('each strict option of no-return-mismatch is judged apart', () => {
  const rule = 'no-return-mismatch';
  const [, options] = plugin.configs.strict.rules[`safe-doubles/${rule}`];
  for (const messageId of Object.keys(options)) expect(groupOf({ rule, messageId })).toBe(`${rule}:${messageId}`);
  expect(groupOf({ rule, messageId: 'mismatch' })).toBe(rule);
});

test('the order of a sample depends on its seed alone', () => {
  const letters = [...'abcdefgh'];
  expect(shuffled(letters.toReversed(), 1, String)).toEqual(shuffled(letters, 1, String));
  expect(shuffled(letters, 2, String)).not.toEqual(shuffled(letters, 1, String));
});

test('suggestions that break parsing or types are told from sound ones', () => {
  const suggestions = ['// sound\n', 'const = ;', 'const count: number = "one";'].map((text) => ({
    description: text,
    range: [0, 0],
    text,
  }));
  const finding = { file: 'src/signup.test.ts', line: 1, column: 1, rule: 'rule', messageId: 'id', suggestions };
  checkout.write({ 'offered.json': { findings: [finding] } });
  const { stdout, status } = runTool(
    'tools/suggestions.mjs',
    checkout.root,
    '--findings',
    checkout.path('offered.json'),
  );
  expect(rowOf(stdout, 'rule:id')).toEqual(['3', '3', '1', '1']);
  expect(status).toBe(1);
});
