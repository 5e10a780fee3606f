import { expect, it } from 'vitest';
import { createProject, readFixture, typeCheck } from './project.js';

it.concurrent.for(['typescript', 'typescript56'])(
  'needs no cast and refuses wrong uses, under %s',
  async (compiler, context) => {
    const project = createProject(context, { 'types.mts': readFixture('types.ts') });
    expect(await typeCheck(project, compiler)).toEqual({ code: 0, output: '' });
  },
);
