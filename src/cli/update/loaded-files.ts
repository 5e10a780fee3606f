import type ts from 'typescript';
import type { Model } from '../../link/model';
import { moduleCallsIn } from '../../program/imports/module-calls';
import { dependenciesOf } from '../../program/imports/module-graph';
import { identifyModule } from '../../program/module-identity';
import type { ModuleMock } from '../../recognise/facts';

/** Whether a factory gives nothing but what it lists, so that the real module is not loaded. */
export function replacesWhole({ exports, unmocks, hoisted }: ModuleMock): boolean {
  return hoisted && !unmocks && exports?.complete === true;
}

/** The project's files whose real code a test may load, itself included. */
export function filesLoadedBy(model: Model): ReadonlySet<ts.SourceFile> {
  const { project, file, moduleMocks } = model;
  const replaced = new Set(
    moduleMocks.filter(replacesWhole).map(({ path }) => identifyModule(project, path, file).key),
  );
  const loaded = new Set([file]);
  for (const each of loaded) {
    const called = moduleCallsIn(each)
      .filter(({ does }) => does === 'loads')
      .map(({ specifier }) => identifyModule(project, specifier.text, each));
    for (const { key, source } of [...dependenciesOf(project, each).map(({ module }) => module), ...called])
      if (source && !replaced.has(key)) loaded.add(source);
  }
  return loaded;
}
