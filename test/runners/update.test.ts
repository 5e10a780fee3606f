import fs from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { resultsOf } from './run-scenarios';
import { forRunner, runnableProject, RUNNERS } from './runnable-project';
import { OWN_WORDS, SCENARIOS } from './update-scenarios';

const isTestCode = (name: string) => /test|__mocks__/.test(name);

describe.for(RUNNERS)('update, with the tests run on %s', (runner) => {
  const scenarios = SCENARIOS.map((each, index) => ({ ...each, index })).filter(({ only = runner }) => only === runner);
  const filesOf = ({ files, index }: (typeof scenarios)[number], side: '$1' | '$2') => {
    const pick = (text: string) => text.replace(/«([^¦]*)¦([^»]*)»/g, side);
    return Object.entries(files)
      .filter(([name]) => pick(name))
      .map(([name, text]) => [
        `s${index}/${pick(name)}`,
        forRunner(runner, pick(text)).replace(OWN_WORDS, `$&${index}`),
      ]);
  };
  const all = (side: '$1' | '$2') => scenarios.flatMap((each) => filesOf(each, side));
  const project = runnableProject(runner);
  const runs: Awaited<ReturnType<typeof resultsOf>>[] = [];
  let output: Awaited<ReturnType<typeof project.run>>;

  beforeAll(async () => {
    project.write(Object.fromEntries(all('$1')));
    project.commit();
    for (const [name] of all('$1')) if (!isTestCode(name)) fs.rmSync(project.path(name));
    project.write(Object.fromEntries(all('$2').filter(([name]) => !isTestCode(name))));
    runs.push(await resultsOf(runner, project));
    output = await project.run(['update']);
    runs.push(await resultsOf(runner, project));
  });
  afterAll(() => project.remove());

  it.for(scenarios)('$name', (scenario) => {
    const { index, outcomes, left } = scenario;
    expect(output.stderr).toBe('');
    for (const [name, text] of filesOf(scenario, '$2')) expect(fs.readFileSync(project.path(name), 'utf8')).toBe(text);

    const results = runs.map((run) => run.find(({ name }) => name === project.path(`s${index}/a.test.ts`)));
    const verbs = results.map((each) => (each?.status === 'passed' ? 'passes' : 'fails'));
    expect(verbs.join(', '), results[1]?.message).toBe(outcomes);

    const listed = output.stdout.split('\n').filter((line) => line.startsWith(`  s${index}/`));
    expect(listed.join('\n').replace(/(?<=[a-z])\d+`/g, '`')).toMatch(left ?? /^$/);
  });

  it('changes nothing the second time', async () => {
    project.git('add', '--all');
    expect((await project.run(['update'])).stdout).toContain('Updated no files');
    expect(project.git('diff')).toBe('');
  });
});
