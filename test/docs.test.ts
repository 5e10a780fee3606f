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

const read = (name: string) => fs.readFileSync(path.join(repository, name), 'utf8');

describe('the README', () => {
  const sessions = [...read('README.md').matchAll(/^\$ npx safe-doubles (.*)\n([^$]*?)\n+(?=\$|```)/gm)];

  /** The README leaves out the closing count of `check`. */
  async function expectAsShown(project: CommandProject, command: string): Promise<void> {
    const { isTTY } = process.stdout;
    process.stdout.isTTY = true;
    const { stdout } = await project.run(command.split(' ')).finally(() => (process.stdout.isTTY = isTTY));
    expect(stdout.replace(/^Checked [^]*/m, '').trim()).toBe(sessions.find(([, shown]) => shown === command)?.[2]);
  }

  it('shows what `check` says of its example', async () => {
    const { files } = readPage(pathToFileURL(path.join(repository, 'README.md')).href);
    await expectAsShown(new CommandProject({ 'package.json': {}, ...files }), 'check');
  });

  it('shows what `check --new` and `update` say of the demo’s change', async () => {
    const project = new CommandProject({});
    fs.cpSync(path.join(repository, 'examples/loans'), project.root, { recursive: true });
    project.commit().git('apply', path.join(repository, 'examples/loans.patch'));
    await expectAsShown(project, 'check --new');
    await expectAsShown(project, 'update');
  });
});

it('links a double through the JSDoc that the set-up page shows', async () => {
  const shown = /```js\n(\/\*\* @param[^]*?)```/.exec(read('docs/setup.md'))?.[1];
  const project = new CommandProject({
    'package.json': { type: 'module' },
    'library.js': 'export class Library { checkOut(isbn) {} }',
    'desk.js': shown ?? '',
    'desk.test.js': "import { lend } from './desk.js';\nlend({ checkout: vi.fn() });",
  });
  expect((await project.check()).findings).toEqual(['desk.test.js:2:8 no-nonexistent-member']);
});

it('links only to pages and headings that exist', () => {
  const docs = fs.readdirSync(path.join(repository, 'docs'), { recursive: true }).map((name) => `docs/${name}`);
  const links = ['README.md', 'CONTRIBUTING.md', ...docs.filter((name) => name.endsWith('.md'))].flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].map(([, link, anchor]) => ({
      page,
      target: link ? path.join(path.dirname(page), link) : page,
      anchor,
    })),
  );
  const anchorsOf = (page: string) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = links.filter(
    ({ target, anchor }) =>
      !fs.existsSync(path.join(repository, target)) || (anchor && !anchorsOf(target).includes(anchor)),
  );
  expect(links.length).toBeGreaterThan(20);
  expect(broken).toEqual([]);
});
