import { join } from 'node:path';
import { Run, type RunSettings } from '../contracts/run.js';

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
  };
  projects: Project[];
  logger: { error(message: string): void; warn(message: string): void };
  getGlobalTestNamePattern(): RegExp | undefined;
  globTestSpecifications(): Promise<Specification[]>;
}

class ContractReporter {
  private run?: Run;
  private ranFiles = new Set<string>();
  private picksTests = false;

  constructor(private readonly vitest: Vitest) {}

  onTestRunStart(specifications: Specification[]): void {
    const { config, projects } = this.vitest;
    this.run = new Run(config.root, config.shard);
    this.ranFiles = new Set(specifications.map(({ moduleId }) => moduleId));
    this.picksTests =
      !!(this.vitest.getGlobalTestNamePattern() || config.tagsFilter?.length) ||
      specifications.some(
        (one) => one.testLines?.length || one.testIds?.length || one.testNamePattern || one.testTagsFilter,
      );
    const settings: VitestSettings = { ...this.run.settings, picksTests: this.picksTests };
    for (const project of projects) project.provide('safeDoubles', settings);
  }

  async onTestRunEnd(_modules: unknown, _errors: unknown, reason: string): Promise<void> {
    const { config, logger } = this.vitest;
    if (reason === 'interrupted') return this.run?.discard();
    const all = await this.vitest.globTestSpecifications();
    const isNarrowed =
      config.project.length || config.cliExclude?.length || process.argv.some((arg) => /^--dir\b/.test(arg));
    const isWhole = !this.picksTests && !isNarrowed && all.every(({ moduleId }) => this.ranFiles.has(moduleId));
    const failure = this.run?.finish(isWhole ? 'all' : 'some', (note) => logger.warn(note));
    if (!failure) return;
    logger.error(`${failure}\n`);
    process.exitCode = 1;
  }
}

function configureVitest({ vitest, project }: { vitest: Vitest; project: Project }): void {
  const [major = 0, minor = 0] = vitest.version.split('.').map(Number);
  if (major < 4 || (major === 4 && minor < 1))
    throw new Error(`safeDoubles() needs Vitest 4.1 or later, and this is ${vitest.version}. Upgrade Vitest.`);
  // The set-up file uses Node's modules, which a browser lacks.
  if (project.config.browser?.enabled) return;
  const setupFile = join(__dirname, 'vitest-setup.mjs').replaceAll('\\', '/');
  if (!project.config.setupFiles.includes(setupFile)) project.config.setupFiles.unshift(setupFile);
  const { reporters } = vitest.config;
  if (!reporters.some((reporter) => reporter instanceof ContractReporter)) reporters.push(new ContractReporter(vitest));
}

/** The Vitest plugin. It undoes doubles after each test, checks mocks, and verifies contracts when the run ends. */
export function safeDoubles(): { name: string } {
  const plugin = { name: 'safe-doubles', configureVitest };
  return plugin;
}
