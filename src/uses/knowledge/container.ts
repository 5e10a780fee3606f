import ts from '#typescript';
import { classScopes } from '../replay/classes';
import { forEachWithin } from '../replay/escapes';
import type { Machine } from '../replay/machine';
import { option } from '../replay/members';
import { settle } from '../replay/promises';
import type { Scope } from '../replay/scope';
import { ANYTHING, only, onlyEntity, type Held } from '../replay/things';
import { stepOf } from '../summary/expressions';
import { decoratorsOf, summaryOfClass } from '../summary/summaries';

type Recipe = (at: ts.Node) => Held;

interface Contents {
  providers: Map<unknown, Recipe>;
  overrides: Map<unknown, Recipe>;
  instances: Map<unknown, Held>;
}

function emptyContents(): Contents {
  return { providers: new Map(), overrides: new Map(), instances: new Map() };
}

export const RECIPES = ['useValue', 'useClass', 'useFactory', 'useExisting'] as const;

/** The lists of a testing module whose classes it makes itself. */
const CLASS_LISTS = ['providers', 'controllers'];

/** What Angular gives a component from its own element, whatever the testing module provides. */
const ELEMENT_TOKENS = new Set(
  ['Injector', 'ChangeDetectorRef', 'ElementRef', 'TemplateRef', 'ViewContainerRef', 'Renderer2', 'DestroyRef'].map(
    (name) => `@angular/core:${name}`,
  ),
);

/** The dependency injection of Nest's and Angular's testing modules. */
export class Container {
  /** The class that a builder was asked for. */
  subject: Held = ANYTHING;
  private contents: Contents = emptyContents();
  /** The tokens that libraries derive from a class or a name, as `getRepositoryToken(User)` does. */
  private readonly derivedTokens = new Map<unknown, object>();

  constructor(private readonly machine: Machine) {}

  isolate(test: () => void): void {
    const before = this.contents;
    const { providers, overrides, instances } = before;
    this.contents = { providers: new Map(providers), overrides: new Map(overrides), instances: new Map(instances) };
    test();
    this.contents = before;
  }

  clear(): void {
    this.contents = emptyContents();
  }

  begin(subject: Held): void {
    this.clear();
    this.subject = subject;
  }

  /** Takes the providers from what a test hands to a library. Says whether there were any. */
  takeProviders(given: readonly Held[]): boolean {
    const { providers, instances } = this.contents;
    const visit = (held: Held): void => {
      const token = option(held, 'provide');
      const recipe = token && (option(held, 'multi') ? (): Held => ANYTHING : this.recipeIn(held));
      if (token && recipe) add(token, recipe);
      for (const list of CLASS_LISTS)
        for (const item of onlyEntity(option(held, list))?.items ?? [])
          if (onlyEntity(item)?.kind === 'function') add(item, (at) => this.construct(item, at));
    };
    let found = false;
    const add = (token: Held, recipe: Recipe): void => {
      found = true;
      providers.set(this.tokenOf(token), recipe);
      instances.delete(this.tokenOf(token));
    };
    forEachWithin(given, visit, 4);
    return found;
  }

  override(token: Held, recipe: Recipe = (): Held => ANYTHING): void {
    this.contents.overrides.set(this.tokenOf(token), recipe);
    this.contents.instances.clear();
  }

  recipeIn(provider: Held | undefined): Recipe | undefined {
    const kind = RECIPES.find((name) => option(provider, name));
    const given = kind && option(provider, kind);
    return given && this.recipeOf(kind, given, option(provider, 'inject') ?? option(provider, 'deps'));
  }

  recipeOf(kind: string, given: Held, needs?: Held): Recipe {
    if (kind === 'useValue') return () => given;
    if (kind === 'useClass') return (at) => this.construct(given, at);
    if (kind === 'useExisting') return (at) => this.get(given, at, true);
    return (node) => {
      const tokens = onlyEntity(needs)?.items ?? [];
      const call = {
        node,
        given: tokens.map((token) => this.get(token, node, false)),
        more: true,
        fate: 'awaited' as const,
      };
      return settle(this.machine.call(option(given, 'factory') ?? given, call)).content;
    };
  }

  /** A class that nothing provides is made only if `makes`. Otherwise it may be real or mocked, and so is unknown. */
  get(token: Held, at: ts.Node, makes: boolean): Held {
    return this.instanceFor(this.tokenOf(token), at, makes ? token : undefined);
  }

  construct(made: Held, node: ts.Node): Held {
    const { machine } = this;
    let owner = onlyEntity(made);
    if (!owner?.run) return this.unknownInstance();
    while (owner.code && ts.isClassLike(owner.code) && !summaryOfClass(owner.code).construct && owner.parent)
      owner = owner.parent;
    const scope = classScopes.of(owner);
    const parameters =
      (owner.code && ts.isClassLike(owner.code) && summaryOfClass(owner.code).construct?.parameters) || [];
    const given = parameters.map((parameter) =>
      scope ? this.instanceFor(this.tokenAt(parameter, scope), node) : ANYTHING,
    );
    return machine.call(made, { node, given, constructs: true, more: true });
  }

  private instanceFor(key: unknown, at: ts.Node, made?: Held): Held {
    if (key === undefined) return ANYTHING;
    const { providers, overrides, instances } = this.contents;
    let held = instances.get(key);
    if (!held) {
      // Two classes that need each other get this.
      instances.set(key, (held = this.unknownInstance()));
      const recipe = overrides.get(key) ?? providers.get(key);
      if (recipe ?? made) instances.set(key, (held = recipe ? recipe(at) : this.construct(made ?? ANYTHING, at)));
    }
    return held;
  }

  private unknownInstance(): Held {
    return this.machine.heap.make('foreign').held;
  }

  private tokenOf(held: Held | undefined): unknown {
    const thing = held && only(held);
    if (!thing || thing.kind === 'scalar') return thing?.value;
    if (ELEMENT_TOKENS.has(thing.path ?? '')) return undefined;
    const source = thing.kind === 'foreign' && !thing.exists ? this.tokenOf(thing.content) : undefined;
    return source === undefined ? thing : this.derivedFrom(source);
  }

  private derivedFrom(source: unknown): object {
    const token = this.derivedTokens.get(source) ?? {};
    this.derivedTokens.set(source, token);
    return token;
  }

  /** What a parameter asks for: `@Inject(token)`, a decorator such as `@InjectRepository(User)`, or its class. */
  private tokenAt(parameter: ts.ParameterDeclaration, scope: Scope): unknown {
    const evaluate = (node: ts.Node): Held => this.machine.evaluate(stepOf(node), scope);
    for (const { expression } of decoratorsOf(parameter)) {
      const [argument] = ts.isCallExpression(expression) ? expression.arguments : [];
      if (!argument || !ts.isCallExpression(expression)) continue;
      const token = this.tokenOf(evaluate(argument));
      const isPlain = onlyEntity(evaluate(expression.expression))?.path?.endsWith(':Inject');
      return isPlain || token === undefined ? token : this.derivedFrom(token);
    }
    const { type } = parameter;
    return type && ts.isTypeReferenceNode(type) && ts.isIdentifier(type.typeName)
      ? this.tokenOf(evaluate(type.typeName))
      : undefined;
  }
}
