import ts from '#typescript';
import type { Interpreter } from '../../interpreter/interpreter';
import { lowerFile } from '../../interpreter/ir/declarations';
import { outlineOf, hasModuleSyntax } from '../../interpreter/ir/exports';
import type { Ir } from '../../interpreter/ir/nodes';
import { WHOLE_EXPORT } from '../../interpreter/ir/statements';
import { hoistedIn } from '../../interpreter/ir/variables';
import { onlyObject, UNDEFINED } from '../../interpreter/state/lattice';
import { findMember, ownMember } from '../../interpreter/state/lookup';
import { Reach } from '../../interpreter/state/path';
import { Scope, type Home } from '../../interpreter/state/scope';
import { Trait } from '../../interpreter/state/trait';
import { TOP, type Cell, type HeapObject, type Value } from '../../interpreter/state/values';
import { componentOf } from '../../program/components';
import { metadataReads } from '../../program/imports/decorator-metadata';
import { linksOf, WHOLE_MODULE, type Binding, type Request } from '../../program/imports/import-bindings';
import { identifyImport } from '../../program/module-identity';
import { type Side, Project } from '../../program/project';
import { perNode } from '../../syntax/memo';
import { planInTurn, planOnDemand, type LoadPlan } from './load-plan';
import { whileLoading, type Registry } from './registry';
import { componentFunction, lowerComponent } from './single-file-components';

/** For a module's namespace: the names that it exports, and the variable behind a constant among them. */
export const exportedNames = new Trait<() => readonly string[]>();
export const exportedConstants = new Trait<(name: string) => Cell | undefined>();

export interface Importer {
  /** There is no binding where the name comes through `export *`, which hands over whatever there is. */
  take(from: LoadedModule, request: Request, name: string, at: ts.Node, binding?: Binding): Value;
  global(from: LoadedModule, name: string, at: ts.Node): Value;
}

/** Whether an `export *` hands on a name. The compiler copies all exports at each level, so only packages are left to it. */
function leadsTo(project: Project, star: Request, name: string): boolean {
  const requests = [star];
  const seen = new Set<ts.SourceFile>();
  for (const { specifier } of requests) {
    const { source, symbol } = identifyImport(project, specifier);
    if (!source || source.isDeclarationFile || !hasModuleSyntax(source)) {
      if (symbol && project.checker.tryGetMemberInModuleExports(name, symbol)) return true;
    } else if (!seen.has(source)) {
      const { reexports, stars } = linksOf(source);
      if (outlineOf(source).exported.has(name) || reexports.has(name)) return true;
      seen.add(source);
      requests.push(...stars);
    }
  }
  return false;
}

/** What each use of an import asks of a file. */
interface ModuleSyntax {
  readonly links: ReturnType<typeof linksOf>;
  readonly exported: ReadonlyMap<string, string>;
  readonly isModule: boolean;
}

const syntaxOf = perNode((file: ts.SourceFile): ModuleSyntax => ({
  links: linksOf(file),
  exported: outlineOf(file).exported,
  isModule: hasModuleSyntax(file),
}));

/** One of the project's files as a test has loaded it. Its code is interpreted when something first needs a variable. */
export class LoadedModule implements Home {
  /** CommonJS's `module`. */
  commonJs: HeapObject | undefined;
  private component: Value | undefined;
  private variables: Scope | undefined;
  private deferred: ReadonlyMap<string, Ir> | undefined;
  // Most modules are only listed as loaded, so these are made when asked for.
  private side: Side | undefined;
  private exports: HeapObject | undefined;
  private knownSyntax: ModuleSyntax | undefined;

  constructor(
    private readonly interpreter: Interpreter,
    private readonly importer: Importer,
    readonly file: ts.SourceFile,
    public registry: Registry<LoadedModule>,
    /** The runner loads it for its tests, whatever it looks like. */
    isSetup = false,
  ) {
    if (isSetup || file === interpreter.file) this.side = 'test';
  }

  get isTest(): boolean {
    return (this.side ??= this.interpreter.project.sideOf(this.file)) === 'test';
  }

  private get syntax(): ModuleSyntax {
    return (this.knownSyntax ??= syntaxOf(this.file));
  }

  get namespace(): HeapObject {
    if (!this.exports) {
      const { exported } = this.syntax;
      this.exports = this.interpreter.heap.make('object', undefined, this.registry.born);
      this.exports.lookUp = (name) => this.exported(name, this.file);
      exportedNames.give(this.exports, () => [...exported.keys()]);
      exportedConstants.give(this.exports, (name) => {
        const variable = exported.get(name) ?? '';
        const code = onlyObject(this.variable(variable))?.code;
        return code && !ts.isFunctionDeclaration(code) ? this.variables?.cells.get(variable) : undefined;
      });
    }
    return this.exports;
  }

