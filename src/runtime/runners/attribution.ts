import { startFollowing } from '../contracts/settlement.js';
import { fail } from '../failure.js';
import type { Member, Scope } from '../model.js';
import { contains } from '../scope.js';
import { isLocalFactory } from './module-loading.js';
import type { Runner } from './runner.js';
import { createScope, ScopeTree, type TrackedScope } from './scope-tree.js';

/** The part of a host that says which test or suite each double, arrangement and call belongs to. */
export class Attribution {
  readonly root: TrackedScope;
  readonly tree: ScopeTree;

  constructor(protected readonly runner: Runner) {
    this.root = createScope('file', runner.worker, runner.testFile);
    this.tree = new ScopeTree(this.root);
  }

  scope(): TrackedScope {
    const { root, runner } = this;
    if ((root.collecting || root.endedAt) && runner.isInTest?.()) this.failUnhooked();
    // Every use of a double starts here, so files that have none do not pay for promise hooks.
    if (!root.endedAt) startFollowing();
    const scope = runner.declaring?.() ?? this.tree.current();
    runner.onUse?.(scope);
    return scope;
  }

  home(member?: Member): TrackedScope {
    const scope = this.arranging();
    if (scope.kind === 'file' || !this.runner.isLoading?.()) return scope;
    // Other tests can reach a double that this one made only through the module.
    return member?.maker === scope || !isLocalFactory() ? this.root : scope;
  }

  maker(): TrackedScope {
    // It matters only among concurrent tests, and a look at the stack costs more than making a fake.
    return this.tree.soleTest ?? (this.tree.running.size > 1 ? this.home() : this.arranging());
  }

  forMaker(member: Member, caller: Scope): Member['invoke'] | undefined {
    const { maker } = member;
    if (!this.tree.running.has(maker!) || contains(maker, caller)) return undefined;
    // A test that has stubbed another's double shares it, and keeps its own calls.
    if (member.stubs.some((stub) => stub.scope === caller)) return undefined;
    return (...call) => {
      const index = member.calls.length;
      caller.members.add(member);
      try {
        return this.tree.context.run(maker!, () => member.invoke(...call));
      } finally {
        member.calls[index]!.caller = caller;
      }
    };
  }

  /** The scope of code that makes or arranges a double. Unlike a late call, that is never left over from another file. */
  protected arranging(): TrackedScope {
    const { root, runner } = this;
    if (root.endedAt && runner.currentFile && runner.currentFile() !== root.testFile) this.failUnhooked();
    return this.scope();
  }

  private failUnhooked(): never {
    const { root, runner } = this;
    const isStale = runner.currentFile && runner.currentFile() !== root.testFile;
    return fail(
      'A double is used where the per-test hooks are not in force, so nothing would check it or undo it.',
      isStale
        ? `The set-up ran for ${root.testFile}, and the worker did not run it again for this file.`
        : 'The set-up ran, and the runner did not call its hooks.',
      runner.setUpAdvice ?? '',
    );
  }
}
