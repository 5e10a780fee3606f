import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { configOf, entryOf, loadPlugin, withoutDesignAdvice } from '../checkout/presets.mjs';
import { findingOf, PluginLinter } from '../checkout/plugin-linter.mjs';
import { temporaryFolder } from '../checkout/scratch-copy.mjs';
import { refuse } from '../command-line.mjs';

const PRESETS = ['recommended', 'strict'];
const COMMANDS = ['new', 'changed'];

export const MODES_OPTION = {
  help: 'what to run, separated by commas; new and changed are check with that flag',
  default: 'recommended,new,strict',
};

class Preset {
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
  needsRepository = true;

  constructor(name, config, build) {
    super(name, config);
    if (!fs.existsSync(path.join(entryOf(build), '../cli/check')))
      refuse(`${build} has no check command. Leave ${name} out of --modes.`);
    this.require = createRequire(entryOf(build));
    this.configFile = path.join(temporaryFolder(), 'replay.config.cjs');
    const preset = `require(${JSON.stringify(entryOf(build))}).configs.recommended`;
    fs.writeFileSync(
      this.configFile,
      `module.exports = [{ ...${preset}, rules: ${JSON.stringify(this.config.rules)} }];`,
    );
  }

  /** In this process, so that packages are parsed once. */
  async #run(folder, args) {
    const [home, { log, error }] = [process.cwd(), console];
    const printed = { log: '', error: '' };
    for (const name of ['log', 'error']) console[name] = (text) => (printed[name] += `${text}\n`);
    process.chdir(folder);
    try {
      this.require('./program/tsconfig-index.js').refreshTsconfigIndex(true);
      return { status: await this.require('./cli/check/command.js').check(args), ...printed };
    } catch (thrown) {
      return { status: 2, log: '', error: thrown.stack };
    } finally {
      Object.assign(console, { log, error });
      process.chdir(home);
    }
  }

  /** Before the commit nothing is new, and all that --changed could add is what `recommended` finds. */
  async lint(folder, fileNames, isAfter) {
    if (!isAfter || fileNames.length === 0) return super.lint(folder, this.name === 'new' ? [] : fileNames);
    const args = [`--${this.name}=HEAD`, '--format=json', '--config', this.configFile, ...fileNames];
    const { status, log, error } = await this.#run(folder, args);
    const findings = JSON.parse(log || '[]')
      .filter(({ filePath }) => fileNames.includes(filePath))
      .flatMap(({ filePath, messages }) =>
        messages.filter(({ ruleId }) => ruleId).map((each) => findingOf(path.relative(folder, filePath), each)),
      );
    return { findings, crashes: status === 2 ? [{ file: '', message: error }] : [], setupReports: [], unparsed: [] };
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
