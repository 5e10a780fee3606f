import ts from '#typescript';
import { loseTrack } from '../../interpreter/evaluation/escapes';
import { read } from '../../interpreter/evaluation/members';
import { noteNeed } from '../../interpreter/evaluation/notes';
import { promised } from '../../interpreter/evaluation/promises';
import type { Interpreter } from '../../interpreter/interpreter';
import { isListed } from '../../interpreter/ir/exports';
import { automatic } from '../../interpreter/library-model';
import { boolean, gapIn, literalIn, onlyObject } from '../../interpreter/state/lattice';
import { findMember, ownMember, peek } from '../../interpreter/state/lookup';
import { Reach } from '../../interpreter/state/path';
import { TOP, type Call, type Value } from '../../interpreter/state/values';
import { globalApis } from '../../libraries';
import type { FrameworkName, MockModule } from '../../libraries/vocabulary';
import { WHOLE_MODULE, type Binding, type Request } from '../../program/imports/import-bindings';
import { isValue, keptBindings, type Dependency } from '../../program/imports/module-graph';
import { modulesDoubledBy } from '../../program/module-doubles';
import { identifyImport, identifyModule, identifyRequest, type ModuleIdentity } from '../../program/module-identity';
import { Globals } from './globals';
import { inLoadOrder, isLinked, mayTouch } from './load-order';
import { LoadedModule, type Importer } from './loaded-module';
import {
  asExports,
  defaultByInterop,
  intercepts,
  isStandIn,
  manualMockFor,
  suppliedExports,
  unknownModule,
  type ModuleDouble,
} from './module-doubles';
import { Packages } from './packages';
import { Registries, type Loaded } from './registries';
import { emptyRegistry, whileLoading } from './registry';
import { surroundingsOf, type Surroundings } from './surroundings';

/** Re-exports that one name may pass through. A ring of them gives nothing. */
const LONGEST_DETOUR = 100;

/** Does what the runner does with modules: mocks them, loads them and remembers them. */
export class Modules implements Importer {
  /** The test file itself. */
  readonly test: LoadedModule;
  readonly surroundings: Surroundings;
  private readonly registries: Registries;
  private readonly packages: Packages;
  private readonly hoisted = new Set<ts.Node>();
  /** That of the setup files. */
  private readonly earlier: Loaded = emptyRegistry(new Map(), 0);
  /** What the factories of runners that never forget a mock have given. */
  private readonly made = this.earlier.made;
  private detour = 0;

  constructor(private readonly interpreter: Interpreter) {
    const { project, file } = interpreter;
    this.surroundings = surroundingsOf(project, file);
    this.packages = new Packages(interpreter);
    this.registries = interpreter.part(Registries);
    this.test = this.instanceOf(file, this.registry);
  }

  private get registry(): Loaded {
    return this.registries.current;
  }

  /** A setup file, which need not be in the program. */
  setup(file: ts.SourceFile): LoadedModule {
    const loaded = new LoadedModule(this.interpreter, this, file, this.earlier, true);
    if (!this.earlier.loaded.has(file)) this.earlier.loaded.set(file, loaded);
    return loaded;
  }

  /** A call that mocks or unmocks a module. One that the runner lifts to the top counts there alone. */
  mock({ node, given }: Call, runner: FrameworkName, meaning: MockModule, specifier: string): void {
    const { project, time, path } = this.interpreter;
    const file = node.getSourceFile();
    const isElsewhere =
      file !== this.interpreter.file && (meaning.hoisted ?? this.surroundings.setupFiles.includes(file));
    if (this.hoisted.has(node) || isElsewhere) return;
    if (meaning.hoisted && time.shared.since === 0) this.hoisted.add(node);
    const { registry } = this;
    const module = identifyModule(project, specifier, file);
    const doubles = new Map(registry.doubles);
    const patches = runner === 'bun' && module.source !== undefined && registry.loaded.has(module.source);
    // Options such as `{ spy: true }` in a factory's place keep the real module.
    const keepsReal = meaning.exports === 'factory' && onlyObject(given[1])?.kind === 'object';
    const isUncertain = path.since > 0;
    const born = time.shared.since === 0 ? 0 : time.now;
    if ((meaning.unmocks || keepsReal) && !isUncertain) doubles.delete(module.key);
    else doubles.set(module.key, { call: node, module, runner, meaning, given: given[1], patches, born, isUncertain });
    this.registries.setDoubles(doubles);
  }

