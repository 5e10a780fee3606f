import ts from '#typescript';
import { classScopes } from '../interpreter/evaluation/classes';
import { reveal, share } from '../interpreter/evaluation/escapes';
import { settle } from '../interpreter/evaluation/promises';
import type { Interpreter } from '../interpreter/interpreter';
import { decoratorsOf, lowerClass } from '../interpreter/ir/declarations';
import { lower } from '../interpreter/ir/expressions';
import { firstArguments } from '../interpreter/library-model';
import { agreed, isNullish, isUntyped, only, onlyObject } from '../interpreter/state/lattice';
import { option } from '../interpreter/state/lookup';
import type { Scope } from '../interpreter/state/scope';
import { BOTTOM, HeapObject, TOP, widen, type Value } from '../interpreter/state/values';
import { INJECT, RECIPES } from './containers';
import { write } from '../interpreter/evaluation/members';
import { plainName } from '../syntax/functions';

type Maker = (at: ts.Node) => Value;

const INJECTING_DECORATOR = /^@nestjs\/[\w-]+:Inject/;
/** Whatever needs this is made anew for each request. */
const REQUEST = '@nestjs/core:REQUEST';

/** The dependency injection of Nest's and Angular's testing modules, and of the libraries that build on them. */
export class Container {
  /** The class that a builder was asked for. */
  subject: Value = TOP;
  /** Tokens for which the framework gives something of its own, whatever is provided. */
  reserved: ReadonlySet<string> = new Set();
  private readonly providers = new Map<unknown, Maker>();
  private readonly overrides = new Map<unknown, Maker>();
  private readonly instances = new Map<unknown, Value>();
  /** The tokens that libraries derive from a class or a name, as `getRepositoryToken(User)` does. */
  private readonly derivedTokens = new Map<unknown, object>();
  private makeUnprovided: (() => Value) | undefined;
  private hasScopes = false;

  constructor(private readonly interpreter: Interpreter) {}

  clear(): void {
    for (const table of [this.providers, this.overrides, this.instances]) table.clear();
  }

  begin(subject: Value, makeUnprovided: () => Value): void {
    this.clear();
    Object.assign(this, { subject, makeUnprovided });
  }

  /** Takes a list of providers, in which a later one wins. */
  provide(list: Value | undefined, isCertain = true): void {
    const { path, heap } = this.interpreter;
    const provider = onlyObject(list);
    if (!list || provider?.kind === 'foreign' || agreed(list, isNullish)) return;
    if (provider?.items) return provider.items.forEach((item) => this.provide(item, isCertain));
    const token = provider?.kind === 'function' ? list : option(list, 'provide');
    const key = provider && this.tokenOf(token);
    if (!token || key === undefined) return this.provideUnknown(list);
    this.hasScopes ||= option(list, 'scope') !== undefined;
    const recipe = token === list ? (at: ts.Node): Value => this.construct(list, at) : this.recipeIn(list);
    const isOne = recipe && !option(list, 'multi') && isCertain && path.since === 0;
    if (!isOne) reveal(this.interpreter, list);
    this.providers.set(
      key,
      isOne ? recipe : (at): Value => (path.possibly(() => recipe?.(at) ?? BOTTOM), heap.opaque()),
    );
    this.instances.delete(key);
  }

  override(token: Value, recipe: Maker = (): Value => this.interpreter.heap.opaque()): void {
    const key = this.tokenOf(token);
    if (key === undefined) return this.provideUnknown(token);
    this.overrides.set(key, recipe);
    this.instances.clear();
  }

  recipeIn(provider: Value | undefined): Maker | undefined {
    const kind = RECIPES.find((name) => option(provider, name));
    const given = kind && option(provider, kind);
    return given && this.recipeOf(kind, given, option(provider, 'inject') ?? option(provider, 'deps'));
  }

  recipeOf(kind: string, given: Value, needs?: Value): Maker {
    if (kind === 'useValue') return () => given;
    if (kind === 'useClass') return (at) => this.construct(given, at);
    if (kind === 'useExisting') return (at) => this.get(given, at, true);
    return (node) => {
      const tokens = onlyObject(needs ?? option(given, 'inject'))?.items ?? [];
      const call = {
        node,
        given: tokens.map((token) => this.get(token, node, false)),
        more: true,
        fate: 'awaited' as const,
      };
      return settle(this.interpreter.call(option(given, 'factory') ?? given, call)).content;
    };
  }

  /** A class that nothing provides is made only if `makes`. Otherwise it may be real or mocked, and so is unknown. */
  get(token: Value, at: ts.Node, makes: boolean): Value {
    return this.instanceFor(this.tokenOf(token), at, makes ? token : undefined);
  }

  /** Makes everything that is provided, as Nest does when a module is compiled. */
  makeAll(at: ts.Node): void {
    for (const key of this.providers.keys()) if (this.interpreter.path.isLive) this.instanceFor(key, at);
  }

