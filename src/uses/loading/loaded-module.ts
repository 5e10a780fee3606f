import ts from '#typescript';
import { componentOf } from '../../program/components';
import { metadataReads } from '../../program/imports/decorator-metadata';
import { linksOf, WHOLE_MODULE, type Binding, type Request } from '../../program/imports/import-bindings';
import { identifyImport } from '../../program/module-identity';
import type { Side } from '../../program/project';
import { reassignedIn, summaryOfModule } from '../summary/exports';
import { WHOLE_EXPORT } from '../summary/statements';
import type { Step } from '../summary/steps';
import { summaryOfFile } from '../summary/summaries';
import { contentOf, findMember } from '../replay/heap';
import type { Machine } from '../replay/machine';
import { Reach } from '../replay/path';
import { Scope, type Home } from '../replay/scope';
import { ANYTHING, Entity, NOTHING, onlyEntity, Cell, type Held } from '../replay/things';
import type { ModuleDouble } from './module-doubles';
import { componentFunction, summaryOfComponent } from './single-file-components';
import { planInTurn, planOnDemand, type LoadPlan } from '../summary/load-plan';

/** The mocks in force and the modules that are loaded, as they were when a module was asked for. */
export interface Registry {
  readonly doubles: ReadonlyMap<string, ModuleDouble>;
  readonly loaded: Map<ts.SourceFile, LoadedModule>;
}

export interface Importer {
  /** There is no binding where the name comes through `export *`, which hands over whatever there is. */
  take(from: LoadedModule, request: Request, name: string, at: ts.Node, binding?: Binding): Held;
  global(from: LoadedModule, name: string, at: ts.Node): Held;
}

