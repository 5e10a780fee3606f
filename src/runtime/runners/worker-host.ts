import { ClaimNotes, isProvable } from '../contracts/claims.js';
import { classOf, ProofCollector } from '../contracts/proofs.js';
import type { Site } from '../contracts/record.js';
import { Recorder, relativePath } from '../contracts/recorder.js';
import { adoptRejection, follow, stopFollowing } from '../contracts/settlement.js';
import { checkOptions, checkTarget } from '../doubles/call-selector.js';
import { realMember, watchMembers } from '../doubles/real-member.js';
import { checkStrictly, refusesNew } from '../doubles/strictness.js';
import { fail } from '../failure.js';
import { fakeRecordOf, type FakeRecord } from '../identify.js';
import type { Call, Claim, Interest, RealMember, Scope, Unfinished } from '../model.js';
import { state, type Host } from '../state.js';
import type { AnyFunction } from '../types.js';
import { Attribution } from './attribution.js';
import type { Runner } from './runner.js';
import { createScope, type TrackedScope } from './scope-tree.js';
import { hoistTestLine, topLocation } from './stack.js';
import { combine, failureOfTest, leftoversOf, type Leftovers } from './test-failures.js';
import { explainMissedFields, unseenField } from './unseen-fields.js';

/** How a test, or one attempt at it, went. */
export interface TestResult {
  hasPassed: boolean;
  /** Whether to check its mocks. They are checked if it has passed, unless this says otherwise. */
  checks?: boolean;
  errors?: unknown[];
}

/** The core's host inside one worker. Adapters tell it when suites and tests start and end. */
export class WorkerHost extends Attribution implements Host {
  private readonly claims = new Map<TrackedScope, Map<Claim, ClaimNotes>>();
  private readonly suites = new Map<object, TrackedScope>();
  private readonly leftovers: Leftovers[] = [];
  private recording?: { recorder: Recorder; proofs: ProofCollector; root: string };
  readonly checkStrictly = checkStrictly;
  readonly refusesNew = refusesNew;
  readonly realMember = realMember;
  readonly watchMembers = watchMembers;
  readonly follow = follow;
  readonly adoptRejection = adoptRejection;

  constructor(runner: Runner) {
    super(runner);
    state.host = this;
  }

  unseenField(fake: FakeRecord, key: PropertyKey): unknown {
    return unseenField(fake, key, (this.tree.current().missedFields ??= new Map()));
  }

  playRole(role: string, declareTests: AnyFunction, make: unknown, label?: string): void {
    if (typeof make !== 'function')
      fail(`The ${role} tests take a function that makes the object, such as () => new ${role}().`);
    this.runner.describe(`${label ? `${label} ` : ''}plays ${role}`, () => void declareTests(make));
  }

  begin(step: Unfinished): () => void {
    const { unfinished } = this.arranging();
    unfinished.add(step);
    return () => unfinished.delete(step);
  }

  watch(member: RealMember, interest?: Interest): void {
    this.tree.watch(interest?.witness ? this.arranging() : this.home(), member, interest);
  }

  blame(error: Error, entry: AnyFunction, fallback?: Error): void {
    // The test's own line may lie far beneath the code under test.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = Math.max(stackTraceLimit, 100);
    Error.captureStackTrace(error, entry);
    Error.stackTraceLimit = stackTraceLimit;
    const { testFile } = this.runner.declaring?.() ?? this.tree.current();
    if (testFile) hoistTestLine(error, testFile, fallback);
  }

  noteClaim(claim: Claim & { scope?: Scope }, call?: Call): void {
    if (!isProvable(claim) || !this.record()) return;
    const scope = (claim.scope as TrackedScope | undefined) ?? this.scope();
    let claims = this.claims.get(scope);
    if (!claims) this.claims.set(scope, (claims = new Map()));
    let notes = claims.get(claim);
    if (!notes) claims.set(claim, (notes = new ClaimNotes(claim)));
    else if (!call) notes.update();
    if (call) notes.addCall(call);
  }

  verifyContract(subject: object, options: { as?: string | string[] } | undefined, declaredAt: Error): void {
    checkTarget('verifyContract', subject);
    checkOptions('verifyContract', options, ['as']);
    if (fakeRecordOf(subject)) fail('verifyContract() takes the real class. A fake cannot prove anything.');
    const roles = [options?.as ?? []].flat();
    if (roles.some((role) => typeof role !== 'string' || !role))
      fail("`as` takes the name given to fake(), such as { as: 'logger' }.");
    if (!classOf(subject) && !roles.length)
      fail("This object has no class, so name the interface that it plays: verifyContract(object, { as: 'logger' }).");
    if (!this.runner.settings())
      fail(`verifyContract() has nothing to verify its records at the end of the run. ${this.runner.verifierAdvice}`);
    const recording = this.record();
    if (!recording) return;
    const { recorder, proofs, root } = recording;
    const site = this.siteOf(declaredAt, root);
    const identity = proofs.collect(subject, site);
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

  /** Undoes a test, and returns the error that it has to fail with, if any. */
  endTest(test: TrackedScope, { hasPassed, checks = hasPassed, errors = [] }: TestResult): Error | undefined {
    this.explain(test, errors);
    const strays = this.tree.running.size === 1 ? [...this.tree.strays.values()] : [];
    test.hasFailed = true;
    try {
      const failure = checks ? [test, ...strays].map(failureOfTest).find(Boolean) : undefined;
      test.hasFailed = !hasPassed || !!failure;
      return failure;
    } finally {
      for (const stray of strays) this.writeClaims(stray);
      this.end(test);
    }
  }

  /** Adds to the errors of a test what the helper knows of their cause. */
  explain({ missedFields }: TrackedScope, errors: unknown[]): void {
    if (missedFields) explainMissedFields(errors, missedFields);
  }

  end(scope: TrackedScope): void {
    // What a suite's body claims counts only if one of its tests ran.
    if (!scope.startedAt) this.claims.delete(scope);
    else if (scope.kind !== 'test') this.leftovers.push(leftoversOf(scope));
    this.writeClaims(scope);
    this.tree.end(scope);
  }

  /**
   * Ends every suite and completes the record. `testFiles` says of each file whether a filter left tests out.
   * Returns the error that the file has to fail with, if any.
   */
  finish(testFiles: Map<string, boolean>): Error | undefined {
    const { worker } = this.runner;
    for (const scope of new Set([...this.tree.running, ...[...this.suites.values()].reverse(), ...this.claims.keys()]))
      if (scope !== worker) this.end(scope);
    this.suites.clear();
    this.end(this.root);
    if (worker) {
      this.writeClaims(worker);
      this.tree.leave(worker);
    }
    // Node holds on to every enabled storage, and a worker goes on to other files.
    this.tree.context.disable();
    stopFollowing();
    const recording = this.record();
    recording?.proofs.endAll();
    for (const [path, filtered] of testFiles)
      recording?.recorder.add({ type: 'file', testFile: relativePath(recording.root, path), filtered });
    recording?.recorder.close();
    const isFiltered = [...testFiles.values()].includes(true);
    return combine(
      this.leftovers.flatMap(({ refusals, unfinished }) => [...refusals, ...(isFiltered ? [] : unfinished)]),
    );
  }

  private writeClaims(scope: TrackedScope): void {
    if (!this.recording) return;
    const { recorder, proofs, root } = this.recording;
    proofs.endScope(scope);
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
    if (typeof settings !== 'object') return undefined;
    const recorder = new Recorder(settings);
    return (this.recording = {
      recorder,
      proofs: new ProofCollector((proof) => recorder.add(proof)),
      root: settings.root,
    });
  }
}
