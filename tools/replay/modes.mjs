import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { configOf, entryOf, loadPlugin, withoutDesignAdvice } from '../checkout/presets.mjs';
import { PluginLinter } from '../checkout/plugin-linter.mjs';
import { refuse } from '../command-line.mjs';

export const MODES_OPTION = {
  help: 'what to run, separated by commas; changed is check --changed',
  default: 'recommended,changed,strict',
};

class Preset {
  constructor(name, config) {
    this.name = name;
    this.config = withoutDesignAdvice(config);
  }

  select(folder, fileNames) {
    return fileNames;
  }

  lint(folder, fileNames) {
    return new PluginLinter(folder, this.config).lint(fileNames);
  }
}

/** `check --changed`. The build's own modules say which tests a change affects, and what is new in it. */
class CheckChanged extends Preset {
  constructor(name, config, build) {
    super(name, config);
    const require = createRequire(entryOf(build));
    if (!fs.existsSync(path.join(entryOf(build), '../cli/check')))
      refuse(`${build} has no check command. Leave changed out of --modes.`);
    this.product = {
      ...require('./cli/check/dependents.js'),
      ...require('./cli/check/diff.js'),
      ...require('./cli/check/git.js'),
      ...require('./cli/check/new-uses.js'),
      ...require('./program/changed-code.js'),
    };
  }

  /** A scratch tree is no repository, so its earlier texts come from the checkout's. */
  #diffOf({ top, commit, tree, files }) {
    const repository = this.product.Repository.around(top);
    const ofTree = {
      commitOf: (ref) => repository.commitOf(ref),
      forkPoint: (base) => base,
      changedSince: () => files.map((file) => path.join(tree, file)),
      contentAt: (base, fileName) => repository.contentAt(base, path.join(top, path.relative(tree, fileName))),
    };
    return new this.product.Diff(ofTree, `${commit}^`);
  }

  select(folder, fileNames, change) {
    const tests = fileNames.map((fileName) => ({ fileName, settings: { cwd: folder, aliases: {} } }));
    return this.product.testsDependingOn([...this.#diffOf(change).files], tests).map(({ fileName }) => fileName);
  }

  /** With no change, as before the commit, this is `recommended`. */
  async lint(folder, fileNames, change) {
    const { newUseTest, setChangedCode } = this.product;
    setChangedCode(change && newUseTest(this.#diffOf(change)));
    try {
      return await super.lint(folder, fileNames);
    } finally {
      setChangedCode(undefined);
    }
  }
}

/** The ways to look for a stale double that a user has listed. */
export function modesNamed(list, build) {
  const plugin = loadPlugin(build);
  return [...new Set(list.split(','))].map((name) => {
    if (!MODES_OPTION.default.split(',').includes(name)) refuse(`--modes takes ${MODES_OPTION.default}, not ${name}.`);
    return name === 'changed'
      ? new CheckChanged(name, configOf(plugin, 'recommended'), build)
      : new Preset(name, configOf(plugin, name));
  });
}
