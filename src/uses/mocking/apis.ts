import type { Interpreter } from '../../interpreter/interpreter';
import { firstArguments } from '../../interpreter/library-model';
import { Trait } from '../../interpreter/state/trait';
import { BOTTOM, type Value } from '../../interpreter/state/values';
import { apiMember, type Api } from '../../libraries';

/** The place in a test framework's API that a foreign object is. */
export const apis = new Trait<Api>(apiMember);

/** A part of a framework's API. A link of a chain remembers the argument that it was given. */
export function apiValue({ heap }: Interpreter, api: Api, path: string, given: Value = BOTTOM): Value {
  const link = heap.foreign();
  link.path = `${api.framework.name}:`;
  apis.give(link, apiMember({ ...api, path: '' }, path));
  firstArguments.give(link, given);
  return link.value;
}
