import type ts from 'typescript';
import type { Shape } from '../compare/values';
import type { Ledger, Received } from '../interpreter/ledger';

/** What an expectation names and the declared type rules out: a value of some shape, or a key. */
export type Wanted = Shape | { is: 'key'; name: string };

function holds({ keys, made }: Received, wanted: Wanted): boolean {
  if (wanted.is === 'key') return keys.has(wanted.name);
  const value = 'value' in wanted ? wanted.value : undefined;
  if (made.has(wanted.is)) return true;
  return value === undefined
    ? [...made].some((each) => each.startsWith(`${wanted.is} `))
    : made.has(`${wanted.is} ${value}`);
}

/** Whether a double has received the thing at a call site, in any test: `unknown` if part of an argument was. */
export function receivedAt(
  ledger: Ledger,
  call: ts.Node,
  position: number,
  wanted: Wanted,
): 'yes' | 'no' | 'unknown' | 'unreached' {
  const given = ledger.received.get(call);
  if (!given) return 'unreached';
  const received = given[position];
  if (received && holds(received, wanted)) return 'yes';
  return received?.isVague ? 'unknown' : 'no';
}
