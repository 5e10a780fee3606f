// Starts the checkout's own Vitest. Without `files` it lists the test files; with them it records those.
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { createVitest } from 'vitest/node';

const { config, files, workers, original, out } = JSON.parse(fs.readFileSync(process.argv[2], 'utf8'));

const isConcurrent = (task) => task !== undefined && (task.concurrent === true || isConcurrent(task.suite));

function onTestModuleEnd(testModule) {
  const { moduleId: file, task } = testModule;
  const { made = [], tests: recorded = {} } = task.meta.recorded ?? {};
  const tests = [...testModule.children.allTests()].map(({ id, fullName, location, task: test }) => ({
    name: fullName,
    at: location && `${file}:${location.line}:${location.column}`,
    passed: id in recorded && test.result?.state === 'pass' && !test.fails && !test.result.retryCount,
    concurrent: isConcurrent(test) || recorded[id]?.overlaps,
    calls: recorded[id]?.calls ?? [],
  }));
  fs.appendFileSync(out, `${JSON.stringify({ file, made, tests })}\n`);
}

Object.assign(process.env, { TEST: 'true', VITEST: 'true', NODE_ENV: process.env.NODE_ENV ?? 'test' });
const vitest = await createVitest('test', {
  config,
  watch: false,
  cache: false,
  silent: true,
  coverage: { enabled: false },
  // Only Vitest 3 has this option, whose default may exceed `maxWorkers`.
  ...{ minWorkers: 1 },
  maxWorkers: workers,
  reporters: ['default', { onTestModuleEnd }],
});
if (files) {
  for (const project of vitest.projects) {
    project.config.setupFiles = [
      fileURLToPath(new URL('vitest-setup.mjs', import.meta.url)),
      ...project.config.setupFiles,
    ];
    project.config.includeTaskLocation = true;
    // The copy's packages are links into the checkout, from where Vite would serve nothing to a DOM environment.
    project.vite.config.server.fs.allow.push(original);
  }
  await vitest.start(files);
} else {
  const specifications = await vitest.globTestSpecifications();
  fs.writeFileSync(out, JSON.stringify(specifications.map(({ moduleId }) => moduleId)));
}
await vitest.close();
process.exit();
