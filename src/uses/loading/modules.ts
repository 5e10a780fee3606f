import ts from '#typescript';
import { globalApis } from '../../libraries';
import type { LoadWithMocks } from '../../libraries/library-vocabulary';
import type { FrameworkName, MockModule } from '../../libraries/vocabulary';
import { WHOLE_MODULE, type Binding, type Request } from '../../program/imports/import-bindings';
import { allUsesIn, exportsReadBy, isShadowed } from '../../program/imports/import-uses';
import { dependenciesOf, isValue, keptBindings, type Dependency } from '../../program/imports/module-graph';
import { modulesDoubledBy } from '../../program/module-doubles';
import { identifyImport, identifyModule, type ModuleIdentity } from '../../program/module-identity';
import { findMember } from '../replay/heap';
import type { Machine } from '../replay/machine';
import { peek, read } from '../replay/members';
import { noteNeed, requirePresent } from '../replay/notes';
import { Reach } from '../replay/path';
import { promised } from '../replay/promises';
import { ANYTHING, boolean, gapIn, literalIn, onlyEntity, type Call, type Held } from '../replay/things';
import { isListed } from '../summary/exports';
import { Globals } from './globals';
import { inLoadOrder, isLinked, mayTouch } from './load-order';
import { LoadedModule, whileLoading, type Importer, type Registry } from './loaded-module';
import {
  asExports,
  automatic,
  defaultByInterop,
  intercepts,
  manualMockFor,
  suppliedExports,
  type ModuleDouble,
} from './module-doubles';
import { Packages } from './packages';
import { surroundingsOf, type Surroundings } from './surroundings';

/** Re-exports that one name may pass through. A ring of them gives nothing. */
const LONGEST_DETOUR = 100;

/** Does what the runner does with modules: mocks them, loads them and remembers them. */
export class Modules implements Importer {
  /** The test file itself. */
  readonly test: LoadedModule;
  private registry: Registry = { doubles: new Map(), loaded: new Map() };
  private readonly surroundings: Surroundings;
  private readonly packages = new Packages();
  private readonly hoisted = new Set<ts.Node>();
  private readonly earlier: Registry = { doubles: new Map(), loaded: new Map() };
  private detour = 0;

  constructor(private readonly machine: Machine) {
    this.surroundings = surroundingsOf(machine.project, machine.file);
    this.test = this.instanceOf(machine.file, this.registry);
  }

  /** A call that mocks or unmocks a module. One that the runner lifts to the top counts there alone. */
  mock({ node, given }: Call, runner: FrameworkName, meaning: MockModule, specifier: string): void {
    const file = node.getSourceFile();
    if (this.hoisted.has(node) || (meaning.hoisted && file !== this.machine.file)) return;
    if (meaning.hoisted) this.hoisted.add(node);
    const module = identifyModule(this.machine.project, specifier, file);
    const doubles = new Map(this.registry.doubles);
    const patches = runner === 'bun' && module.source !== undefined && this.registry.loaded.has(module.source);
    // Options such as `{ spy: true }` in a factory's place keep the real module.
    const keepsReal = meaning.exports === 'factory' && onlyEntity(given[1])?.kind === 'object';
    if (meaning.unmocks || keepsReal) doubles.delete(module.key);
    else doubles.set(module.key, { call: node, module, runner, meaning, given: given[1], patches });
    this.registry = { doubles, loaded: this.registry.loaded };
  }

  reset(): void {
    this.registry = { doubles: this.registry.doubles, loaded: new Map() };
  }

  /** Whether a later test is under what a test mocks depends on its hooks, so those modules become unknown. */
  isolate(test: () => void): void {
    const before = this.registry.doubles;
    test();
    if (this.registry.doubles === before) return;
    const doubles = new Map(before);
    for (const [key, double] of this.registry.doubles)
      if (before.get(key) !== double) doubles.set(key, { ...double, exports: automatic().held });
    this.registry = { doubles, loaded: this.registry.loaded };
  }

  /** Loads what a module imports, under the mocks in force now. */
  loadImportsOf(module: LoadedModule): void {
    const { machine, registry } = this;
    const { project, path } = machine;
    module.registry = registry;
    const reach = path.isSure && !path.catcher ? Reach.Sure : Reach.Possible;
    const enter = ({ module: next, request }: Dependency): ts.SourceFile | undefined => {
      const double = this.doubleOf(next, registry, request.form);
      if (double?.given) this.exportsOf(double, registry);
      // The runner loads a module to copy its shape for an automatic mock.
      const source = double && (double.given ?? manualMockFor(this.machine.project, double)) ? undefined : next.source;
      if (!source || registry.loaded.has(source) || this.isMockedElsewhere(next, double)) return undefined;
      return this.instanceOf(source, registry).registry === this.earlier ? undefined : source;
    };
    const order = inLoadOrder(project, module.file, enter);
    const standIns = new Set(order.filter((file) => this.isStandIn(file)).map(({ fileName }) => fileName));
    const isMocked = (key: string): boolean => registry.doubles.has(key) || standIns.has(key);
    const suppliesExports =
      standIns.size > 0 ||
      [...registry.doubles.values()].some((double) => double.given ?? manualMockFor(this.machine.project, double));
    for (const file of order) {
      const loaded = this.instanceOf(file, registry);
      if (suppliesExports) this.link(loaded);
      if (file !== machine.file && suppliesExports && mayTouch(project, file, isMocked)) loaded.run(reach);
    }
  }

