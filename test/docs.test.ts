import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { CommandProject } from './support/command-project';
import { createProject, plugin, repository } from './support/project';

/** A page's code blocks: production files start with their path, and examples follow "Incorrect:" or "Correct:". */
function readPage(url: string) {
  const blocks = [
    ...fs.readFileSync(fileURLToPath(url), 'utf8').matchAll(/(?:(Incorrect|Correct):\s+)?```ts\n([^]*?)```/g),
  ];
  const files = blocks.flatMap(([, , code]) => {
    const name = /^\/\/ (src\/\S+)/.exec(code)?.[1];
    return name ? [[name, code]] : [];
  });
  const examples = blocks
    .filter(([, verdict]) => verdict)
    .map(([, verdict, code], index) => ({ verdict, code, file: `tests/example-${index}.test.ts` }));
  return { files: Object.fromEntries([...files, ...examples.map(({ file, code }) => [file, code])]), examples };
}

describe.for(Object.keys(plugin.rules))('the page of %s', (rule) => {
  const { files, examples } = readPage(plugin.rules[rule].meta.docs.url);
  const project = createProject(files);

  it('has examples that the rule reports, and others that it accepts', async () => {
    const eslint = project.eslint({ [rule]: 'error' });
    expect(new Set(examples.map(({ verdict }) => verdict))).toEqual(new Set(['Incorrect', 'Correct']));
    for (const { verdict, file, code } of examples) {
      const [{ messages }] = await eslint.lintFiles(file);
      const rules = new Set(messages.map(({ ruleId, messageId }) => (messageId === 'setup' ? messageId : ruleId)));
      expect([...rules], code).toEqual(verdict === 'Incorrect' ? [`safe-doubles/${rule}`] : []);
    }
  });
});

it('shows in the README what `check` says of its example', async () => {
  const readme = fs.readFileSync(path.join(repository, 'README.md'), 'utf8');
  const { files } = readPage(pathToFileURL(path.join(repository, 'README.md')).href);
  const { stdout } = await new CommandProject({ 'package.json': {}, ...files }).run(['check']);
  const findings = stdout.split('\n').filter((line) => /^ +\d+:\d+ /.test(line));
  expect(findings).toHaveLength(1);
  expect(readme).toContain(findings[0]);
});

it('links only to pages that exist', () => {
  const docs = fs.readdirSync(path.join(repository, 'docs'), { recursive: true }).map((name) => `docs/${name}`);
  const links = ['README.md', 'CONTRIBUTING.md', ...docs.filter((name) => name.endsWith('.md'))].flatMap((page) =>
    [...fs.readFileSync(path.join(repository, page), 'utf8').matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, link]) =>
      path.join(path.dirname(page), link),
    ),
  );
  expect(links.length).toBeGreaterThan(20);
  expect(links.filter((link) => !fs.existsSync(path.join(repository, link)))).toEqual([]);
});
