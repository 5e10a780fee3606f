import fs from 'node:fs';
import path from 'node:path';
import { ESLint } from 'eslint';
import { refuse } from '../command-line.mjs';
import { codeFilesIn } from './checkout.mjs';

/** @typedef {{ file: string, message: string }} Trouble */

export function findingOf(file, report) {
  const { ruleId, severity, messageId, message, line, column, endLine, endColumn, suggestions = [] } = report;
  const rule = ruleId.slice(ruleId.indexOf('/') + 1);
  const level = severity === 2 ? 'error' : 'warning';
  const edits = suggestions.map(({ desc, fix }) => ({ description: desc, ...fix }));
  return { file, line, column, endLine, endColumn, rule, severity: level, messageId, message, suggestions: edits };
}

/** Lints as the one-line config does, without the checkout's own config and ESLint comments. */
export class PluginLinter {
  constructor(folder, config) {
    this.folder = folder;
    this.eslint = new ESLint({
      cwd: folder,
      overrideConfigFile: true,
      overrideConfig: [config],
      allowInlineConfig: false,
    });
  }

  /** Those of the matching files that the preset applies to. */
  async coveredFiles(globs) {
    const covered = [];
    for (const fileName of codeFilesIn(this.folder, globs)) {
      const config = await this.eslint.calculateConfigForFile(fileName);
      if (config?.plugins['safe-doubles']) covered.push(fileName);
    }
    if (covered.length === 0) refuse(`No test file matches in ${this.folder}.`);
    return covered;
  }

  /** File by file, so that a crash costs one file's findings and not the run. */
  async lint(fileNames) {
    /** @type {{ findings: ReturnType<typeof findingOf>[] } & Record<'crashes' | 'setupReports' | 'unparsed', Trouble[]>} */
    const outcome = { findings: [], crashes: [], setupReports: [], unparsed: [] };
    for (const filePath of fileNames) {
      const file = path.relative(this.folder, filePath);
      try {
        const [result] = await this.eslint.lintText(fs.readFileSync(filePath, 'utf8'), {
          filePath,
          warnIgnored: false,
        });
        for (const each of result?.messages ?? []) {
          if (each.fatal) outcome.unparsed.push({ file, message: each.message });
          else if (each.messageId === 'setup') outcome.setupReports.push({ file, message: each.message });
          else if (each.ruleId) outcome.findings.push(findingOf(file, each));
        }
      } catch (error) {
        outcome.crashes.push({ file, message: error.stack });
      }
    }
    return outcome;
  }
}
