import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { refuse } from '../command-line.mjs';

const THIS_BUILD = fileURLToPath(new URL('../..', import.meta.url));

export const PRESET_OPTION = {
  help: 'the preset; unread is correctness with that option on',
  choices: ['correctness', 'recommended', 'strict', 'unread'],
};

export const PLUGIN_OPTION = { help: 'the folder of another built copy of the plugin' };

/** Rules that speak of a test's design, which is no sign that a double has drifted. */
const DESIGN_ADVICE = ['no-private-access', 'no-stubbed-subject', 'require-interface-test', 'no-unverified-double'];

const ruleNameOf = (id) => id.slice(id.indexOf('/') + 1);

/** The main file of the build in a package's folder, or in its `dist`. */
export function entryOf(build = THIS_BUILD) {
  const entry = ['dist/src/index.js', 'src/index.js'].map((name) => path.resolve(build, name)).find(fs.existsSync);
  return entry ?? refuse(`${build} holds no built plugin. Run npm run build there.`);
}

/**
 * The commands, and the parts that the package does not export.
 * @returns {typeof import('../../dist/src/bundle.js')}
 */
export const loadBundle = (build) => createRequire(entryOf(build))('./bundle.js');

/** @returns {typeof import('../../dist/src/index.js')} */
export const loadPlugin = (build) => createRequire(import.meta.url)(entryOf(build));

export function configOf(plugin, preset) {
  if (preset !== 'unread') return plugin.configs[preset];
  const { correctness } = plugin.configs;
  const rules = Object.entries(correctness.rules).map(([id, entry]) => {
    const [severity, options] = [entry].flat();
    const hasOption = plugin.rules[ruleNameOf(id)].meta.schema?.[0]?.properties?.unread;
    return [id, hasOption ? [severity, { ...options, unread: true }] : entry];
  });
  return { ...correctness, rules: Object.fromEntries(rules) };
}

export function withoutDesignAdvice(config) {
  const rules = Object.entries(config.rules).filter(([id]) => !DESIGN_ADVICE.includes(ruleNameOf(id)));
  return { ...config, rules: Object.fromEntries(rules) };
}
