// Heap use in a long-lived process, as ratios within one run. Build first, then:
//   node tools/benchmark/editor-memory.mjs
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import process from 'node:process';
import { fileURLToPath } from 'node:url';
import { ESLint } from 'eslint';
import plugin from 'eslint-plugin-safe-doubles';
import { collectGarbage } from './garbage.mjs';

const RELINTS = 500;
const WARM_RELINTS = 50;
const PACKAGES = 50;
const WARM_PACKAGES = 10;
const MODULES_PER_PACKAGE = 40;

const service = (index, stamp = 0) => `
  ${index > 0 ? `import { Service${index - 1} } from './service${index - 1}.js';` : ''}
  export class Service${index} {
    readonly stamp = ${stamp};
    ${index > 0 ? `constructor(readonly inner: Service${index - 1}) {}` : ''}
    ${Array.from({ length: 30 }, (_, n) => `find${n}(id: string): { id: string } { return { id }; }`).join('\n')}
  }`;

// The mocked module is outside the tsconfig, so the parser's program lacks it and the plugin has to add it.
const test = (stamp) => `
  import { Service1 } from './service1.js';
  jest.mock('../extra/pool.js', () => ({ drain: jest.fn() }));
  new Service1({ gone${stamp}: jest.fn(), find0: jest.fn() } as any);`;

function writePackage(root, name) {
  const files = {
    'tsconfig.json': JSON.stringify({
      compilerOptions: { module: 'preserve', lib: ['es2022'], types: [] },
      include: ['src'],
    }),
    'extra/pool.ts': 'export function drain(): void {}',
    'src/a.test.ts': test(0),
  };
  for (let index = 0; index < MODULES_PER_PACKAGE; index += 1) files[`src/service${index}.ts`] = service(index);
  for (const [file, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name, file)), { recursive: true });
    fs.writeFileSync(path.join(root, name, file), text);
  }
  return path.join(root, name, 'src/a.test.ts');
}

async function lint(eslint, filePath, text) {
  const [{ messages }] = await eslint.lintText(text, { filePath });
  const rules = messages.map(({ ruleId }) => ruleId).join();
  if (rules !== 'safe-doubles/no-nonexistent-member')
    throw new Error(`Unexpected findings: ${JSON.stringify(messages)}`);
}

/** Runs `step` `total` times, and compares the heap at the end with the heap after `warm` of them. */
async function growth(warm, total, step) {
  const heap = () => (collectGarbage(), process.memoryUsage().heapUsed / 2 ** 20);
  let before = NaN;
  for (let count = 1; count <= total; count += 1) {
    await step(count);
    if (count === warm) before = heap();
  }
  const after = heap();
  return `${(after / before).toFixed(2)}x (${before.toFixed(0)} MB after ${warm}, ${after.toFixed(0)} MB after ${total})`;
}

function eslintIn(root, parserOptions) {
  const overrideConfig = [plugin.configs.correctness, { languageOptions: { parserOptions } }];
  return new ESLint({ cwd: root, overrideConfigFile: true, overrideConfig });
}

function relints(root, parserOptions) {
  const file = writePackage(root, 'app');
  const eslint = eslintIn(root, parserOptions);
  return growth(WARM_RELINTS, RELINTS, (count) => {
    if (count % 5 === 0) fs.writeFileSync(path.join(root, 'app/src/service0.ts'), service(0, count));
    if (count % 25 === 0) fs.writeFileSync(path.join(root, 'app/src/added.ts'), 'export {};');
    if (count % 25 === 12) fs.rmSync(path.join(root, 'app/src/added.ts'), { force: true });
    return lint(eslint, file, test(count));
  });
}

const SCENARIOS = {
  're-lints, own program': (root) => relints(root, {}),
  're-lints, project service': (root) =>
    relints(root, { projectService: true, tsconfigRootDir: root, disallowAutomaticSingleRunInference: true }),
  'workspace packages': (root) => {
    const eslint = eslintIn(root, {});
    return growth(WARM_PACKAGES, PACKAGES, (count) => lint(eslint, writePackage(root, `package${count}`), test(0)));
  },
};

const [chosen] = process.argv.slice(2);
if (chosen) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'editor-memory-')));
  try {
    process.stdout.write(`${chosen}: ${await SCENARIOS[chosen](root)}\n`);
  } finally {
    fs.rmSync(root, { recursive: true, force: true });
  }
} else {
  // A process each, so that one scenario's caches do not pad another's baseline.
  for (const name of Object.keys(SCENARIOS)) {
    execFileSync(process.execPath, ['--expose-gc', fileURLToPath(import.meta.url), name], { stdio: 'inherit' });
  }
}
