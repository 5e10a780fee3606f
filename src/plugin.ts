import type { ESLint, Linter, Rule } from 'eslint';
import { CACHE_KEY_PLUGINS, CACHE_KEY_SETTINGS } from './hosts/cache-key';
import { presetParser, ruleGroups } from './hosts/compiler-users';
import { TEST_GLOBS } from './program/test-paths';
import { manifest } from './report/docs-url';
import { PLUGIN_NAME } from './report/settings';

const { correctnessRules, designRules, recommendedOptions, strictOptions, strictRules } = ruleGroups;
const parser = presetParser();

type RuleName = keyof typeof correctnessRules | keyof typeof designRules | keyof typeof strictRules;
type PresetName = 'correctness' | 'recommended' | 'strict';

export interface Plugin extends ESLint.Plugin {
  meta: { name: string; version: string; namespace: string };
  rules: Record<RuleName, Rule.RuleModule>;
  configs: Record<PresetName, Linter.Config>;
}

export const plugin: Plugin = {
  meta: { name: manifest.name, version: manifest.version, namespace: PLUGIN_NAME },
  rules: { ...correctnessRules, ...designRules, ...strictRules },
  configs: {} as Plugin['configs'],
};

function entries(rules: object, level: 'error' | 'warn', options: Record<string, object> = {}): Linter.RulesRecord {
  const entry = (name: string): Linter.RuleEntry => (options[name] ? [level, options[name]] : level);
  return Object.fromEntries(Object.keys(rules).map((name) => [`${PLUGIN_NAME}/${name}`, entry(name)]));
}

/** A preset never sets `project` or `projectService`, which would clash with the user's own. */
function preset(name: PresetName, rules: Linter.RulesRecord): Linter.Config {
  return {
    name: `${PLUGIN_NAME}/${name}`,
    files: [...TEST_GLOBS],
    plugins: { [PLUGIN_NAME]: plugin, ...CACHE_KEY_PLUGINS },
    settings: { ...CACHE_KEY_SETTINGS },
    languageOptions: { parser },
    rules,
  };
}

const correctness = entries(correctnessRules, 'error');

Object.assign(plugin.configs, {
  correctness: preset('correctness', correctness),
  recommended: preset('recommended', { ...correctness, ...entries(designRules, 'warn', recommendedOptions) }),
  strict: preset('strict', entries(plugin.rules, 'error', strictOptions)),
});
