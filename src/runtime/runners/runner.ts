import type { RunSettings } from '../contracts/run.js';
import type { TrackedScope } from './scope-tree.js';

/** What differs from one runner to the next. */
export interface Runner {
  /** Absent where the runner loads several test files at once. */
  testFile?: string;
  /** The scope around all the files that the worker runs, if anything can be arranged there. */
  worker?: TrackedScope;
  describe(name: string, body: () => void): void;
  /** The suite whose body is running, for runners whose async context does not show it. */
  declaring?(): TrackedScope | undefined;
  /** What the runner itself says is running, which shows when the hooks are not in force. */
  isInTest?(): boolean;
  currentFile?(): string;
  /** What to change in that case. */
  setUpAdvice?: string;
  /** Whether the runner is loading a module, or running the factory of its mock. */
  isLoading?(): boolean;
  /** Called before each use of a double. */
  onUse?(scope: TrackedScope): void;
  /** Where to record, or `'off'`. It is asked for late, since some runners decide after loading the tests. */
  settings(): RunSettings | 'off' | undefined;
  /** What to change when nothing will verify the records. */
  verifierAdvice: string;
}
