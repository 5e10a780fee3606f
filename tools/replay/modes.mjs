import fs from 'node:fs';
import path from 'node:path';
import { configOf, entryOf, loadPlugin, withoutDesignAdvice } from '../checkout/presets.mjs';
import { findingOf, PluginLinter } from '../checkout/plugin-linter.mjs';
import { temporaryFolder } from '../checkout/scratch-copy.mjs';
import { refuse } from '../command-line.mjs';
import { runCheck } from './check-command.mjs';

const PRESETS = ['recommended', 'strict'];
const COMMANDS = ['new', 'changed'];

export const MODES_OPTION = {
  help: 'what to run, separated by commas; new and changed are check with that flag',
  default: 'recommended,new,strict',
};

class Preset {
  needsRepository = false;

  constructor(name, config) {
    this.name = name;
    this.config = withoutDesignAdvice(config);
  }

  lint(folder, fileNames) {
    return new PluginLinter(folder, this.config).lint(fileNames);
  }
}

/** `check --new` or `check --changed`, as the build's own command, in a tree whose last commit is the state before. */
class Check extends Preset {
  /** @override */
  needsRepository = true;

  constructor(name, config, build) {
    super(name, config);
    this.build = build;
    this.configFile = path.join(temporaryFolder(), 'replay.config.cjs');
    const preset = `require(${JSON.stringify(entryOf(build))}).configs.recommended`;
    fs.writeFileSync(
      this.configFile,
      `module.exports = [{ ...${preset}, rules: ${JSON.stringify(this.config.rules)} }];`,
    );
  }

  /**
   * Before the commit nothing is new, and all that --changed could add is what `recommended` finds.
   * @override
   */
  async lint(folder, fileNames, isAfter) {
    if (!isAfter || fileNames.length === 0) return super.lint(folder, this.name === 'new' ? [] : fileNames);
    const args = [`--${this.name}=HEAD`, '--config', this.configFile, ...fileNames];
    const { status, results, notes } = await runCheck(this.build, folder, args);
    const findings = results
      .filter(({ filePath }) => fileNames.includes(filePath))
      .flatMap(({ filePath, messages }) =>
        messages.filter(({ ruleId }) => ruleId).map((each) => findingOf(path.relative(folder, filePath), each)),
      );
    return { findings, crashes: status === 2 ? [{ file: '', message: notes }] : [], setupReports: [], unparsed: [] };
  }
}

/** The ways to look for a stale double that a user has listed. */
export function modesNamed(list, build) {
  const plugin = loadPlugin(build);
  return [...new Set(list.split(','))].map((name) => {
    if (![...COMMANDS, ...PRESETS].includes(name)) refuse(`--modes takes ${[...COMMANDS, ...PRESETS]}, not ${name}.`);
    return COMMANDS.includes(name)
      ? new Check(name, configOf(plugin, 'recommended'), build)
      : new Preset(name, configOf(plugin, name));
  });
}
