import { reachableCode } from '../values/code.js';

// An assignment, a step up or down, or a call that takes from a list, with the variable that it starts from.
const WRITE =
  /(?:\+ \+|- -) ([\w$]+)|(?<![.#] |\S)([\w$]+)(?: \. (?:# )?\S+)*? (?:\+ \+|- -|(?:[-+*?|&] )*= (?!=)|\. (?:pop|shift|splice|push|next) \()/g;

/** Whether running a member would plainly change something other than its own variables. */
export const changesState = (object: object, name: PropertyKey): boolean =>
  reachableCode(object, name).some((code) =>
    [...code.matchAll(WRITE)].some(([, prefixed, root = prefixed]) => {
      const isLocal = ['let', 'const', 'var', '(', ','].some((before) => code.includes(`${before} ${root} `));
      return root === 'this' || !isLocal;
    }),
  );
