import type ts from 'typescript';
import type { Shape } from '../compare/values';
import type { Ledger } from './ledger';
import { forEachWithin } from './replay/escapes';
import { isSealed } from './replay/heap';
import type { Thing } from './replay/things';

/** What an expectation names and the declared type rules out: a value of some shape, or a key. */
export type Wanted = Shape | { is: 'key'; name: string };

function isWanted(thing: Thing, wanted: Wanted): boolean {
  if (wanted.is === 'key') return thing.kind !== 'scalar' && thing.members.has(wanted.name);
  // Production code's own values are of their declared types.
  if (!thing.origin) return false;
  if (thing.kind !== 'scalar') return thing.kind === (wanted.is === 'array' ? 'list' : wanted.is);
  const value = 'value' in wanted ? wanted.value : undefined;
  return thing.type === wanted.is && (value === undefined || thing.value === undefined || value === thing.value);
}

/** Whether a double has received the thing at a call site, in any test: `unknown` if part of an argument was. */
export function receivedAt(
  ledger: Ledger,
  call: ts.Node,
  position: number,
  wanted: Wanted,
): 'yes' | 'no' | 'unknown' | 'unreached' {
  const received = ledger.received.get(call)?.flatMap((given) => given[position] ?? []);
  if (!received) return 'unreached';
  let answer: 'yes' | 'no' | 'unknown' = 'no';
  forEachWithin(
    received,
    ({ things, open }, depth) => {
      if (things.some((thing) => isWanted(thing, wanted))) answer = 'yes';
      const isVague = (thing: Thing): boolean =>
        thing.kind === 'foreign' || (thing.kind === 'object' && !isSealed(thing));
      if (answer === 'no' && ((open && depth === 0) || things.some(isVague))) answer = 'unknown';
    },
    6,
  );
  return answer;
}
