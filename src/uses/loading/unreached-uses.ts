import { requirePresent } from '../../interpreter/evaluation/notes';
import type { Interpreter } from '../../interpreter/interpreter';
import { Reach } from '../../interpreter/state/path';
import { allUsesIn, exportsReadBy, isShadowed } from '../../program/imports/import-uses';
import { dependenciesOf } from '../../program/imports/module-graph';
import { identifyImport } from '../../program/module-identity';
import { Modules } from './modules';

/** Takes each use of a mocked export by the modules that a test imports as possible, though no test comes to it. */
export function tryEveryUse(interpreter: Interpreter): void {
  const modules = interpreter.part(Modules);
  const { project, path } = interpreter;
  const { file, registry } = modules.test;
  for (const { module, request } of dependenciesOf(project, file)) {
    const isReal =
      module.source && !modules.doubleOf(module, registry, request.form) && !modules.isMockedElsewhere(module);
    const loaded = isReal && module.source && modules.instanceOf(module.source, registry);
    for (const use of loaded ? allUsesIn(loaded.file) : []) {
      const { request: from } = use.binding;
      const double = loaded && modules.doubleOf(identifyImport(project, from.specifier), loaded.registry, from.form);
      if (!double || isShadowed(use, project.checker)) continue;
      for (const { name, node } of exportsReadBy(use))
        path.aside(Reach.May, () =>
          requirePresent(interpreter, modules.takeFromDouble(double, registry, name, node, use.binding), 'reads'),
        );
    }
  }
}
