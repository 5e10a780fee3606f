import { checkOptions } from './doubles/call-selector.js';
import { FakeObject } from './doubles/fake-object.js';
import { callSite, entryPoint, fail } from './failure.js';
import type { Imitation, Member, Original, Recipe } from './model.js';
import { contains, currentScope, makerScope, requireHost } from './scope.js';
import { state } from './state.js';
import type { Class, Constructor, Defaults, FakeOptions, Instance, Newable, Strictness } from './types.js';
import { format } from './values/format.js';
import { isObject, lineage } from './values/reflection.js';

type Settings<T> = [defaults?: Defaults<NoInfer<T>>, options?: FakeOptions<NoInfer<T>>];
type Imitable<T> = Class<T> | Newable<T> | string;

const FAKE_OPTIONS = ['fields', 'strict', 'deep'];

function checkClass(verb: string, original: unknown, alternative = ''): void {
  if (typeof original !== 'function' || !original.prototype)
    fail(`${verb}() takes a class${alternative}, but got ${format(original)}.`);
}

function recipeOf(verb: string, defaults?: object, options?: Recipe, known = FAKE_OPTIONS): Recipe {
  if (defaults === undefined && options === undefined) return {};
  if (defaults !== undefined && !isObject(defaults))
    fail(`The defaults of ${verb}() are an object, but got ${format(defaults)}.`);
  checkOptions(verb, options, known);
  const { fields, strict, deep } = options ?? {};
  if (strict && strict !== true && strict !== 'arguments')
    fail(`\`strict\` is true, false or 'arguments', but got ${format(strict)}.`);
  if (deep && deep !== true) fail(`\`deep\` is true or false, but got ${format(deep)}.`);
  return { defaults, fields, strict, deep };
}

const merge = (base: Recipe, override: Recipe): Recipe => ({
  defaults: { ...base.defaults, ...override.defaults },
  fields: { ...base.fields, ...override.fields },
  strict: override.strict ?? base.strict,
  deep: override.deep ?? base.deep,
});

function imitate(originals: Original[], isStatic: boolean, { defaults, strict, deep }: Recipe): Imitation {
  if (strict) requireHost('A strict fake');
  return {
    originals,
    isStatic,
    defaults: defaults && { ...defaults },
    strict,
    deep,
    strictSince: strict ? callSite(imitate) : undefined,
    maker: makerScope(),
  };
}

function makeFake(original: Original, recipe: Recipe): object {
  const isInterface = typeof original === 'string' && original !== '';
  if (!isInterface) checkClass('fake', original, ' or the name of an interface');
  const defined = state.definitions.get(original)?.filter(({ scope }) => contains(scope, currentScope()));
  if (defined) recipe = [...defined.map((definition) => definition.recipe), recipe].reduce(merge);
  const target = isInterface ? {} : Object.create((original as Constructor).prototype);
  return new FakeObject(target, imitate([original], false, recipe), recipe.fields).proxy;
}

/** Makes an instance of a class without running any of its code, or an object that plays the named interface. */
export const fake = entryPoint(
  <T extends object>(original: Imitable<T>, defaults?: Settings<T>[0], options?: Settings<T>[1]): T =>
    makeFake(original, recipeOf('fake', defaults, options)) as T,
);

/** Sets what later fakes of `original` start from, and returns a function that makes them. */
export const defineFake = entryPoint(
  <T extends object>(original: Imitable<T>, ...[defaults, options]: Settings<T>): ((...settings: Settings<T>) => T) => {
    const recipe = recipeOf('defineFake', defaults, options);
    // Making one reports a wrong name here, and not in whichever test comes first.
    makeFake(original, recipe);
    const scope = state.host?.home();
    // A shared module is loaded once, by one test file, and its definitions have to outlive that file.
    const definition = { scope: scope?.kind === 'file' ? undefined : scope, recipe };
    state.definitions.set(original, [...(state.definitions.get(original) ?? []), definition]);
    return entryPoint(
      (...[defaults, options]: Settings<T>) =>
        makeFake(original, merge(recipe, recipeOf('fake', defaults, options))) as T,
    );
  },
);

/** Makes a fake with only the methods that all the classes have. */
export const fakeShared = entryPoint(
  <C extends Class>(classes: readonly C[], ...[defaults, options]: Settings<Instance<C>>): Instance<C> => {
    if (!Array.isArray(classes) || !classes.length)
      fail(`fakeShared() takes an array of classes, but got ${format(classes)}.`);
    for (const original of classes) checkClass('fakeShared', original, ' in each place');
    const recipe = recipeOf('fakeShared', defaults, options);
    const base = lineage(classes[0].prototype).find((link) =>
      classes.every(({ prototype }) => lineage(prototype).includes(link)),
    );
    return new FakeObject(Object.create(base ?? Object.prototype), imitate([...classes], false, recipe), recipe.fields)
      .proxy as Instance<C>;
  },
);

/** Makes a stand-in for a class, to inject. It has the class's name and statics, and `new` gives fakes. */
export const fakeConstructor = entryPoint(<C extends Class>(original: C, ...[defaults, options]: Settings<C>): C => {
  checkClass('fakeConstructor', original);
  const recipe = recipeOf('fakeConstructor', defaults, options);
  const construct = entryPoint((args: unknown[]): unknown => {
    const needsStub = recipe.strict && state.host!.refusesNew(creation, recipe.strict);
    return creation.invoke(undefined, args, needsStub ? undefined : () => makeFake(original, {}));
  });
  function StandIn(...args: unknown[]): unknown {
    return construct(args) ?? makeFake(original, {});
  }
  Object.defineProperties(StandIn, { name: { value: original.name }, prototype: { value: original.prototype } });
  const standIn = new FakeObject(
    Object.setPrototypeOf(StandIn, original),
    imitate([original], true, recipe),
    recipe.fields,
  );
  const creation: Member = standIn.addMember('new');
  creation.models = [original];
  return standIn.proxy as C;
});

/** Replaces the statics of the class itself until the test ends. In a `describe`, it applies to each test. */
export const fakeClass = entryPoint(
  <C extends Class>(original: C, defaults?: Defaults<NoInfer<C>>, options?: { strict?: Strictness }): void => {
    checkClass('fakeClass', original);
    const host = requireHost('fakeClass()');
    const imitation = imitate([original], true, recipeOf('fakeClass', defaults, options, ['strict']));
    host.watchMembers(original, Reflect.ownKeys(defaults ?? {}), true, { imitation });
  },
);
