import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { REPOSITORY, type ScratchProject } from '../program/scratch-project';
import { execute, npmInstall, succeed } from './commands';
import { check, createConsumer, FINDINGS, lint, readmeConfig, STALE_TEST } from './consumer';
import { Editor } from './language-client';
import { oxlint, placesOf } from './oxlint';
import { deliver, installedVersion, type Delivered } from './package-under-test';

const INSTALL_TIMEOUT = 600_000;
const node = process.execPath;
const WITH_TESTS = { extends: '../tsconfig.json', compilerOptions: { allowJs: true }, include: ['../test'] };

let delivered: Delivered;
/** The tarball, by npm, in a project with TypeScript 7 and no ESLint. */
const newest = createConsumer();
/** The git URL, by npm, in a project with the oldest ESLint and TypeScript, and an older typescript-eslint. */
const oldest = createConsumer();
/** The tarball, by pnpm, in a project with TypeScript 7, no ESLint and no config. */
const withPnpm = createConsumer();
/** The tarball, by npm, in a project with nothing else. */
const bare = createConsumer();

async function installFromTarball(): Promise<void> {
  const { platform, arch } = process;
  await npmInstall(
    newest.root,
    ...['typescript@7.1', '@typescript/native@npm:typescript@7.1', installedVersion('@types/node')],
    ...['jiti@2', 'vscode-langservers-extracted@4.10', 'pnpm@10'],
    `node24@npm:node-${platform === 'darwin' && arch === 'arm64' ? 'bin-darwin' : platform}-${arch}@24`,
  );
  await npmInstall(newest.root, delivered.tarball);
  await npmInstall(bare.root, delivered.tarball);
  const pnpm = [newest.path('node_modules/pnpm/bin/pnpm.cjs'), 'add', '--save-dev', '--prefer-offline'];
  await succeed(withPnpm.root, node, ...pnpm, 'typescript@7.1', delivered.tarball);
}

async function installFromGit(): Promise<void> {
  await npmInstall(oldest.root, '--save-exact', 'eslint@9.22.0', 'typescript@5.6.2', 'typescript-eslint@8.20.0');
  await npmInstall(oldest.root, delivered.gitUrl);
}

beforeAll(async () => {
  delivered = await deliver();
  for (const project of [newest, oldest]) project.write({ 'eslint.config.mjs': readmeConfig() });
  await Promise.all([installFromTarball(), installFromGit()]);
}, INSTALL_TIMEOUT);

afterAll(() => [delivered, newest, oldest, withPnpm, bare].forEach((folder) => folder?.remove()));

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

describe.concurrent('installed', () => {
  it.each([
    ['by npm beside TypeScript 7', newest, '7.1'],
    ['by pnpm beside TypeScript 7', withPnpm, '7.1'],
    ['from git beside TypeScript 5.6', oldest, '5.6'],
  ])('%s, it leaves the compiler as it was', async (_name, project, version) => {
    expect(await succeed(project.root, project.path('node_modules/.bin/tsc'), '--version')).toContain(` ${version}.`);
  });

  it.each([
    ['by pnpm beside TypeScript 7', withPnpm],
    ['alone', bare],
    ['beside ESLint 9.22', oldest],
  ])('%s, it checks', async (_name, project) => {
    expect(await check(project)).toEqual(FINDINGS);
  });

  it.each([
    ['ESLint 10 and TypeScript 7', newest],
    ['ESLint 9.22 and TypeScript 5.6', oldest],
  ])('with %s, it finds the same on the parser’s program, from a CommonJS config', async (_name, project) => {
    project.write({ 'parser/tsconfig.json': WITH_TESTS });
    const config = withParserOptions(project, 'typed', { project: './parser/tsconfig.json' });
    expect(await lint(project, [config])).toEqual(FINDINGS);
  });

  it('beside another version of the parser, its presets use that one', async () => {
    const script = `require('eslint-plugin-safe-doubles').configs.strict.languageOptions.parser.meta.version`;
    expect(await succeed(oldest.root, node, '--print', script)).toBe('8.20.0\n');
  });

  it('runs the runtime helper', async () => {
    expect(await succeed(oldest.root, node, '--test', '--test-reporter=tap', 'runtime.check.mjs')).toContain(
      '# pass 1',
    );
  });

  it('by pnpm, oxlint extends its preset', async () => {
    const preset = './node_modules/eslint-plugin-safe-doubles/dist/oxlint/recommended.json';
    withPnpm.write({ 'extending.json': { extends: [preset] } });
    expect(placesOf(await oxlint(withPnpm.root, ['--config=extending.json', 'test']))).toEqual(FINDINGS);
  });

  it('by npm, an oxlint.config.ts imports its preset', async () => {
    newest.write({
      'oxlint.config.ts': `import { recommended } from 'eslint-plugin-safe-doubles/oxlint';
        export default { extends: [recommended] };`,
    });
    expect(placesOf(await oxlint(newest.root, ['test'], newest.path('node_modules/node24/bin/node')))).toEqual(
      FINDINGS,
    );
  });
});

describe.concurrent('the package', () => {
  const tool = (name: string): string => path.join(REPOSITORY, 'node_modules/.bin', name);

  it.each([
    ['publint', ['run', '--strict']],
    ['attw', []],
  ])('satisfies %s', async (name, options) => {
    const { status, output } = await execute(newest.root, tool(name), ...options, delivered.tarball);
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
  it('with the README’s config, on Node 24, with --concurrency', async () => {
    expect(await lint(newest, ['--concurrency=2'], newest.path('node_modules/node24/bin/node'))).toEqual(FINDINGS);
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
    const student = fs.readFileSync(newest.path('src/student.ts'), 'utf8');
    const suppressions = '--suppressions-location=adopted.json';
    onTestFinished(() => newest.write({ 'src/library.ts': library, 'src/student.ts': student }));
    expect(await lint(newest, ['--suppress-all', suppressions, '--cache'])).toEqual([]);
    newest.write({
      'src/library.ts': library.replace('find(', 'search('),
      'src/student.ts': student.replace('find(', 'search('),
    });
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
