import { moduleApis } from '../../libraries';
import type { ModuleIdentity } from '../../program/module-identity';
import { Cell, Entity } from '../replay/things';
import { automatic } from './module-doubles';

/** The modules of one replay whose code is out of sight: packages, built-ins, and those that a setup file mocks. */
export class Packages {
  private readonly foreign = new Map<string, Entity>();

  get({ key, source }: ModuleIdentity, specifier: string): Entity {
    let module = this.foreign.get(key);
    if (!module) {
      this.foreign.set(key, (module = source ? automatic() : new Entity('foreign', 0)));
      module.exists = true;
      if (!source) module.path = `${key}:`;
      module.api = moduleApis.get(specifier);
      // A default import of a package is most often the package.
      module.put('default', new Cell(module.held, 0));
    }
    return module;
  }
}
