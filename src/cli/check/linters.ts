import path from 'node:path';
import { ESLint, Linter, type Rule } from 'eslint';
import ts from '#typescript';
import { directoriesHolding } from '../../hosts/project-files';
import { plugin } from '../../plugin';
import { statOf } from '../../program/change-detection';
import { absolutePath } from '../../program/file-paths';
import { SetupError } from '../../program/setup-error';
import { PLUGIN_NAME, readSettings } from '../../report/settings';
import { append } from '../../syntax/file-index';
import { ESLINT_CONFIGS, OXLINT_CONFIGS } from './config-sources';
import type { Test } from './test-file';
import { lightParser } from './light-parser';
import { readOxlintSettings } from './oxlint-settings';
import { RULES_FOR_A_DIFF } from './widening';
import { isAtOrInside, projectAround, type Workspace } from './workspace';

/** Loading a config can patch this: eslint-plugin-only-warn would turn every error into a warning. */
const { verify } = Linter.prototype;

const PROBE = 'safe-doubles-command/probe';

/** A file that one of the plugin's rules applies to, and the ESLint that knows which. */
export interface ConfiguredTest extends Test {
  readonly eslint: ESLint;
  /** The rules that a diff turns on for it. */
  readonly rulesForDiff: readonly string[];
  eslintWith(variant: Variant): ESLint;
}

interface Variant {
  /** To turn on beside the config's. */
  readonly rules?: readonly string[];
  readonly fix?: (message: Linter.LintMessage) => boolean;
}

export interface LinterOptions {
  readonly config?: string;
  readonly fix: boolean;
  /** A rule to run beside the plugin's, which reports nothing. */
  readonly probe?: Rule.RuleModule;
  /** Runs none of the plugin's rules. */
  readonly isProbeAlone?: boolean;
  /** Takes a config that does not load, with its files, so that the others go on. Without it, the fault is thrown. */
  readonly onFault?: (fault: SetupError, files: readonly string[]) => void;
  /** Prints no notes. */
  readonly isSilent?: boolean;
}

interface FileConfig {
  readonly rules?: Record<string, readonly [Linter.Severity]>;
  readonly settings?: Record<string, unknown>;
  readonly plugins?: Record<string, ESLint.Plugin>;
}

export function isOwnRule(ruleId: string | null): boolean {
  return ruleId?.startsWith(`${PLUGIN_NAME}/`) ?? false;
}

