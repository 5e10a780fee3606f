import * as vitest from 'vitest';
import { hostAroundHooks } from './vitest-around-hooks.js';
import type { VitestApi } from './vitest-api.js';
import { hostRunnerHooks } from './vitest-runner-hooks.js';

// Later releases lack these modules, so Vite must not look for them ahead of time.
const load = (name: string): Promise<VitestApi['tasks'] & { VitestTestRunner: VitestApi['Runner'] }> =>
  import(/* @vite-ignore */ `vitest/${name}`);

const { TestRunner, describe, expect, inject, test, vi } = vitest;
const shared = { describe, expect, inject, test, vi } as unknown as Omit<VitestApi, 'Runner' | 'tasks'>;

if ('aroundEach' in vitest) hostAroundHooks({ ...shared, Runner: TestRunner, tasks: TestRunner } as never);
else hostRunnerHooks({ ...shared, Runner: (await load('runners')).VitestTestRunner, tasks: await load('suite') });
