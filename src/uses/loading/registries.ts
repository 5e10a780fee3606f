import type ts from 'typescript';
import type { Interpreter } from '../../interpreter/interpreter';
import { Shared } from '../../interpreter/state/shared-state';
import type { LoadedModule } from './loaded-module';
import type { ModuleDouble } from './module-doubles';
import { emptyRegistry, type Registry } from './registry';

export type Loaded = Registry<LoadedModule>;

/** Keeps the registry that is in force, as tests mock, reset and load modules. */
export class Registries {
  /** The modules that only a running test has loaded. */
  readonly late = new Set<ts.SourceFile>();
  private readonly state: Shared<Loaded>;
  /** The mocks that some test leaves in force, or takes away. */
  private readonly left = new Map<string, ModuleDouble>();

  constructor(private readonly interpreter: Interpreter) {
    this.state = new Shared(interpreter.time.shared, emptyRegistry(new Map(), 0), 0, (known) =>
      this.withLeftovers(known),
    );
  }

  get current(): Loaded {
    return this.state.state;
  }

  set current(registry: Loaded) {
    this.state.state = registry;
  }

  setDoubles(doubles: Loaded['doubles']): void {
    this.current = this.withDoubles(this.current, doubles);
  }

  reset(): void {
    const { shared, now } = this.interpreter.time;
    this.current = emptyRegistry(this.current.doubles, shared.since === 0 ? 0 : now);
  }

  /** Modules that some code loads are loaded afresh, and forgotten afterwards. */
  apart<Result>(code: () => Result): Result {
    const outer = this.current;
    this.reset();
    const result = code();
    this.current = this.withDoubles(outer, this.current.doubles);
    return result;
  }

  /** Whether another test is under what this one has mocked depends on their order, so those modules become unknown. */
  endTest(before: Loaded['doubles']): void {
    const { state, left } = this;
    const { shared } = this.interpreter.time;
    if (state.visitedIn !== shared.run) return;
    const after = state.current.doubles;
    for (const [key, double] of [...before, ...after]) {
      if (before.get(key) === after.get(key) || left.has(key)) continue;
      left.set(key, { ...double, born: 0, isUncertain: true });
      state.grewIn = shared.run;
    }
  }

  /** What a test loads under mocks of its own is its own. */
  private withDoubles(registry: Loaded, doubles: Loaded['doubles']): Loaded {
    const { shared, now } = this.interpreter.time;
    return shared.since === 0
      ? { ...registry, doubles }
      : { ...registry, doubles, loaded: new Map(registry.loaded), born: now };
  }

  private withLeftovers(known: Loaded): Loaded {
    if (this.left.size === 0) return known;
    const registry = this.withDoubles(known, new Map([...known.doubles, ...this.left]));
    for (const file of this.late) registry.loaded.delete(file);
    return registry;
  }
}