  /** Loads what a module imports, under the mocks in force now. */
  loadImportsOf(module: LoadedModule, registry = this.registry): void {
    const { interpreter } = this;
    const { project, path } = interpreter;
    module.registry = registry;
    const reach = path.isMust && !path.catcher ? Reach.Must : Reach.May;
    const enter = ({ module: next, request }: Dependency): ts.SourceFile | undefined => {
      const double = this.doubleOf(next, registry, request.form);
      if (double?.given) this.exportsOf(double, registry);
      // The runner loads a module to copy its shape for an automatic mock.
      const source =
        double && (double.given ?? manualMockFor(this.interpreter.project, double)) ? undefined : next.source;
      if (!source || registry.loaded.has(source) || this.isMockedElsewhere(next, double)) return undefined;
      if (interpreter.time.shared.since > 0) this.registries.late.add(source);
      return this.instanceOf(source, registry).registry === this.earlier ? undefined : source;
    };
    const order = inLoadOrder(project, module.file, enter);
    const standIns = new Set(order.filter((file) => isStandIn(this.interpreter, file)).map(({ fileName }) => fileName));
    const isMocked = (key: string): boolean => registry.doubles.has(key) || standIns.has(key);
    const suppliesExports =
      standIns.size > 0 ||
      [...registry.doubles.values()].some((double) => double.given ?? manualMockFor(this.interpreter.project, double));
    for (const file of order) {
      const loaded = this.instanceOf(file, registry);
      if (suppliesExports) this.link(loaded);
      if (file !== interpreter.file && suppliesExports && mayTouch(project, file, isMocked)) loaded.run(reach);
    }
  }

  /** `require`, `import()`, or a framework's way to load a module; with `actual`, past its mock. */
  load(specifier: Value | undefined, from: ts.SourceFile, form: Request['form'], actual = false): Value {
    const path = literalIn(specifier);
    if (typeof path !== 'string') return loseTrack(this.interpreter, 'unseen-code');
    return this.loadModule(identifyModule(this.interpreter.project, path, from), path, form, actual);
  }

  take(from: LoadedModule, { specifier, form }: Request, name: string, at: ts.Node, binding?: Binding): Value {
    if (this.detour > LONGEST_DETOUR) return TOP;
    this.detour += 1;
    const module = identifyRequest(this.interpreter.project, specifier, from.file);
    const double = this.doubleOf(module, from.registry, form);
    const value = double
      ? this.takeFromDouble(double, from.registry, name, at, binding)
      : this.takeFromReal(module, specifier.text, from.registry, name, at);
    this.detour -= 1;
    return value;
  }

  global(from: LoadedModule, name: string): Value {
    const { interpreter } = this;
    const { heap } = interpreter;
    const { file } = from;
    if (name === 'require') return heap.function(({ given }) => this.require(from, given[0])).value;
    if (name === 'import')
      return heap.function(({ given, fate }) => promised(interpreter, fate, () => this.load(given[0], file, 'import')))
        .value;
    if (name === '.meta') return heap.object({ jest: interpreter.part(Globals).named('jest') }).value;
    const isKeyword = name === 'this' || name === 'super' || name === '.target';
    return isKeyword || (globalApis.has(name) && !interpreter.frame.isTest)
      ? TOP
      : interpreter.part(Globals).named(name);
  }

  /** What a module requires while it loads, it gets under the mocks of that time. */
  private require({ file, registry }: LoadedModule, specifier: Value | undefined): Value {
    const { project, time } = this.interpreter;
    const path = literalIn(specifier);
    if (!time.isLoading || typeof path !== 'string' || file === this.test.file)
      return this.load(specifier, file, 'require');
    return this.loadModule(identifyModule(project, path, file), path, 'require', false, registry);
  }

  loadModule(
    module: ModuleIdentity,
    specifier: string,
    form: Request['form'],
    actual: boolean,
    registry = this.registry,
  ): Value {
    const { time, run } = this.interpreter;
    const double = actual ? undefined : this.doubleOf(module, registry, form);
    if (double) return this.exportsOf(double, registry);
    if (!module.source || (!actual && this.isMockedElsewhere(module)))
      return this.packages.get(module, specifier).value;
    const isNew = !registry.loaded.has(module.source);
    const loaded = this.instanceOf(module.source, registry);
    if (isNew && time.shared.since > 0) this.registries.late.add(module.source);
    // Its top-level code is followed only as far as is needed.
    if (this.registries.late.has(module.source)) run.ledger.addLimit('late-module');
    if (isNew && loaded.registry !== this.earlier) this.loadImportsOf(loaded, registry);
    return form === 'require' ? loaded.whole() : loaded.namespace.value;
  }

  private takeFromReal(module: ModuleIdentity, specifier: string, registry: Loaded, name: string, at: ts.Node): Value {
    if (!module.source || this.isMockedElsewhere(module)) {
      const foreign = this.packages.get(module, specifier);
      return name === WHOLE_MODULE ? foreign.value : (peek(foreign, name) ?? TOP);
    }
    const loaded = this.instanceOf(module.source, registry);
    if (name === WHOLE_MODULE) return loaded.whole();
    // A stub on the namespace reaches those who import the name.
    const { namespace } = loaded;
    namespace.touch();
    const value = ownMember(namespace, name) ?? loaded.exported(name, at);
    const isListedStandIn =
      !value &&
      loaded.isTest &&
      isListed(loaded.file) &&
      modulesDoubledBy(this.interpreter.project, loaded.file).length > 0;
    return value ?? (isListedStandIn ? gapIn({ owner: loaded.file, mock: loaded.file, name, at }) : TOP);
  }