  /** Takes each use of a mocked export by the modules that a test imports as possible, though no test comes to it. */
  tryEveryUse(): void {
    const { project, path } = this.machine;
    const { file, registry } = this.test;
    for (const { module, request } of dependenciesOf(project, file)) {
      const isReal = module.source && !this.doubleOf(module, registry, request.form) && !this.isMockedElsewhere(module);
      const loaded = isReal && module.source && this.instanceOf(module.source, registry);
      for (const use of loaded ? allUsesIn(loaded.file) : []) {
        const { request: from } = use.binding;
        const double = loaded && this.doubleOf(identifyImport(project, from.specifier), loaded.registry, from.form);
        if (!double || isShadowed(use, project.checker)) continue;
        for (const { name, node } of exportsReadBy(use))
          path.aside(Reach.Possible, () =>
            requirePresent(this.machine, this.takeFromDouble(double, registry, name, node, use.binding), 'reads'),
          );
      }
    }
  }

  /** `require`, `import()`, or a framework's way to load a module; with `actual`, past its mock. */
  load(specifier: Held | undefined, from: ts.SourceFile, form: Request['form'], actual = false): Held {
    const path = literalIn(specifier);
    if (typeof path !== 'string') return ANYTHING;
    return this.loadModule(identifyModule(this.machine.project, path, from), path, form, actual);
  }

  /** Loads a module afresh, with some of its imports laid over by the test's own, as proxyquire and esmock do. */
  loadWith({ node, given: [specifier, ...maps] }: Call, { relativeTo }: LoadWithMocks): Held {
    const { project } = this.machine;
    const path = literalIn(specifier);
    const module = typeof path === 'string' ? identifyModule(project, path, node.getSourceFile()) : undefined;
    if (!module?.source) return ANYTHING;
    const outer = this.registry;
    const doubles = new Map(outer.doubles);
    const meaning = { does: 'mock-module', exports: 'value' } as const;
    for (const [name, { held: given }] of maps.flatMap((map) => [...(onlyEntity(map)?.members ?? [])])) {
      const mocked = identifyModule(project, name, relativeTo === 'loaded' ? module.source : node.getSourceFile());
      doubles.set(mocked.key, { call: node, module: mocked, runner: 'library', meaning, given, patches: true });
    }
    this.registry = { doubles, loaded: new Map() };
    const loaded = this.loadModule(module, module.key, 'require', true);
    this.registry = outer;
    return loaded;
  }

  take(from: LoadedModule, { specifier, form }: Request, name: string, at: ts.Node, binding?: Binding): Held {
    if (this.detour > LONGEST_DETOUR) return ANYTHING;
    this.detour += 1;
    const module = identifyImport(this.machine.project, specifier);
    const double = this.doubleOf(module, from.registry, form);
    const held = double
      ? this.takeFromDouble(double, from.registry, name, at, binding)
      : this.takeFromReal(module, specifier.text, from.registry, name, at);
    this.detour -= 1;
    return held;
  }

  global({ file }: LoadedModule, name: string): Held {
    const { machine } = this;
    const { heap } = machine;
    if (name === 'require') return heap.function(({ given }) => this.load(given[0], file, 'require')).held;
    if (name === 'import')
      return heap.function(({ given, fate }) => promised(machine, fate, () => this.load(given[0], file, 'import')))
        .held;
    if (name === '.meta') return heap.object({ jest: machine.part(Globals).named('jest') }).held;
    const isKeyword = name === 'this' || name === 'super' || name === '.target';
    return isKeyword || (globalApis.has(name) && !machine.frame.isTest) ? ANYTHING : machine.part(Globals).named(name);
  }

  private loadModule(module: ModuleIdentity, specifier: string, form: Request['form'], actual: boolean): Held {
    const { registry } = this;
    const double = actual ? undefined : this.doubleOf(module, registry, form);
    if (double) return this.exportsOf(double, registry);
    if (!module.source || (!actual && this.isMockedElsewhere(module))) return this.packages.get(module, specifier).held;
    const isNew = !registry.loaded.has(module.source);
    const loaded = this.instanceOf(module.source, registry);
    if (isNew && loaded.registry !== this.earlier) this.loadImportsOf(loaded);
    return form === 'require' ? loaded.whole() : loaded.namespace.held;
  }