  construct(made: Value, node: ts.Node): Value {
    const { interpreter } = this;
    let owner = onlyObject(made);
    if (!owner?.run) return interpreter.heap.opaque();
    const constructorOf = ({ code }: HeapObject): ts.ConstructorDeclaration | undefined =>
      code && ts.isClassLike(code) ? lowerClass(code).construct : undefined;
    while (!constructorOf(owner) && owner.parent) owner = owner.parent;
    const scope = classScopes.of(owner);
    const given = (constructorOf(owner)?.parameters ?? []).map((parameter) =>
      scope ? this.instanceFor(this.tokenAt(parameter, scope), node) : TOP,
    );
    const instance = interpreter.call(made, { node, given, constructs: true, more: true });
    for (let each = onlyObject(made); each && interpreter.path.isLive; each = each.parent)
      this.injectFields(instance, each, node);
    return instance;
  }

  /** The objects that it has made or been given, if each lasts as long as the container does. */
  singletons(): HeapObject[] | undefined {
    const hasOptions = (code: ts.Node | undefined): boolean =>
      code !== undefined &&
      decoratorsOf(code).some(
        ({ expression }) => ts.isCallExpression(expression) && expression.arguments.some(ts.isObjectLiteralExpression),
      );
    const keys = [...this.instances.keys()].filter((key) => key instanceof HeapObject);
    if (this.hasScopes || keys.some(({ code, path }) => hasOptions(code) || path === REQUEST)) return undefined;
    const made = [...this.providers.keys()].map((key) => onlyObject(this.instances.get(key)));
    return [...new Set(made.filter((each) => each !== undefined))];
  }

  /** Nest fills the fields that ask for a token once the constructor has run. */
  private injectFields(instance: Value, maker: HeapObject, node: ts.Node): void {
    const { interpreter } = this;
    const scope = classScopes.of(maker);
    if (!scope || !maker.code || !ts.isClassLike(maker.code)) return;
    const injects = ({ expression }: ts.Decorator): boolean =>
      ts.isCallExpression(expression) &&
      INJECTING_DECORATOR.test(onlyObject(interpreter.evaluate(lower(expression.expression), scope))?.path ?? '');
    for (const field of maker.code.members.filter(ts.isPropertyDeclaration)) {
      if (decoratorsOf(field).some(injects))
        write(interpreter, instance, plainName(field), this.instanceFor(this.tokenAt(field, scope), node), node);
    }
  }

  /** It may replace any provider so far. */
  private provideUnknown(provider: Value): void {
    const { interpreter } = this;
    share(interpreter, [provider], interpreter.entry);
    for (const [key, recipe] of this.providers)
      this.providers.set(key, (at) => widen(interpreter.path.possibly(() => recipe(at))));
  }

  private instanceFor(key: unknown, at: ts.Node, made?: Value): Value {
    const { heap } = this.interpreter;
    if (key === undefined) return heap.opaque();
    let value = this.instances.get(key);
    if (!value) {
      // Two classes that need each other get this too.
      const isOfLibrary = key instanceof HeapObject && key.path !== undefined && !key.hidesCode;
      value = this.makeUnprovided?.() ?? (isOfLibrary ? heap.foreign().value : heap.opaque());
      this.instances.set(key, value);
      const isReserved = key instanceof HeapObject && this.reserved.has(key.path ?? '');
      const recipe = isReserved ? undefined : (this.overrides.get(key) ?? this.providers.get(key));
      if (recipe ?? (made && !isOfLibrary))
        this.instances.set(key, (value = recipe ? recipe(at) : this.construct(made ?? TOP, at)));
    }
    return value;
  }

  private tokenOf(value: Value | undefined): unknown {
    const atom = value && only(value);
    if (!atom || atom.kind === 'scalar') return atom?.value;
    const source = isUntyped(atom) ? this.tokenOf(firstArguments.of(atom)) : undefined;
    return source === undefined ? atom : this.derivedFrom(source);
  }

  private derivedFrom(source: unknown): object {
    const token = this.derivedTokens.get(source) ?? {};
    this.derivedTokens.set(source, token);
    return token;
  }

  /** What a parameter asks for: `@Inject(token)`, a decorator such as `@InjectRepository(User)`, or its class. */
  private tokenAt(parameter: ts.ParameterDeclaration | ts.PropertyDeclaration, scope: Scope): unknown {
    const evaluate = (node: ts.Node): Value => this.interpreter.evaluate(lower(node), scope);
    const calls = decoratorsOf(parameter).flatMap(({ expression }) =>
      ts.isCallExpression(expression) ? expression : [],
    );
    for (const {
      expression,
      arguments: [argument],
    } of calls) {
      if (!argument) continue;
      const token = this.tokenOf(evaluate(argument));
      const isPlain = onlyObject(evaluate(expression))?.path?.endsWith(`:${INJECT}`);
      return isPlain || token === undefined ? token : this.derivedFrom(token);
    }
    // A decorator of the project's may ask for any token, and `@Self()` looks elsewhere.
    const asksByType = (path = ''): boolean => path.endsWith(':Optional') || path.endsWith(`:${INJECT}`);
    if (calls.some(({ expression }) => !asksByType(onlyObject(evaluate(expression))?.path))) return undefined;
    const { type } = parameter;
    return type && ts.isTypeReferenceNode(type) && ts.isIdentifier(type.typeName)
      ? this.tokenOf(evaluate(type.typeName))
      : undefined;
  }
}
