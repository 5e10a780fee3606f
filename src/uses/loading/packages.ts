import path from 'node:path';
import type { Interpreter } from '../../interpreter/interpreter';
import type { HeapObject } from '../../interpreter/state/values';
import { moduleApis } from '../../libraries';
import type { ModuleIdentity } from '../../program/module-identity';
import { apis } from '../mocking/apis';

/** The modules whose code is out of sight: packages, built-ins, and those that something outside the test may mock. */
export class Packages {
  private readonly foreign = new Map<string, HeapObject>();

  constructor(private readonly interpreter: Interpreter) {}

  get({ key, source }: ModuleIdentity, specifier: string): HeapObject {
    const { heap } = this.interpreter;
    let module = this.foreign.get(key);
    if (!module) {
      this.foreign.set(key, (module = heap.foreign({}, undefined, 0)));
      module.isDouble = source !== undefined;
      // One of the project's own files, which is not in the program, or of which a mock may keep any part.
      module.hidesCode = path.isAbsolute(key);
      if (!source) module.path = `${key}:`;
      const api = moduleApis.get(specifier);
      if (api) apis.give(module, api);
      // A default import of a package is most often the package.
      module.put('default', heap.cell(module.value, 0));
    }
    return module;
  }
}