  outer(name: string, at: ts.Node): Value {
    if (this.deferred?.has(name)) return this.variable(name) ?? TOP;
    const binding = this.syntax.links.bindings.get(name);
    if (binding) return this.importer.take(this, binding.request, binding.imported, at, binding);
    if ((name !== 'module' && name !== 'exports') || this.syntax.isModule) return this.importer.global(this, name, at);
    const { heap } = this.interpreter;
    if (!this.commonJs) {
      this.commonJs = heap.object({ exports: heap.make('object').value });
      // Other files write to an `exports` of their own.
      this.commonJs.lookUp = (): undefined => undefined;
    }
    return name === 'module' ? this.commonJs.value : (findMember(this.commonJs, 'exports') ?? TOP);
  }

  /** Makes the file's variables, and gives the steps that fill them. */
  open(): { scope: Scope; steps: readonly Ir[] } {
    const component = componentOf(this.file);
    const { steps, names } = component ? lowerComponent(this.file, component).atLoad : lowerFile(this.file);
    const scope = (this.variables = new Scope(this));
    const hoisted = new Set(hoistedIn(this.file));
    for (const name of names)
      if (!this.deferred?.has(name))
        scope.cells.set(name, this.interpreter.heap.cell(hoisted.has(name) && !this.isTest ? UNDEFINED : TOP));
    return { scope, steps };
  }

  /**
   * Interprets the file's code unless that is done. Only a module that is loaded in its turn, with a `reach`, does anything
   * for sure. A declaration that changes nothing else waits until its name is asked for.
   */
  run(reach?: Reach): Scope | undefined {
    if (this.variables) return this.variables;
    const { interpreter, file } = this;
    const { deferred, steps: eager } = componentOf(file)
      ? ({} as Partial<LoadPlan>)
      : reach
        ? planInTurn(file)
        : planOnDemand(file);
    this.deferred = deferred;
    whileLoading(interpreter, this.registry.born, reach ?? Reach.May, this.isTest, () => {
      const { scope, steps } = this.open();
      for (const step of eager ?? steps) {
        interpreter.evaluate(step, scope);
        if (!interpreter.path.isLive) interpreter.path.reach = Reach.May;
      }
      if (reach === Reach.Must)
        for (const name of metadataReads(interpreter.project, file)) this.outer(name.text, name);
    });
    return this.variables;
  }

  private variable(name: string): Value | undefined {
    const { interpreter } = this;
    const scope = this.run();
    const step = this.deferred?.get(name);
    if (scope && step && !scope.cells.has(name)) {
      whileLoading(interpreter, this.registry.born, Reach.May, this.isTest, () => {
        scope.cells.set(name, interpreter.heap.cell(TOP));
        interpreter.evaluate(step, scope);
      });
    }
    return scope?.read(name, interpreter.time);
  }

  /** What `require` gives. */
  whole(): Value {
    const { isModule, exported } = this.syntax;
    if (isModule && !exported.has(WHOLE_EXPORT)) return this.namespace.value;
    return this.variable(WHOLE_EXPORT) ?? (this.commonJs && ownMember(this.commonJs, 'exports')) ?? TOP;
  }

  exported(name: string, at: ts.Node): Value | undefined {
    const { reexports, stars } = this.syntax.links;
    const passedOn = reexports.get(name);
    if (passedOn) return this.importer.take(this, passedOn.request, passedOn.imported, at, passedOn);
    const component = name === 'default' ? componentOf(this.file) : undefined;
    const scope = component && lowerComponent(this.file, component).onMount.steps.length > 0 ? this.run() : undefined;
    if (component && scope)
      return (this.component ??= componentFunction(this.interpreter, component, scope, this.registry.born));
    const variable = this.syntax.exported.get(name);
    const own = variable === undefined ? undefined : this.variable(variable);
    if (own) return own;
    const whole = this.whole();
    if (whole !== this.namespace.value) {
      const owner = onlyObject(whole);
      return name === 'default' || name === WHOLE_MODULE ? whole : owner && findMember(owner, name);
    }
    const star = stars.length > 0 && name !== 'default' ? this.starWith(name, stars) : undefined;
    return star && this.importer.take(this, star, name, at);
  }

  private starWith(name: string, stars: readonly Request[]): Request | undefined {
    const { project } = this.interpreter;
    const known = project.memo('stars', this.file, () => new Map<string, Request | undefined>());
    if (!known.has(name))
      known.set(
        name,
        stars.find((star) => leadsTo(project, star, name)),
      );
    return known.get(name);
  }
}
