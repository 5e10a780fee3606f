import { expect, it } from 'vitest';
import { typedFileOf } from '../../src/program/typed-file';
import { ScratchProject, SMALL } from './scratch-project';

it.for([true, false])('keeps many programs only for a host that mixes projects (%s)', (interleaves) => {
  const folders = [...'abcdef'];
  const text = 'export {};';
  const project = new ScratchProject({});
  for (const each of folders) {
    project.write({ [`${each}/tsconfig.json`]: { compilerOptions: SMALL }, [`${each}/a.test.ts`]: text });
  }
  const programOf = (folder: string) => {
    const fileName = project.path(`${folder}/a.test.ts`);
    return typedFileOf({ fileName, text, cwd: project.root, parserProgram: undefined, aliases: {}, interleaves })
      .program;
  };
  const [first] = folders.map(programOf);
  expect(programOf('a') === first).toBe(interleaves);
});
