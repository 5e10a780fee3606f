import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { REPOSITORY, type ScratchProject } from '../program/scratch-project';
import { execute, succeed } from './commands';
import { FINDINGS, installConsumer, lint, readmeConfig, STALE_TEST } from './consumer';
import { Editor } from './language-client';
import { deliver, installedVersion, type Delivered } from './package-under-test';

const INSTALL_TIMEOUT = 600_000;
const node = process.execPath;
const WITH_TESTS = { extends: '../tsconfig.json', compilerOptions: { allowJs: true }, include: ['../test'] };

let delivered: Delivered;
let tarball: string;
/** From the tarball, with the newest tools that the peer ranges allow. */
let newest: ScratchProject;
/** From the git URL, with the oldest. */
let oldest: ScratchProject;

async function installNewest(): Promise<ScratchProject> {
  tarball = await delivered.pack();
  const { platform, arch } = process;
  return installConsumer([
    tarball,
    ...['eslint', '@types/node'].map(installedVersion),
    // The two aliases that the set-up page gives to users of TypeScript 7.
    ...['typescript@npm:@typescript/typescript6@6.0', '@typescript/native@npm:typescript@7.1'],
    ...['jiti@2', 'vscode-langservers-extracted@4.10'],
    `node24@npm:node-${platform === 'darwin' && arch === 'arm64' ? 'bin-darwin' : platform}-${arch}@24`,
  ]);
}

beforeAll(async () => {
  delivered = await deliver();
  const installingOldest = installConsumer([delivered.gitUrl, 'eslint@9.22.0', 'typescript@5.6.2']);
  [newest, oldest] = await Promise.all([installNewest(), installingOldest]);
}, INSTALL_TIMEOUT);

afterAll(() => [delivered, newest, oldest].forEach((folder) => folder?.remove()));

/** Writes a config that adds parser options to the preset, and gives ESLint's option for it. */
function withParserOptions(project: ScratchProject, name: string, parserOptions: object): string {
  project.write({
    [`${name}.config.cjs`]: `module.exports = [
      require('eslint-plugin-safe-doubles').configs.recommended,
      { languageOptions: { parserOptions: ${JSON.stringify(parserOptions)} } },
    ];`,
  });
  return `--config=${name}.config.cjs`;
}

describe.concurrent.each([
  ['from a tarball, on ESLint 10 and TypeScript 6.0', (): ScratchProject => newest],
  ['from a git URL, on ESLint 9.22 and TypeScript 5.6', (): ScratchProject => oldest],
])('installed %s', (_name, project) => {
  it('lints with the README’s config', async () => {
    expect(await lint(project())).toEqual(FINDINGS);
  });

  it('finds the same on the parser’s program, from a CommonJS config', async () => {
    project().write({ 'parser/tsconfig.json': WITH_TESTS });
    const config = withParserOptions(project(), 'typed', { project: './parser/tsconfig.json' });
    expect(await lint(project(), [config])).toEqual(FINDINGS);
  });

  it('runs the runtime helper', async () => {
    expect(await succeed(project().root, node, '--test', '--test-reporter=tap', 'runtime.check.mjs')).toContain(
      '# pass 1',
    );
  });
});

