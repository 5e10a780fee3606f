// One measured run under each host. A file that was not really linted would flatter it, and so throws.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { entryOf, loadPlugin } from '../../checkout/presets.mjs';
import { beside, runNode, scratchFile } from './processes.mjs';

const inPackage = (name, file) => path.join(createRequire(import.meta.url).resolve(`${name}/package.json`), '..', file);

export const commandOf = (build) => path.join(entryOf(build), '../cli/safe-doubles.js');

function figuresOfResults(configuration, { usage, printed }) {
  const messages = printed.flatMap(({ filePath, messages }) => messages.map((each) => ({ filePath, ...each })));
  const isIgnored = ({ ruleId, message }) => !ruleId && message.startsWith('File ignored');
  const failure = messages.find((each) => each.fatal || each.messageId === 'setup' || isIgnored(each));
  if (failure) throw new Error(`${configuration} cannot lint ${failure.filePath}: ${failure.message}`);
  return { ...usage, files: printed.length, findings: messages.filter(({ ruleId }) => ruleId).length };
}

/** ESLint's command line. */
export function measureLint(configuration, cwd, files, build, flags = []) {
  const options = ['--config', beside('chosen.config.mjs'), '--no-inline-config', '--format', 'json', ...flags];
  const args = [inPackage('eslint', 'bin/eslint.js'), ...options, ...files];
  return figuresOfResults(configuration, runNode(configuration, build, cwd, args));
}

/** Fills a cache, and gives a function that measures a run which must find every file in it. */
export function withFilledCache(cwd, files, build) {
  const cache = scratchFile('cache');
  const measure = () => measureLint('own-program', cwd, files, build, ['--cache', '--cache-location', cache]);
  measure();
  const filled = fs.readFileSync(cache);
  return () => {
    const figures = measure();
    if (!filled.equals(fs.readFileSync(cache))) throw new Error('eslint --cache linted files again.');
    return figures;
  };
}

export function measureRelint(configuration, cwd, file, build) {
  const { usage, printed } = runNode(configuration, build, cwd, [beside('relint.mjs'), file], {
    TSESTREE_SINGLE_RUN: 'false',
  });
  return { ...usage, ...printed };
}

export function measureCheck(cwd, files, build) {
  const list = scratchFile('files.json');
  fs.writeFileSync(list, JSON.stringify(files));
  const args = [commandOf(build), 'check', '--config', beside('check.config.mjs'), '--format', 'json'];
  const figures = figuresOfResults('check', runNode('check', build, cwd, args, { BENCHMARK_FILES: list }));
  if (figures.files === 0) throw new Error('check selected no test.');
  return figures;
}

/** `check --new` on the commit that is checked out, with `recommended`. */
export function measureNew(cwd, build) {
  const args = [
    commandOf(build),
    'check',
    '--config',
    beside('chosen.config.mjs'),
    '--format',
    'json',
    '--new',
    'HEAD^',
  ];
  return figuresOfResults('new', runNode('own-program', build, cwd, args));
}

/** oxlint with the rules of `recommended`, and none of its own. */
export function measureOxlint(cwd, files, build) {
  const config = scratchFile('oxlintrc.json');
  const jsPlugins = [{ name: 'safe-doubles', specifier: entryOf(build) }];
  const { rules } = loadPlugin(build).configs.recommended;
  fs.writeFileSync(config, JSON.stringify({ plugins: [], categories: { correctness: 'off' }, jsPlugins, rules }));
  const options = ['--config', config, '--disable-nested-config', '--no-ignore', '--format', 'json'];
  const { usage, printed } = runNode('oxlint', build, cwd, [inPackage('oxlint', 'bin/oxlint'), ...options, ...files]);
  // oxlint drops message ids. Only a fault in the set-up is reported on no text.
  const isFinding = ({ code, labels }) => code?.startsWith('safe-doubles(') && labels[0]?.span.length > 0;
  const failure = printed.diagnostics.find((each) => !isFinding(each));
  if (failure) throw new Error(`oxlint cannot lint ${failure.filename}: ${failure.message}`);
  return { ...usage, files: printed.number_of_files, findings: printed.diagnostics.length };
}
