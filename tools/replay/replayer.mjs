import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { PLUGIN_OPTION } from '../checkout/presets.mjs';
import { temporaryFolder } from '../checkout/scratch-copy.mjs';
import { notAmong } from './compare.mjs';
import { commitAll } from './history.mjs';
import { modesNamed, MODES_OPTION } from './modes.mjs';
import { oldTestsOf } from './old-tests.mjs';
import { productionIn, shrinkTree, writeTree } from './scratch-tree.mjs';

export const REPLAY_OPTIONS = {
  modes: MODES_OPTION,
  plugin: PLUGIN_OPTION,
  keep: { help: 'a folder to keep the scratch trees in, with the old tests; for one run at a time' },
  whole: { help: "keep each commit's other tests and its whole program, which is slow", default: false },
};

export const describeFinding = ({ file, line, rule, message }) => `${file}:${line} ${rule}: ${message}`;

/** A file that is as it should be is not touched, so the plugin has less to look at again. */
function restore(tree, texts, version) {
  for (const { file, [version]: text } of texts) {
    const fileName = path.join(tree, file);
    if (text === undefined) fs.rmSync(fileName, { force: true });
    else if (!fs.existsSync(fileName) || fs.readFileSync(fileName, 'utf8') !== text) {
      fs.mkdirSync(path.dirname(fileName), { recursive: true });
      fs.writeFileSync(fileName, text);
    }
  }
}

/** Puts old tests beside new production code, and lints them. One process serves all, so packages are parsed once. */
export class Replayer {
  constructor({ modes, plugin, keep, whole }) {
    this.modes = modesNamed(modes, plugin);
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
      const written = writeTree(checkout, commit, tree);
      const production = productionIn(tree, path.relative(checkout.top, checkout.folder), written);
      const oldTests = oldTestsOf(checkout, commit, files, production);
      if (!this.whole) shrinkTree(tree, written, production, oldTests);
      fs.writeFileSync(record, JSON.stringify(oldTests));
    }
    return { tree, ...JSON.parse(fs.readFileSync(record, 'utf8')) };
  }

  async #lint(folder, fileNamesFor, isAfter) {
    /** @type {{ findings: object[], troubles: import('../checkout/plugin-linter.mjs').Trouble[] }} */
    const outcome = { findings: [], troubles: [] };
    for (const mode of this.modes) {
      const { findings, crashes, setupReports, unparsed } = await mode.lint(folder, fileNamesFor(mode), isAfter);
      outcome.troubles.push(...crashes, ...setupReports, ...unparsed);
      for (const { file, line, rule, severity, message } of findings) {
        const code = fs.readFileSync(path.join(folder, file), 'utf8').split('\n')[line - 1]?.trim();
        outcome.findings.push({ mode: mode.name, file, line, rule, severity, message, code });
      }
    }
    return outcome;
  }

  /**
   * For each of the files, the findings that the commit caused and that its mend ends. The plugin's program follows the
   * disk, so a further lint parses only what changed, and none is made unless `isWanted` leaves it a finding to rule out.
   */
  async replay(checkout, commit, files, isWanted = () => true) {
    const { tree, linted, lintedFor, texts, productionTexts } = this.#prepare(checkout, commit, files);
    const below = path.relative(checkout.top, checkout.folder);
    const folder = path.join(tree, below);
    const nameOf = (finding) => path.join(below, finding.file);
    const inTree = (name) => path.join(tree, name);
    const troubles = new Set();
    const lint = async (fileNamesFor, tests, production) => {
      restore(tree, texts, tests);
      restore(tree, productionTexts, production);
      const outcome = await this.#lint(folder, fileNamesFor, production === 'mended');
      for (const { file, message } of outcome.troubles) troubles.add(`${commit} ${file}: ${message}`);
      return outcome.findings;
    };
    async function ruleOut(findings, tests, production) {
      const names = new Set(findings.filter(isWanted).map(nameOf));
      const inQuestion = findings.filter((finding) => names.has(nameOf(finding)));
      const filesFor = ({ name }) =>
        [...new Set(inQuestion.filter(({ mode }) => mode === name).map(nameOf))].map(inTree).filter(fs.existsSync);
      return notAmong(inQuestion, await lint(filesFor, tests, production));
    }

    if (this.modes.some(({ needsRepository }) => needsRepository)) {
      restore(tree, [...texts, ...productionTexts], 'old');
      commitAll(tree);
    }
    const stale = await lint(() => linted.map(inTree), 'old', 'mended');
    const caused = await ruleOut(await ruleOut(stale, 'mended', 'mended'), 'old', 'old');
    // What is kept is the stale state, to study a miss in.
    if (this.isKept) await lint(() => [], 'old', 'mended');
    else fs.rmSync(tree, { recursive: true });

    for (const trouble of troubles) console.error(trouble);
    if (troubles.size > 0) process.exitCode = 1;
    const causedIn = (file) => caused.filter((finding) => lintedFor[file].includes(nameOf(finding)));
    return { folder, findings: new Map(files.map((file) => [file, causedIn(file)])) };
  }
}