/** Finds the settings for each file: those of `--config`, else the project's for ESLint or oxlint, else `recommended`. */
export class Linters {
  /** The first that went to `onFault`. */
  firstFault: SetupError | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly options: LinterOptions,
  ) {}

  /** `files` must be all the code of a project, since a config counts only if it has settings for one of them. */
  async testsAmong(files: readonly string[]): Promise<ConfiguredTest[]> {
    const { config } = this.options;
    if (config !== undefined) {
      const fileName = absolutePath(this.workspace.cwd, config);
      if (!statOf(fileName)?.isFile()) throw new SetupError(`There is no config at ${config}. Correct --config.`);
      const tests = await this.under(fileName, this.workspace.cwd, files).catch((error) =>
        this.refuse(fileName, error, files),
      );
      return (tests ?? []).map((each) => ({ ...each, configFiles: [fileName] }));
    }
    const groups = new Map<string, string[]>();
    const byDirectory = new Map<string, string>();
    for (const fileName of files) {
      const directory = path.dirname(fileName);
      if (!byDirectory.has(directory)) byDirectory.set(directory, this.placesOfSettings(directory).join('\0'));
      append(groups, byDirectory.get(directory) ?? '', fileName);
    }
    const tests: ConfiguredTest[][] = [];
    for (const [places, group] of groups) {
      const [root = '', ...configs] = places.split('\0');
      tests.push((await this.underFirstOf(configs, root, group)).map((each) => ({ ...each, configFiles: configs })));
    }
    return tests.flat();
  }

  /** The folder to apply `recommended` from, then the nearest config of each host. */
  private placesOfSettings(directory: string): string[] {
    const root = [this.workspace.project, this.workspace.root].find((each) => isAtOrInside(each, directory));
    const configs = [ESLINT_CONFIGS, OXLINT_CONFIGS].flatMap((names) => {
      const [home] = directoriesHolding(names, directory);
      return (home && names.map((name) => absolutePath(home, name)).find(statOf)) ?? [];
    });
    return [root ?? projectAround(directory) ?? directory, ...configs];
  }

  private async underFirstOf(configs: string[], root: string, files: string[]): Promise<ConfiguredTest[]> {
    for (const fileName of configs) {
      try {
        const tests = await this.under(fileName, path.dirname(fileName), files);
        if (tests) return tests;
      } catch (error) {
        if (error instanceof SetupError || ts.sys.readFile(fileName)?.includes(PLUGIN_NAME))
          return this.refuse(fileName, error, files);
        if (!this.options.isSilent)
          console.error(`Ignoring ${this.nameOf(fileName)}, which does not load: ${firstLineOf(error)}`);
      }
    }
    return (await this.configured(root, true, [plugin.configs.recommended], files)).tests;
  }

  /** Undefined if the config says nothing of the plugin. One that has only settings gets the `recommended` rules. */
  private async under(fileName: string, cwd: string, files: readonly string[]): Promise<ConfiguredTest[] | undefined> {
    const isOxlint = OXLINT_CONFIGS.includes(path.basename(fileName));
    const configFile = isOxlint || fileName;
    const extra = isOxlint ? [{ plugins: { [PLUGIN_NAME]: plugin } }, ...(await readOxlintSettings(fileName))] : [];
    const { tests, hasRules, hasSettings } = await this.configured(cwd, configFile, extra, files);
    if (hasRules) return tests;
    if (!hasSettings) return undefined;
    return (await this.configured(cwd, configFile, [...extra, plugin.configs.recommended], files)).tests;
  }

  private async configured(
    cwd: string,
    configFile: string | true,
    extra: Linter.Config[],
    files: readonly string[],
  ): Promise<{ tests: ConfiguredTest[]; hasRules: boolean; hasSettings: boolean }> {
    const variants = new Map<string, ESLint>();
    const eslintWith = (variant: Variant): ESLint => {
      const key = variant.rules?.join() ?? '';
      if (variant.fix) return this.create(cwd, configFile, extra, variant);
      const eslint = variants.get(key) ?? this.create(cwd, configFile, extra, variant);
      variants.set(key, eslint);
      return eslint;
    };
    const eslint = eslintWith({});
    const found = { tests: [] as ConfiguredTest[], hasRules: false, hasSettings: false };
    for (const fileName of files) {
      const {
        rules = {},
        settings = {},
        plugins,
      } = ((await eslint.calculateConfigForFile(fileName)) ?? {}) as FileConfig;
      const levels = Object.entries(rules).flatMap(([name, [level]]) => (isOwnRule(name) ? [level] : []));
      found.hasRules ||= levels.length > 0;
      found.hasSettings ||= PLUGIN_NAME in settings;
      if (!levels.some(Boolean)) continue;
      const rulesForDiff = RULES_FOR_A_DIFF.filter(
        (name) => !rules[`${PLUGIN_NAME}/${name}`] && plugins?.[PLUGIN_NAME]?.rules?.[name],
      );
      found.tests.push({ fileName, eslint, eslintWith, rulesForDiff, settings: { cwd, ...readSettings(settings) } });
    }
    Linter.prototype.verify = verify;
    return found;
  }

  private create(cwd: string, configFile: string | true, extra: Linter.Config[], { rules = [], fix }: Variant): ESLint {
    const { probe } = this.options;
    const probing: Linter.Config[] = probe
      ? [{ plugins: { 'safe-doubles-command': { rules: { probe } } }, rules: { [PROBE]: 'warn' } }]
      : [];
    const isUsualConfig = configFile !== true && ESLINT_CONFIGS.includes(path.basename(configFile));
    return new ESLint({
      cwd,
      overrideConfigFile: configFile,
      // typescript-eslint would infer this folder, but refuses to once a process has loaded two configs.
      baseConfig: {
        languageOptions: {
          parserOptions: { tsconfigRootDir: path.normalize(isUsualConfig ? path.dirname(configFile) : cwd) },
        },
      },
      // The project's parser need not suit this ESLint, and its other rules do not run, so their comments look unused.
      overrideConfig: [
        ...extra,
        ...probing,
        { languageOptions: { parser: lightParser }, linterOptions: { reportUnusedDisableDirectives: 'off' } },
        { rules: Object.fromEntries(rules.map((name) => [`${PLUGIN_NAME}/${name}`, 'error'])) },
      ],
      ruleFilter: ({ ruleId }) => ruleId === PROBE || (isOwnRule(ruleId) && !this.options.isProbeAlone),
      fix: fix ?? (this.options.fix && (({ ruleId }) => isOwnRule(ruleId))),
      warnIgnored: false,
    });
  }

  private refuse(fileName: string, error: unknown, files: readonly string[]): never[] {
    const cause = `${this.nameOf(fileName)} does not load: ${firstLineOf(error)}`;
    const fault =
      error instanceof SetupError ? error : new SetupError(`${cause}\nCorrect it, or install what it imports.`);
    if (!this.options.onFault) throw fault;
    this.firstFault ??= fault;
    this.options.onFault(fault, files);
    return [];
  }

  private nameOf(fileName: string): string {
    return path.relative(this.workspace.cwd, fileName);
  }
}

function firstLineOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return message
    .replace(/\nRequire stack:[^]*/, '')
    .replace(/\s+/g, ' ')
    .trim();
}
