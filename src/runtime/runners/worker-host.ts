import { ClaimNotes, isProvable } from '../contracts/claims.js';
import { classOf, collectProofs } from '../contracts/proofs.js';
import type { Site } from '../contracts/record.js';
import { Recorder, relativePath } from '../contracts/recorder.js';
import type { RunSettings } from '../contracts/run.js';
import { fail } from '../failure.js';
import type { Call, Claim, Interest, Member, Scope } from '../model.js';
import { state, type Host } from '../state.js';
import { createScope, ScopeTree, type TrackedScope } from './scope-tree.js';
import { hoistTestLine, topLocation } from './stack.js';
import { failureOfTest } from './test-failures.js';

/** What differs from one runner to the next. */
export interface Runner {
  /** Absent where the runner loads several test files at once. */
  testFile?: string;
  describe(name: string, body: () => void): void;
  /** The suite whose body is running, for runners whose async context does not show it. */
  declaring?(): TrackedScope | undefined;
  /** Where to record, or `'off'`. It is asked for late, since some runners decide after loading the tests. */
  settings(): RunSettings | 'off' | undefined;
  /** What to change when nothing will verify the records. */
  verifierAdvice: string;
}

/** The core's host inside one worker. Adapters tell it when suites and tests start and end. */
export class WorkerHost implements Host {
  readonly root: TrackedScope;
  readonly tree: ScopeTree;
  private readonly claims = new Map<TrackedScope, Map<Claim, ClaimNotes>>();
  private readonly suites = new Map<object, TrackedScope>();
  private recording?: { recorder: Recorder; root: string };

  constructor(private readonly runner: Runner) {
    this.root = createScope('file', undefined, runner.testFile);
    this.tree = new ScopeTree(this.root);
    state.host = this;
  }

  scope(): TrackedScope {
    return this.runner.declaring?.() ?? this.tree.current();
  }

  describe(name: string, body: () => void): void {
    this.runner.describe(name, body);
  }

  watch(member: Member, interest?: Interest): void {
    this.tree.watch(this.scope(), member, interest);
  }

  blame(error: Error, fallback?: Error): void {
    const { testFile } = this.scope();
    if (testFile) hoistTestLine(error, testFile, fallback);
  }

  noteClaim(claim: Claim & { scope?: Scope }, call?: Call): void {
    if (!isProvable(claim) || !this.record()) return;
    const scope = (claim.scope as TrackedScope | undefined) ?? this.scope();
    const notes = this.claims.get(scope) ?? new Map<Claim, ClaimNotes>();
    this.claims.set(scope, notes);
    if (!notes.has(claim)) notes.set(claim, new ClaimNotes(claim));
    else if (!call) notes.get(claim)!.update();
    if (call) notes.get(claim)!.addCall(call);
  }

  verifyContract(subject: object, roles: string[], declaredAt: Error): void {
    if (!classOf(subject) && !roles.length)
      fail("This object has no class, so name the interface that it plays: verifyContract(object, { as: 'logger' }).");
    if (!this.runner.settings())
      fail(`verifyContract() has nothing to verify its records at the end of the run. ${this.runner.verifierAdvice}`);
    const recording = this.record();
    if (!recording) return;
    const { recorder, root } = recording;
    const site = this.siteOf(declaredAt, root);
    const identity = collectProofs(subject, site, (proof) => recorder.add(proof));
    const { testFile } = this.scope();
    recorder.declare({
      type: 'contract',
      subject: identity,
      roles,
      site,
      testFile: testFile ? relativePath(root, testFile) : site.file,
    });
  }

  /** The scope of one of the runner's suites, made when it is first asked for. */
  suite(key: object, parent: TrackedScope): TrackedScope {
    if (!this.suites.has(key)) this.suites.set(key, createScope('suite', parent));
    return this.suites.get(key)!;
  }

  /** Called when tests are about to run. A worker that dies after this leaves an unfinished record. */
  start(testFiles: string[]): void {
    const recording = this.record();
    recording?.recorder.open(
      testFiles
        .map((path) => relativePath(recording.root, path))
        .slice(0, 5)
        .join(', '),
    );
  }

  /** Undoes a test. With `check`, returns the error that it has to fail with, if any. */
  endTest(test: TrackedScope, check: boolean): Error | undefined {
    const strays = this.tree.running.size === 1 ? [...this.tree.strays.values()] : [];
    try {
      return check ? [test, ...strays].map(failureOfTest).find(Boolean) : undefined;
    } finally {
      for (const stray of strays) this.writeClaims(stray);
      this.end(test);
    }
  }

  end(scope: TrackedScope): void {
    // What a suite's body claims counts only if one of its tests ran.
    if (!scope.startedAt) this.claims.delete(scope);
    this.writeClaims(scope);
    this.tree.end(scope);
  }

  /** Ends every suite and completes the record. `testFiles` says of each file whether a filter left tests out. */
  finish(testFiles: Map<string, boolean>): void {
    for (const scope of new Set([...this.tree.running, ...[...this.suites.values()].reverse(), ...this.claims.keys()]))
      this.end(scope);
    this.suites.clear();
    this.end(this.root);
    // Node holds on to every enabled storage, and a worker goes on to other files.
    this.tree.context.disable();
    const recording = this.record();
    if (!recording) return;
    for (const [path, filtered] of testFiles)
      recording.recorder.add({ type: 'file', testFile: relativePath(recording.root, path), filtered });
    recording.recorder.close();
  }

  private writeClaims(scope: TrackedScope): void {
    if (!this.recording) return;
    const { recorder, root } = this.recording;
    for (const [claim, notes] of this.claims.get(scope) ?? []) {
      for (const entry of notes.entries(this.siteOf(claim.site, root))) recorder.add(entry);
    }
    this.claims.delete(scope);
    recorder.flush();
  }

  private siteOf(error: Error, root: string): Site {
    const location = topLocation(error);
    return location
      ? { file: relativePath(root, location.path), line: location.line }
      : { file: 'unknown file', line: 0 };
  }

  private record(): WorkerHost['recording'] {
    if (this.recording) return this.recording;
    const settings = this.runner.settings();
    if (typeof settings === 'object') this.recording = { recorder: new Recorder(settings), root: settings.root };
    return this.recording;
  }
}
