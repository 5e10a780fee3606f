import path from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { isTestPath } from '../../src/program/test-paths';
import { REPOSITORY, ScratchProject } from '../program/scratch-project';
import { recordedCases, type CaseRecord } from '../support/case-records';
import { BAKERY } from '../support/command-project';
import { createProject } from '../support/project';
import { execute } from './commands';
import { oxlint, SYNTAX_ERROR, type Diagnostic } from './oxlint';

if (recordedCases().length === 0) await execute(REPOSITORY, 'npx', 'vitest', 'run', 'test/rules');

describe('under oxlint, the cases of', () => {
  const scratch = path.join(REPOSITORY, '.tmp');
  const records = recordedCases();
  // Cases that need the same project share it, and with it the cost of a program.
  const projects = new Map<string, { project: ReturnType<typeof createProject>; overrides: object[] }>();
  const layOut = ({ rule, options, files, compilerOptions, cases }: CaseRecord, index: number) => {
    const key = JSON.stringify([files, compilerOptions]);
    if (!projects.has(key)) projects.set(key, { project: createProject(files, compilerOptions), overrides: [] });
    const { project, overrides } = projects.get(key)!;
    // A project's first set keeps its names, by which its other files may import it.
    const prefix = overrides.length === 0 ? 'case-' : `set-${index}-case-`;
    overrides.push({
      files: [`**/${prefix}*`],
      rules: { [`safe-doubles/${rule}`]: options ? ['error', options] : 'error' },
    });
    const config = { jsPlugins: ['../../dist/src/index.js'], categories: { correctness: 'off' }, overrides };
    project.write({ '.oxlintrc.json': JSON.stringify(config) });
    const folder = `${path.basename(project.root)}/`;
    return cases.map(({ name, file, text, messages }) => {
      project.write({ [file.replace('case-', prefix)]: text });
      const asRecorded = (message: string) => message.replaceAll(folder, '').replaceAll(prefix, 'case-');
      return { name, messages, asRecorded, file: folder + file.replace('case-', prefix) };
    });
  };
  const sets = records.map((record, index) => ({
    name: `${record.rule}: ${record.title}`,
    cases: layOut(record, index),
  }));

  let diagnostics: Diagnostic[];
  beforeAll(async () => {
    const files = sets.flatMap(({ cases }) => cases.map(({ file }) => file));
    diagnostics = await oxlint(scratch, ['--no-ignore', ...files]);
  }, 900_000);

  // oxlint's parser is stricter: it refuses a type import in a JavaScript file, or a name that is declared twice.
  const isParsed = ({ file }) => !diagnostics.some((each) => each.file === file && each.rule === SYNTAX_ERROR);

  it('nearly all parse', () => {
    const all = sets.flatMap(({ cases }) => cases);
    expect(all.filter(isParsed).length / all.length).toBeGreaterThan(0.95);
  });

  it.for(sets)('$name get ESLint’s findings', (set) => {
    const cases = set.cases.filter(isParsed);
    const found = cases.flatMap(({ name, file, asRecorded }) =>
      diagnostics
        .filter((each) => each.file === file)
        .map(({ line, column, message }) => `${name} ${line}:${column} ${asRecorded(message)}`),
    );
    const expected = cases.flatMap(({ name, messages }) =>
      messages.map(({ line, column, message }) => `${name} ${line}:${column} ${message}`),
    );
    expect(found.sort()).toEqual(expected.sort());
  });
});

it('applies an oxlint preset to the files that ESLint’s applies to', async () => {
  const names = [
    'a.test.ts',
    'b/c.e2e-spec.js',
    'b/d_test.mts',
    'b/__mocks__/e/f.tsx',
    'b/test-utils.ts',
    'b/g.ts',
    'latest.ts',
  ];
  const project = new ScratchProject({
    ...BAKERY,
    ...Object.fromEntries(names.map((name) => [name, `jest.mock('./gone');`])),
    '.oxlintrc.json': { extends: [path.join(REPOSITORY, 'dist/oxlint/correctness.json')] },
  });
  const reported = (await oxlint(project.root, [])).map(({ file }) => file);
  expect(reported.sort()).toEqual(names.filter((name) => isTestPath(name, project.root)).sort());
  expect(reported).toHaveLength(5);
});
