import { loseTrack, share } from '../interpreter/evaluation/escapes';
import { automatic, exportsOf, modelFor, type FunctionModel, type LibraryModel } from '../interpreter/library-model';
import { objectsIn, onlyObject } from '../interpreter/state/lattice';
import { findMember, hasOnlyOptions, option } from '../interpreter/state/lookup';
import { TOP } from '../interpreter/state/values';
import { makeComponent, testBedOf } from './angular';
import { each, type Framework } from './vocabulary';

export const spectator: Framework = {
  name: 'library',
  modules: each('@ngneat/spectator @ngneat/spectator/jest @ngneat/spectator/vitest', ''),
  onlyListed: true,
  calls: {
    mockProvider: { does: 'provide', token: 'own', at: 1, recipe: 'useValue', fills: true },
    createSpyObject: { does: 'double-of', holds: 'members', at: 1 },
  },
  mockMethods: { andReturn: { does: 'give', gives: 'returns' }, andCallFake: { does: 'give', gives: 'implements' } },
};

/** A factory that sets up Angular's testing module, and gives the subject under a name. */
function factoryOf(subject: 'service' | 'component'): FunctionModel {
  return (interpreter, { given: [options = TOP] }) => {
    const { heap } = interpreter;
    return heap.function(({ given: [overrides], node }) => {
      const container = testBedOf(interpreter);
      const made = option(options, subject) ?? options;
      for (const token of onlyObject(option(options, 'mocks'))?.items ?? [])
        container.provide(heap.object({ provide: token, useValue: automatic(interpreter).value }).value);
      for (const each of [options, overrides]) container.provide(option(each, 'providers'));
      for (const each of ['componentProviders', 'componentViewProviders'])
        container.provide(option(options, each), false);

      const instance = subject === 'service' ? container.construct(made, node) : makeComponent(interpreter, made, node);
      // It sets the inputs and detects changes at once.
      const hasHooks = objectsIn(instance).some((each) =>
        ['ngOnInit', 'ngOnChanges'].some((hook) => findMember(each, hook)),
      );
      const props = option(overrides, 'props');
      if (props) share(interpreter, [props], node);
      if (subject === 'component' && (hasHooks || !hasOnlyOptions(overrides, ['providers'])))
        loseTrack(interpreter, 'framework');
      const inject = heap.function(({ given: [token = TOP], node: at }) => container.get(token, at, false)).value;
      return heap.foreign({ [subject]: instance, inject }).value;
    }).value;
  };
}

export const spectatorModel: LibraryModel = {
  functions: {
    ...modelFor(exportsOf(Object.keys(spectator.modules).join(' '), 'createServiceFactory'), factoryOf('service')),
    ...modelFor(exportsOf(Object.keys(spectator.modules).join(' '), 'createComponentFactory'), factoryOf('component')),
  },
};
