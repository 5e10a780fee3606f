import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { PluginLinter } from '../checkout/plugin-linter.mjs';
import { configOf, loadPlugin, PLUGIN_OPTION, withoutDesignAdvice } from '../checkout/presets.mjs';
import { temporaryFolder } from '../checkout/scratch-copy.mjs';
import { endedByTheMend } from './compare.mjs';
import { oldTestsOf } from './old-tests.mjs';
import { writeTree } from './scratch-tree.mjs';

export const PRESETS = ['recommended', 'strict'];

export const REPLAY_OPTIONS = {
  plugin: PLUGIN_OPTION,
  keep: { help: 'a folder to keep the scratch trees in, with the old tests; for one run at a time' },
  whole: { help: "keep each commit's other tests and its whole program, which is slow", default: false },
};

export const describeFinding = ({ file, line, rule, message }) => `${file}:${line} ${rule}: ${message}`;

function restore(tree, texts, version) {
  for (const { file, [version]: text } of texts) {
    if (text === undefined) continue;
    fs.mkdirSync(path.dirname(path.join(tree, file)), { recursive: true });
    fs.writeFileSync(path.join(tree, file), text);
  }
}

/** Puts old tests beside new production code, and lints them. One process serves all, so packages are parsed once. */
export class Replayer {
  constructor({ plugin: build, keep, whole }) {
    const plugin = loadPlugin(build);
    this.configs = PRESETS.map((preset) => [preset, withoutDesignAdvice(configOf(plugin, preset))]);
    if (keep) fs.mkdirSync(keep, { recursive: true });
    this.trees = keep ? fs.realpathSync(keep) : temporaryFolder();
    this.isKept = Boolean(keep);
    this.whole = whole;
  }

  /** The record is written last, so a tree that has one is complete. */
  #prepare(checkout, commit, files) {
    const recipe = JSON.stringify([checkout.folder, files, this.whole]);
    const tree = path.join(this.trees, `${commit}-${createHash('sha256').update(recipe).digest('hex').slice(0, 6)}`);
    const record = path.join(tree, '.replay');
    if (!fs.existsSync(record)) {
      const oldTests = oldTestsOf(checkout, commit, files);
      writeTree(checkout, commit, oldTests.linted, tree, this.whole);
      fs.writeFileSync(record, JSON.stringify(oldTests));
    }
    return { tree, ...JSON.parse(fs.readFileSync(record, 'utf8')) };
  }

  async #lint(folder, fileNames) {
    const outcome = { findings: [], troubles: [] };
    for (const [preset, config] of this.configs) {
      const { findings, crashes, setupReports, unparsed } = await new PluginLinter(folder, config).lint(fileNames);
      outcome.troubles.push(...crashes, ...setupReports, ...unparsed);
      for (const { file, line, rule, message } of findings) {
        const code = fs.readFileSync(path.join(folder, file), 'utf8').split('\n')[line - 1]?.trim();
        outcome.findings.push({ preset, file, line, rule, message, code });
      }
    }
    return outcome;
  }

  /** For each of the files, the findings that it has before the commit's mend and not after it. */
  async replay(checkout, commit, files) {
    const { tree, linted, lintedFor, texts } = this.#prepare(checkout, commit, files);
    const below = path.relative(checkout.top, checkout.folder);
    const folder = path.join(tree, below);
    const lint = (names) =>
      this.#lint(
        folder,
        names.map((name) => path.join(tree, name)),
      );
    const nameOf = (finding) => path.join(below, finding.file);

    restore(tree, texts, 'old');
    const old = await lint(linted);
    // The plugin's program follows the disk, and a file with no finding has none to lose.
    restore(tree, texts, 'mended');
    const mended = await lint([...new Set(old.findings.map(nameOf))]);
    if (this.isKept) restore(tree, texts, 'old');
    else fs.rmSync(tree, { recursive: true });

    const troubles = [...old.troubles, ...mended.troubles];
    for (const trouble of new Set(troubles.map(({ file, message }) => `${commit} ${file}: ${message}`))) {
      console.error(trouble);
      process.exitCode = 1;
    }
    const ended = endedByTheMend(old.findings, mended.findings);
    const endedIn = (file) => ended.filter((finding) => lintedFor[file].includes(nameOf(finding)));
    return { folder, ended: new Map(files.map((file) => [file, endedIn(file)])) };
  }
}
