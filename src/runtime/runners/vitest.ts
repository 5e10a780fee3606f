import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { verifyMerged } from '../contracts/merge.js';
import { keptFolder, reportOn, Run, type RunSettings } from '../contracts/run.js';

/** What the plugin provides to each worker. */
export interface VitestSettings extends RunSettings {
  /** Whether tests are being picked by name, tag or line. */
  picksTests: boolean;
}

// Only the parts of Vitest that are used are described, so that these types need no particular copy of it.
interface Specification {
  moduleId: string;
  testLines?: unknown[];
  testIds?: unknown[];
  testNamePattern?: unknown;
  testTagsFilter?: unknown;
}

interface Project {
  config: { setupFiles: string[]; browser?: { enabled: boolean } };
  provide(key: string, value: unknown): void;
  _resolver?: { options?: { inlineFiles?: string[] } };
}

interface Vitest {
  version: string;
  config: {
    root: string;
    reporters: unknown[];
    shard?: { index: number; count: number };
    project: string[];
    tagsFilter?: unknown[];
    cliExclude?: string[];
    mergeReports?: string;
    testNamePattern?: RegExp;
  };
  configOverride?: { testNamePattern?: RegExp };
  projects: Project[];
  logger: { error(message: string): void; warn(message: string): void };
  globTestSpecifications(): Promise<Specification[]>;
}

const SETUP_FILE = join(__dirname, 'vitest-setup.mjs').replaceAll('\\', '/');

class ContractReporter {
  private run?: Run;
  private ranFiles = new Set<string>();
  private picksTests = false;

  constructor(private readonly vitest: Vitest) {}

  onTestRunStart(specifications: Specification[]): void {
    const { config, configOverride, projects } = this.vitest;
    this.run = new Run(config.root, config.shard);
    this.ranFiles = new Set(specifications.map(({ moduleId }) => moduleId));
    this.picksTests =
      !!({ ...config, ...configOverride }.testNamePattern || config.tagsFilter?.length) ||
      specifications.some(
        (one) => one.testLines?.length || one.testIds?.length || one.testNamePattern || one.testTagsFilter,
      );
    const settings: VitestSettings = { ...this.run.settings, picksTests: this.picksTests };
    for (const project of projects) project.provide('safeDoubles', settings);
  }

  async onTestRunEnd(_modules: unknown, _errors: unknown, reason: string): Promise<void> {
    const { config, logger } = this.vitest;
    if (reason === 'interrupted') return this.run?.discard();
    const note = (message: string): void => logger.warn(message);
    const failure = config.mergeReports ? this.verifyShards(note) : this.run?.finish(await this.extent(), note);
    if (!failure) return;
    logger.error(`${failure}\n`);
    process.exitCode = 1;
  }

  private async extent(): Promise<'all' | 'some'> {
    const { project, cliExclude } = this.vitest.config;
    const isNarrowed = project.length || cliExclude?.length || process.argv.some((arg) => /^--dir\b/.test(arg));
    if (this.picksTests || isNarrowed) return 'some';
    const all = await this.vitest.globTestSpecifications();
    return all.every(({ moduleId }) => this.ranFiles.has(moduleId)) ? 'all' : 'some';
  }

  private verifyShards(note: (message: string) => void): string | undefined {
    const { root } = this.vitest.config;
    const folder = resolve(root, keptFolder());
    if (existsSync(folder)) return reportOn(() => verifyMerged([folder], root), note);
    note(`Contracts: not checked, because the records of the shards are not in ${folder}.`);
    return undefined;
  }
}

function configureVitest({ vitest, project }: { vitest: Vitest; project: Project }): void {
  const [major = 0, minor = 0] = vitest.version.split('.').map(Number);
  if (major < 3 || (major === 3 && minor < 2))
    throw new Error(`safeDoubles() needs Vitest 3.2 or later, and this is ${vitest.version}. Upgrade Vitest.`);
  // The set-up file goes first, so that those of the project can use doubles. It needs Node, which a browser lacks.
  const others = project.config.setupFiles.filter((path) => path !== SETUP_FILE);
  project.config.setupFiles = project.config.browser?.enabled ? others : [SETUP_FILE, ...others];
  // A project of Vitest 5 that shares the root's server makes this list without the plugins, and would leave the file to
  // Node, which runs it once in a worker.
  project._resolver?.options?.inlineFiles?.push(SETUP_FILE);
  const { reporters } = vitest.config;
  if (!reporters.some((reporter) => reporter instanceof ContractReporter)) reporters.push(new ContractReporter(vitest));
}

function config({ test }: { test?: { projects?: unknown; workspace?: unknown } }): object {
  // Every project sees what the root provides, so a double can tell that its project has missed the plugin.
  const provide = (test?.projects ?? test?.workspace) ? { safeDoublesAtRoot: true } : {};
  // Only a set-up file that is in the configuration from the start is run again for each test file without isolation.
  return { test: { setupFiles: [SETUP_FILE], provide } };
}

/** The Vitest plugin. It undoes doubles after each test, checks mocks, and verifies contracts when the run ends. */
export function safeDoubles(): { name: string } {
  const plugin = { name: 'safe-doubles', config, configureVitest };
  return plugin;
}