  private takeFromReal(module: ModuleIdentity, specifier: string, registry: Registry, name: string, at: ts.Node): Held {
    if (!module.source || this.isMockedElsewhere(module)) {
      const foreign = this.packages.get(module, specifier);
      return name === WHOLE_MODULE ? foreign.held : (peek(foreign, name) ?? ANYTHING);
    }
    const loaded = this.instanceOf(module.source, registry);
    if (name === WHOLE_MODULE) return loaded.whole();
    // A stub on the namespace reaches those who import the name.
    const held = loaded.namespace.members.has(name) ? findMember(loaded.namespace, name) : loaded.exported(name, at);
    const isStandIn =
      !held && loaded.isTest && isListed(loaded.file) && modulesDoubledBy(this.machine.project, loaded.file).length > 0;
    return held ?? (isStandIn ? gapIn({ owner: loaded.file, mock: loaded.file, name, at }) : ANYTHING);
  }

  private takeFromDouble(double: ModuleDouble, registry: Registry, name: string, at: ts.Node, binding?: Binding): Held {
    const { machine } = this;
    const exports = this.exportsOf(double, registry);
    if (name === WHOLE_MODULE) return exports;
    const whole = onlyEntity(exports);
    if (name === 'default' && whole?.kind === 'foreign') return findMember(whole, name) ?? exports;
    const byInterop = name === 'default' ? defaultByInterop(machine, double, exports, at) : undefined;
    if (byInterop) return byInterop;
    if (whole?.mock && !peek(whole, name)) {
      if (binding && !isValue(machine.project, binding) && !ts.isTypeReferenceNode(at.parent)) return ANYTHING;
      if (!binding) return read(machine, asExports(double, whole, false).held, name, at);
    }
    return read(machine, exports, name, at);
  }

  /** Notes the imported names that a runner which links strictly would refuse. */
  private link({ file, registry }: LoadedModule): void {
    const { machine } = this;
    const { project } = machine;
    if (![...registry.doubles.values()].some((double) => isLinked(project, double, file))) return;
    for (const { request, imported: name, local } of keptBindings(project, file)) {
      const double = this.doubleOf(identifyImport(project, request.specifier), registry, request.form);
      if (!double || !isLinked(project, double, file) || name === WHOLE_MODULE || request.form === 'require') continue;
      const exports = onlyEntity(this.exportsOf(double, registry));
      if (exports?.origin && !peek(exports, name) && isValue(project, { request, imported: name, local }))
        noteNeed(machine, { owner: exports.origin, mock: double.call, name, at: local }, 'imports', true);
    }
  }

  private doubleOf({ key }: ModuleIdentity, { doubles }: Registry, form: Request['form']): ModuleDouble | undefined {
    const double = doubles.get(key);
    return double && intercepts(double, form) && !this.surroundings.perhapsMocked.has(key) ? double : undefined;
  }

  private isMockedElsewhere({ key, source }: ModuleIdentity, own?: ModuleDouble): boolean {
    const { perhapsMocked, mockedBySetup, hasAliases } = this.surroundings;
    if (!hasAliases && source && this.isStandIn(source)) return true;
    return perhapsMocked.has(key) || (!own && mockedBySetup.has(key));
  }

  private isStandIn(file: ts.SourceFile): boolean {
    const { project } = this.machine;
    return (
      file !== this.machine.file &&
      project.sideOf(file) === 'test' &&
      modulesDoubledBy(project, file).some(({ by }) => by === 'alias')
    );
  }

  private exportsOf(double: ModuleDouble, registry: Registry): Held {
    if (double.exports) return double.exports;
    const { machine } = this;
    const { given, module } = double;
    // A factory that loads its own module gets this.
    double.exports = automatic().held;
    const manual = given ? undefined : manualMockFor(this.machine.project, double);
    if (manual) double.exports = this.manualExports(double, this.instanceOf(manual, registry));
    else if (given) {
      const original = (): Held => this.loadModule(module, module.key, 'import', true);
      whileLoading(machine, machine.path.reach || Reach.Possible, true, () => {
        double.exports = suppliedExports(machine, double, given, original);
      });
    }
    return double.exports;
  }

  private manualExports(double: ModuleDouble, manual: LoadedModule): Held {
    const { file, namespace } = manual;
    if (manual.whole() !== namespace.held) return manual.whole();
    namespace.sealed = isListed(file);
    this.machine.heap.define(namespace, '__esModule', boolean(true));
    return asExports(double, namespace, false).held;
  }

  private instanceOf(file: ts.SourceFile, registry: Registry): LoadedModule {
    let loaded = registry.loaded.get(file);
    if (!loaded) {
      const isEarlier = this.surroundings.preloaded.has(file) && file !== this.machine.file;
      loaded =
        (isEarlier && this.earlier.loaded.get(file)) ||
        new LoadedModule(this.machine, this, file, isEarlier ? this.earlier : registry);
      registry.loaded.set(file, loaded);
      loaded.registry.loaded.set(file, loaded);
    }
    return loaded;
  }
}
