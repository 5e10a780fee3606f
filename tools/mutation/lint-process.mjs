import fs from 'node:fs';
import { PluginLinter } from '../checkout/plugin-linter.mjs';
import { configOf, loadPlugin, withoutDesignAdvice } from '../checkout/presets.mjs';

// Lints the same files with several presets, which share the plugin's program. The job comes on standard input.

const { build, folder, presets, fileNames } = JSON.parse(fs.readFileSync(0, 'utf8'));
const plugin = loadPlugin(build);
const outcomes = {};
for (const preset of presets)
  outcomes[preset] = await new PluginLinter(folder, withoutDesignAdvice(configOf(plugin, preset))).lint(fileNames);
console.log(JSON.stringify(outcomes));
