import fs from 'node:fs';
import { expect, test } from 'vitest';
import { configOf } from '../../tools/checkout/presets.mjs';
import { spreadSample } from '../../tools/precision/spread.mjs';
import { shuffled } from '../../tools/seeded.mjs';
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

  const sampled = runTool(
    'tools/sample.mjs',
    findings,
    '--errors',
    '2',
    '--only',
    'no-nonexistent-member',
    '--out',
    verdicts,
  );
  expect(sampled.stdout).toContain('2 of 3 errors');
  expect(runTool('tools/precision.mjs', verdicts).stderr).toContain('2 findings lack');

  const blank = fs.readFileSync(verdicts, 'utf8').replaceAll('""', '"read"');
  fs.writeFileSync(verdicts, blank.replace('null', '"dead"').replace('null', '"act"'));
  expect(runTool('tools/precision.mjs', verdicts).stderr).toContain('1 findings lack');
  fs.writeFileSync(verdicts, blank.replace('null', '"dead"').replace('null', '"noise"'));
  const scored = runTool('tools/precision.mjs', verdicts);
  expect(rowOf(scored.stdout, 'no-nonexistent-member')).toEqual(['2', '0', '1', '1', '0', '50.0% (1)', '50.0% of 3']);
});

test('a sampled finding comes with the production code that its message names', () => {
  const message = 'It is called (src/clock.ts:1), unlike src/gone.ts:2.';
  const finding = { file: 'src/signup.test.ts', line: 2, column: 1, rule: 'rule', severity: 'warning', message };
  checkout.write({ 'named.json': { repo: 'shop', folder: checkout.root, findings: [finding] } });
  const { stdout } = runTool('tools/sample.mjs', checkout.path('named.json'));
  expect(stdout).toContain('1 of 1 warnings');
  expect(stdout).toContain('src/clock.ts:1\n> export function now()');
});

test('verdicts are counted by repository, and weighted by the findings that they stand for', () => {
  const lines = [
    { repo: 'large', among: 9, verdict: 'ignore' },
    { repo: 'small', among: 1, verdict: 'act' },
  ].map((each) => JSON.stringify({ rule: 'rule', severity: 'warning', reason: 'read', ...each }));
  checkout.write({ 'warnings.jsonl': lines.join('\n') });
  const { stdout } = runTool('tools/precision.mjs', checkout.path('warnings.jsonl'));
  expect(rowOf(stdout, 'small')).toEqual(['1', '1', '0', '100.0% (1)', '100.0% of 1']);
  expect(rowOf(stdout, 'all warnings')).toEqual(['2', '1', '1', '50.0% (1)', '10.0% of 10']);
});

test('a mistake that is pasted counts once in its repository, under its gravest verdict', () => {
  const lines = [
    { repo: 'shop', line: 1, mistake: 'pasted', verdict: 'dead' },
    { repo: 'shop', line: 2, mistake: 'pasted', verdict: 'misleading' },
    { repo: 'shop', line: 3, verdict: 'false' },
    { repo: 'bank', line: 1, mistake: 'pasted', verdict: 'noise' },
  ].map((each) => JSON.stringify({ rule: 'rule', severity: 'error', reason: 'read', ...each }));
  checkout.write({ 'pasted.jsonl': lines.join('\n') });
  const { stdout } = runTool('tools/precision.mjs', checkout.path('pasted.jsonl'));
  expect(rowOf(stdout, 'distinct errors')).toEqual(['3', '1', '0', '1', '1', '33.3% (1)']);
});

test('one habit of one repository does not fill a sample', () => {
  const habit = Array.from({ length: 50 }, (_, line) => ({ repo: 'a', rule: 'x', line }));
  const findings = [...habit, { repo: 'a', rule: 'y', line: 1 }, { repo: 'b', rule: 'x', line: 1 }];
  const sample = spreadSample(findings, 4, 1, ({ line }) => line);
  expect(sample.map(({ repo, rule }) => repo + rule).sort()).toEqual(['ax', 'ax', 'ay', 'bx']);
});

test('unread is turned on for the rules that have it', () => {
  const plugin = {
    rules: { values: { meta: { schema: [{ properties: { unread: {} } }] } }, paths: { meta: { schema: [] } } },
    configs: { correctness: { rules: { 'p/values': 'error', 'p/paths': 'error' } } },
  };
  expect(configOf(plugin, 'unread').rules).toEqual({ 'p/values': ['error', { unread: true }], 'p/paths': 'error' });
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
