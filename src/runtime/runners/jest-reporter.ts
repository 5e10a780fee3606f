import { Run } from '../contracts/run.js';

/** The parts of Jest's global configuration that say what runs. */
interface GlobalConfig {
  rootDir: string;
  bail: number;
  shard?: { shardIndex: number; shardCount: number };
  testPathPatterns?: { isSet(): boolean };
  /** What Jest 29 has in the place of the above. */
  testPathPattern?: string;
  testNamePattern?: string;
  onlyChanged?: boolean;
  onlyFailures?: boolean;
  filter?: string;
}

// These narrow a run without showing in the global configuration.
const NARROWING_FLAG =
  /^--(select-?Projects|ignore-?Projects|projects|roots|test-?Path-?Ignore-?Patterns|test-?Match|test-?Regex)\b/i;

/** Verifies contracts when a Jest run ends. */
class ContractReporter {
  private run?: Run;
  private failure?: Error;

  constructor(private readonly config: GlobalConfig) {}

  onRunStart(): void {
    const { rootDir, shard } = this.config;
    this.run = new Run(rootDir, shard && { index: shard.shardIndex, count: shard.shardCount }).share();
  }

  onRunComplete(_contexts: unknown, results: { wasInterrupted: boolean; numFailedTests: number }): void {
    const { bail, testPathPatterns, testPathPattern, testNamePattern, onlyChanged, onlyFailures, filter } = this.config;
    if (results.wasInterrupted || (bail && results.numFailedTests >= bail)) return this.run?.discard();
    const isNarrowed =
      testPathPatterns?.isSet() ||
      testPathPattern ||
      testNamePattern ||
      onlyChanged ||
      onlyFailures ||
      filter ||
      process.argv.some((arg) => NARROWING_FLAG.test(arg));
    const print = (message: string): void => void process.stderr.write(`\n${message}\n`);
    const failure = this.run?.finish(isNarrowed ? 'some' : 'all', print);
    if (!failure) return;
    print(failure);
    this.failure = new Error(failure);
  }

  getLastError(): Error | undefined {
    return this.failure;
  }
}

export = ContractReporter;