describe.concurrent('the package', () => {
  const tool = (name: string): string => path.join(REPOSITORY, 'node_modules/.bin', name);

  it.each([
    ['publint', ['run', '--strict']],
    ['attw', []],
  ])('satisfies %s', async (name, options) => {
    const { status, output } = await execute(newest.root, tool(name), ...options, tarball);
    expect(status, output).toBe(0);
  });

  it('is one plugin object for import, require and every preset, and has each rule’s page', async () => {
    const script = `
      import fs from 'node:fs';
      import { createRequire } from 'node:module';
      import imported from 'eslint-plugin-safe-doubles';
      const required = createRequire(process.cwd() + '/')('eslint-plugin-safe-doubles');
      const inPresets = Object.values(imported.configs).map(({ plugins }) => plugins['safe-doubles']);
      const pageless = Object.keys(imported.rules).filter((name) => !fs.existsSync(new URL(imported.rules[name].meta.docs.url)));
      console.log(JSON.stringify({ objects: new Set([imported, required, ...inPresets]).size, pageless }));`;
    expect(JSON.parse(await succeed(newest.root, node, '--input-type=module', '--eval', script))).toEqual({
      objects: 1,
      pageless: [],
    });
  });

  it('type-checks and lints in an eslint.config.ts', async () => {
    newest.write({
      'typed/eslint.config.ts': `${readmeConfig()}\n// @ts-expect-error The presets are typed, not \`any\`.\nsafeDoubles.configs.misspelt;`,
      'typed/tsconfig.json': {
        compilerOptions: { module: 'nodenext', lib: ['es2023'], strict: true, noEmit: true, types: ['node'] },
      },
    });
    const { status, output } = await execute(newest.root, tool('tsc'), '-p', 'typed');
    expect(status, output).toBe(0);
    expect(await lint(newest, ['--config=typed/eslint.config.ts'])).toEqual(FINDINGS);
  });
});

describe('the findings are the same', () => {
  it.concurrent('with --concurrency', async () => {
    expect(await lint(newest, ['--concurrency=2'])).toEqual(FINDINGS);
  });

  it.concurrent('on Node 24', async () => {
    expect(await lint(newest, [], newest.path('node_modules/node24/bin/node'))).toEqual(FINDINGS);
  });

  it('on the parser’s TypeScript 7 backend', async () => {
    const config = withParserOptions(newest, 'native', { projectService: { EXPERIMENTAL_backend: 'tsgo' } });
    newest.write({ 'test/tsconfig.json': WITH_TESTS });
    onTestFinished(() => fs.rmSync(newest.path('test/tsconfig.json')));
    expect(await lint(newest, [config])).toEqual(FINDINGS);
  });
});

describe('adopting it', () => {
  it('passes with bulk suppressions, and fails on new drift in spite of --cache', async () => {
    const library = fs.readFileSync(newest.path('src/library.ts'), 'utf8');
    const suppressions = '--suppressions-location=adopted.json';
    onTestFinished(() => newest.write({ 'src/library.ts': library }));
    expect(await lint(newest, ['--suppress-all', suppressions, '--cache'])).toEqual([]);
    newest.write({ 'src/library.ts': library.replace('find(', 'search(') });
    const again = await lint(newest, [suppressions, '--cache', '--pass-on-unpruned-suppressions']);
    expect(again).toContain('test/student.test.ts:8:15 no-nonexistent-member');
  });
});

describe('in an editor', () => {
  it('shows squiggles, applies quick fixes, and follows a change to production code', async () => {
    const editor = new Editor(newest, 'test/student.test.ts');
    const mailer = fs.readFileSync(newest.path('src/mailer.ts'), 'utf8');
    onTestFinished(() => {
      editor.close();
      newest.write({ 'src/mailer.ts': mailer });
    });
    const lines = STALE_TEST.split('\n');
    const underlined = async (): Promise<(string | undefined)[]> =>
      (await editor.squiggles()).map(({ range: { start, end } }) =>
        lines[start.line]?.slice(start.character, end.character),
      );

    await editor.open(STALE_TEST);
    expect(await underlined()).toEqual(["'../src/Mailer.js'", 'sendMail', 'checkout', 'title']);

    const [, , checkout] = await editor.squiggles();
    expect(checkout?.code).toBe('safe-doubles/no-nonexistent-member');
    expect(checkout && (await editor.quickFix(checkout))).toEqual(['checkOut']);
    expect(await underlined()).toEqual(["'../src/Mailer.js'", 'sendMail', 'title']);

    newest.write({ 'src/mailer.ts': mailer.replace('sendLetter', 'sendMail') });
    expect(await underlined()).toEqual(["'../src/Mailer.js'", 'title']);
  });
});
