import path from 'node:path';
import { REPOSITORY, SMALL } from '../program/scratch-project';
import { CommandProject } from '../support/command-project';
import { CONFIGS } from './run-scenarios';

export const RUNNERS = ['vitest', 'jest'] as const;

/** Code written for Vitest, as the runner spells it. */
export const forRunner = (runner: string, code: string) =>
  runner === 'jest' ? code.replace(/\bvi\./g, 'jest.') : code;

/** An empty project whose tests the runner can really run. Its caller removes it. */
export function runnableProject(runner: (typeof RUNNERS)[number]): CommandProject {
  const types = ['node', runner === 'jest' ? 'jest' : 'vitest/globals'];
  const files = {
    ...CONFIGS[runner],
    '.gitignore': 'node_modules\n.cache\nreport.json\n',
    'package.json': {},
    'tsconfig.json': { compilerOptions: { ...SMALL, lib: ['es2022'], types } },
  };
  const project = new CommandProject(files, 'manual');
  project.link('node_modules', path.join(REPOSITORY, 'node_modules'));
  return project;
}