  takeFromDouble(double: ModuleDouble, registry: Loaded, name: string, at: ts.Node, binding?: Binding): Value {
    const { interpreter } = this;
    const exports = this.exportsOf(double, registry);
    if (name === WHOLE_MODULE) return exports;
    const whole = onlyObject(exports);
    if (name === 'default' && whole?.kind === 'foreign') return findMember(whole, name) ?? exports;
    const byInterop = name === 'default' ? defaultByInterop(interpreter, double, exports, at) : undefined;
    if (byInterop) return byInterop;
    if (whole?.mock && !peek(whole, name)) {
      if (binding && !isValue(interpreter.project, binding) && !ts.isTypeReferenceNode(at.parent)) return TOP;
      if (!binding) return read(interpreter, asExports(double, whole, false).value, name, at);
    }
    return read(interpreter, exports, name, at);
  }

  /** Notes the imported names that a runner which links strictly would refuse. */
  private link({ file, registry }: LoadedModule): void {
    const { interpreter } = this;
    const { project } = interpreter;
    if (![...registry.doubles.values()].some((double) => isLinked(project, double, file))) return;
    for (const { request, imported: name, local } of keptBindings(project, file)) {
      const double = this.doubleOf(identifyImport(project, request.specifier), registry, request.form);
      if (!double || !isLinked(project, double, file) || name === WHOLE_MODULE || request.form === 'require') continue;
      const exports = onlyObject(this.exportsOf(double, registry));
      if (exports?.origin && !peek(exports, name) && isValue(project, { request, imported: name, local }))
        noteNeed(interpreter, { owner: exports.origin, mock: double.call, name, at: local }, 'imports', true);
    }
  }

  doubleOf({ key }: ModuleIdentity, { doubles }: Loaded, form: Request['form']): ModuleDouble | undefined {
    const double = doubles.get(key);
    return double && intercepts(double, form) && !this.surroundings.perhapsMocked.has(key) ? double : undefined;
  }

  isMockedElsewhere({ key, source }: ModuleIdentity, own?: ModuleDouble): boolean {
    const { perhapsMocked, mockedBySetup, hasAliases, spared } = this.surroundings;
    const isProduction = source !== undefined && this.interpreter.project.sideOf(source) === 'production';
    if (spared && isProduction && !own && !spared.has(key)) return true;
    if (!hasAliases && source && isStandIn(this.interpreter, source)) return true;
    return perhapsMocked.has(key) || (!own && mockedBySetup.has(key));
  }

  private exportsOf(double: ModuleDouble, registry: Loaded): Value {
    const { interpreter } = this;
    const { time, path, project } = interpreter;
    const { given, module, runner } = double;
    interpreter.run.ledger.loadedMocks.add(double.call);
    // Jest runs a factory again once the modules are reset.
    const { exports, born: since } = runner === 'jest' ? registry.made : this.made;
    const known = exports.get(double);
    if (known) return known;
    const born = Math.max(since, double.born);
    const { isLoadingLate } = time;
    time.isLoadingLate ||= born < time.shared.since;
    whileLoading(interpreter, born, path.reach || Reach.May, true, () => {
      // A factory that loads its own module gets this.
      exports.set(double, double.isUncertain ? unknownModule(interpreter) : automatic(interpreter).value);
      const manual = given ? undefined : manualMockFor(project, double);
      const original = (): Value =>
        this.loadModule(module, module.key, 'import', true, born === 0 ? this.test.registry : registry);
      if (double.isUncertain) return;
      if (manual) exports.set(double, this.manualExports(double, this.instanceOf(manual, registry)));
      else if (given) exports.set(double, suppliedExports(interpreter, double, given, original));
    });
    time.isLoadingLate = isLoadingLate;
    return exports.get(double) ?? TOP;
  }

  private manualExports(double: ModuleDouble, manual: LoadedModule): Value {
    const { file, namespace } = manual;
    if (manual.whole() !== namespace.value) return manual.whole();
    namespace.change({ sealed: isListed(file) });
    this.interpreter.heap.define(namespace, '__esModule', boolean(true));
    return asExports(double, namespace, false).value;
  }

  instanceOf(file: ts.SourceFile, registry: Loaded): LoadedModule {
    let loaded = registry.loaded.get(file);
    if (!loaded) {
      const isEarlier = this.surroundings.preloaded.has(file) && file !== this.interpreter.file;
      loaded =
        (isEarlier && this.earlier.loaded.get(file)) ||
        new LoadedModule(this.interpreter, this, file, isEarlier ? this.earlier : registry);
      registry.loaded.set(file, loaded);
      loaded.registry.loaded.set(file, loaded);
    }
    return loaded;
  }
}