/** One of the project's files as a test has loaded it. Its code is replayed when something first needs a variable. */
export class LoadedModule implements Home {
  /** CommonJS's `module`. */
  commonJs: Entity | undefined;
  private component: Held | undefined;
  private variables: Scope | undefined;
  private deferred: ReadonlyMap<string, Step> | undefined;
  // Most modules are only listed as loaded, so these are made when asked for.
  private side: Side | undefined;
  private exports: Entity | undefined;
  private exportedCells: Map<string, Cell> | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly importer: Importer,
    readonly file: ts.SourceFile,
    public registry: Registry,
  ) {}

  get isTest(): boolean {
    return (this.side ??= this.file === this.machine.file ? 'test' : this.machine.project.sideOf(this.file)) === 'test';
  }

  get namespace(): Entity {
    if (!this.exports) {
      this.exports = new Entity('object', 0);
      this.exports.lookUp = (name) => this.exported(name, this.file);
    }
    return this.exports;
  }

  outer(name: string, at: ts.Node): Held {
    if (this.deferred?.has(name)) return this.variable(name)?.held ?? ANYTHING;
    const binding = linksOf(this.file).bindings.get(name);
    if (binding) return this.importer.take(this, binding.request, binding.imported, at, binding);
    if ((name !== 'module' && name !== 'exports') || ts.isExternalModule(this.file))
      return this.importer.global(this, name, at);
    this.commonJs ??= this.machine.heap.object({ exports: new Entity('object', 0).held });
    return name === 'module' ? this.commonJs.held : (findMember(this.commonJs, 'exports') ?? ANYTHING);
  }

  /** Makes the file's variables, and gives the steps that fill them. */
  open(): { scope: Scope; steps: readonly Step[] } {
    const component = componentOf(this.file);
    const { steps, names } = component ? summaryOfComponent(this.file, component).atLoad : summaryOfFile(this.file);
    const scope = (this.variables = new Scope(this));
    const reassigned = this.isTest ? undefined : reassignedIn(this.file);
    for (const name of names)
      if (!this.deferred?.has(name)) scope.cells.set(name, new Cell(ANYTHING, 0, reassigned?.has(name)));
    return { scope, steps };
  }

  /**
   * Replays the file's code unless that is done. Only a module that is loaded in its turn, with a `reach`, does anything
   * for sure. A declaration that changes nothing else waits until its name is asked for.
   */
  run(reach?: Reach): Scope | undefined {
    if (this.variables) return this.variables;
    const { machine, file } = this;
    const { deferred, steps: eager } = componentOf(file)
      ? ({} as Partial<LoadPlan>)
      : reach
        ? planInTurn(file)
        : planOnDemand(file);
    this.deferred = deferred;
    whileLoading(machine, reach ?? Reach.Possible, this.isTest, () => {
      const { scope, steps } = this.open();
      for (const step of eager ?? steps) {
        machine.evaluate(step, scope);
        if (!machine.path.isLive) machine.path.reach = Reach.Possible;
      }
      if (reach === Reach.Sure) for (const name of metadataReads(machine.project, file)) this.outer(name.text, name);
    });
    return this.variables;
  }

  private variable(name: string): Cell | undefined {
    const scope = this.run();
    const step = this.deferred?.get(name);
    if (scope && step && !scope.cells.has(name)) {
      scope.cells.set(name, new Cell(ANYTHING, 0));
      whileLoading(this.machine, Reach.Possible, this.isTest, () => this.machine.evaluate(step, scope));
    }
    return scope?.cells.get(name);
  }

  /** What `require` gives. */
  whole(): Held {
    const isCommonJs = !ts.isExternalModule(this.file);
    if (!isCommonJs && !summaryOfModule(this.file).exported.has(WHOLE_EXPORT)) return this.namespace.held;
    const cell = this.variable(WHOLE_EXPORT) ?? this.commonJs?.member('exports');
    return cell ? contentOf(cell) : ANYTHING;
  }

  exported(name: string, at: ts.Node): Held | undefined {
    const known = this.exportedCells?.get(name);
    if (known) return contentOf(known);
    const { reexports, stars } = linksOf(this.file);
    const passedOn = reexports.get(name);
    if (passedOn) return this.importer.take(this, passedOn.request, passedOn.imported, at, passedOn);
    const component = name === 'default' ? componentOf(this.file) : undefined;
    const scope =
      component && summaryOfComponent(this.file, component).onMount.steps.length > 0 ? this.run() : undefined;
    if (component && scope) return (this.component ??= componentFunction(this.machine, component, scope));
    const variable = summaryOfModule(this.file).exported.get(name);
    const cell = variable === undefined ? undefined : this.variable(variable);
    if (cell) {
      (this.exportedCells ??= new Map()).set(name, cell);
      return contentOf(cell);
    }
    const whole = this.whole();
    if (whole !== this.namespace.held) {
      const owner = onlyEntity(whole);
      return name === 'default' || name === WHOLE_MODULE ? whole : owner && findMember(owner, name);
    }
    const star = stars.length > 0 ? this.starWith(name, stars) : undefined;
    return star && this.importer.take(this, star, name, at);
  }

  private starWith(name: string, stars: readonly Request[]): Request | undefined {
    const { project } = this.machine;
    const known = project.memo('stars', this.file, () => new Map<string, Request | undefined>());
    if (!known.has(name)) {
      const has = ({ specifier }: Request): boolean => {
        const { symbol } = identifyImport(project, specifier);
        return symbol !== undefined && project.checker.tryGetMemberInModuleExports(name, symbol) !== undefined;
      };
      known.set(name, stars.find(has));
    }
    return known.get(name);
  }
}

/** Replays code that in truth ran before any test did. */
export function whileLoading(machine: Machine, reach: Reach, isTest: boolean, code: () => void): void {
  const { heap, path, frame, budget } = machine;
  const { isLoading, callbackSince } = heap;
  Object.assign(heap, { isLoading: true, callbackSince: 0 });
  machine.frame = { isTest, floats: false, returned: NOTHING };
  path.aside(reach, () => {
    path.since = 0;
    budget.apart(code);
  });
  machine.frame = frame;
  Object.assign(heap, { isLoading, callbackSince });
}
