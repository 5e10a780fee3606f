import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { createProject, REPOSITORY, typeCheck } from './project.js';
import { createSuite, JEST, VITEST } from './runners.js';

function blocksOf(page: string, language: string): string[] {
  const text = readFileSync(join(REPOSITORY, 'docs/runtime', page), 'utf8');
  return [...text.matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, 'gm'))].map((match) => match[1]!);
}

/** Each example names its file in its first line. */
const filesOf = (page: string, language: string): Record<string, string> =>
  Object.fromEntries(blocksOf(page, language).map((block) => [/^\/\/ (\S+)\n/.exec(block)![1], block]));

it.concurrent.for([
  { page: 'guide.md', summary: '1 failed | 4 passed (5)', code: 1 },
  { page: 'contracts.md', summary: '2 passed (2)', code: 1 },
  { page: 'reference.md', summary: '1 passed (1)', code: 0 },
])('the examples in $page compile, run and print what it shows', async ({ page, summary, code }, context) => {
  const project = createProject(context, {
    'package.json': '{ "type": "module" }',
    ...filesOf('guide.md', 'ts'),
    ...filesOf(page, 'ts'),
  });
  const tests = Object.keys(filesOf(page, 'ts')).filter((name) => name.endsWith('.test.ts'));
  const [types, run] = await Promise.all([typeCheck(project), project.node([...VITEST.command, ...tests])]);
  expect(types).toEqual({ code: 0, output: '' });
  expect(run.output).toContain(`Tests  ${summary}`);
  for (const shown of blocksOf(page, 'text')) expect(run.output).toContain(shown);
  expect(run.code).toBe(code);
});

it.concurrent('the Jest configuration in reference.md verifies contracts', async (context) => {
  const { code, output } = await createSuite(context, JEST, ['library', 'drift'], filesOf('reference.md', 'js')).run();
  expect(output).toContain('claims made on fakes are unproven');
  expect(code).toBe(1);
});
