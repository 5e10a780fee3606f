import { globalApis } from '../../libraries';
import { findMember } from '../replay/heap';
import { foreignMember } from '../replay/members';
import { Cell, Entity, type Held } from '../replay/things';

const NAMES_OF_THE_GLOBAL_OBJECT = ['globalThis', 'global', 'window', 'self'];

/** The global object of one replay. */
export class Globals {
  readonly root = new Entity('foreign', 0);

  constructor() {
    this.root.path = '';
    for (const name of NAMES_OF_THE_GLOBAL_OBJECT) this.root.put(name, new Cell(this.root.held, 0));
  }

  named(name: string): Held {
    const known = findMember(this.root, name);
    if (known) return known;
    const made = foreignMember(this.root, name);
    made.api = globalApis.get(name);
    return made.held;
  }
}
