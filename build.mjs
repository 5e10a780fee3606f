// Makes `dist`: the types, one bundle of the plugin and the commands, the small entry points to it, and the runtime helper.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { buildSync } from 'esbuild';

const require = createRequire(import.meta.url);
process.chdir(import.meta.dirname);
fs.rmSync('dist', { recursive: true, force: true });

for (const project of ['tsconfig.json', 'tsconfig.runtime.json']) {
  try {
    execFileSync(process.execPath, [require.resolve('typescript/lib/tsc.js'), '-p', project], { stdio: 'inherit' });
  } catch {
    // The compiler has printed its errors.
    process.exit(1);
  }
}

/** @type {import('esbuild').BuildOptions} */
const common = { platform: 'node', format: 'cjs', target: 'es2022', outbase: '.', outdir: 'dist', logLevel: 'warning' };
const external = ['eslint-plugin-safe-doubles/package.json'];
buildSync({
  ...common,
  entryPoints: ['src/bundle.ts', 'src/runtime/index.ts'],
  bundle: true,
  packages: 'external',
  external,
});
buildSync({
  ...common,
  entryPoints: ['src/index.ts', 'src/hosts/oxlint-presets.ts', 'src/cli/safe-doubles*.ts'],
  bundle: true,
  external: ['./bundle', '../bundle', '../index'],
});

// An `.oxlintrc.json` can extend only JSON files.
const { name } = require('./package.json');
fs.mkdirSync('dist/oxlint');
for (const [preset, config] of Object.entries(require('./dist/src/hosts/oxlint-presets.js')))
  fs.writeFileSync(`dist/oxlint/${preset}.json`, `${JSON.stringify({ ...config, jsPlugins: [name] }, undefined, 2)}\n`);
