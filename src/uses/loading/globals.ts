import type { Interpreter } from '../../interpreter/interpreter';
import { laziness } from '../../interpreter/library-model';
import { findMember, foreignMember } from '../../interpreter/state/lookup';
import type { HeapObject, Value } from '../../interpreter/state/values';
import { globalApis } from '../../libraries';
import { libraryModels } from '../../libraries/models';
import { apis } from '../mocking/apis';

const NAMES_OF_THE_GLOBAL_OBJECT = ['globalThis', 'global', 'window', 'self'];

/** The global object of one test file. */
export class Globals {
  readonly root: HeapObject;
  /** The names that `vi.stubGlobal` has replaced. */
  readonly stubbed = new Set<string>();

  constructor({ heap }: Interpreter) {
    this.root = heap.make('foreign', undefined, 0);
    this.root.path = '';
    for (const name of NAMES_OF_THE_GLOBAL_OBJECT) this.root.put(name, heap.cell(this.root.value, 0));
  }

  named(name: string): Value {
    const known = findMember(this.root, name);
    if (known) return known;
    const made = foreignMember(this.root, name);
    const api = globalApis.get(name);
    if (api) apis.give(made, api);
    if (libraryModels.some(({ lazy }) => lazy?.includes(name))) laziness.give(made, true);
    return made.value;
  }
}
