import type { Model } from '../link/model';
import { describePlace } from '../judge/elsewhere';
import type { Need, Use } from '../interpreter/ledger';

/** The option of each rule that judges values or fields. */
export const unreadOption = {
  unread: { type: 'boolean', description: 'Also report what the code under test makes no use of.' },
};

function describeUse({ kind, detail, sure }: Use): string {
  const does = (verb: string): string => (sure ? `${verb}s` : `may ${verb}`);
  switch (kind) {
    case 'reads':
      return `${does('read')} \`${detail}\` from it`;
    case 'compares':
      return `${does('compare')} it with \`${JSON.stringify(detail)}\``;
    case 'tests':
      return `${does('test')} it, and it is always truthy`;
    case 'calls':
      return `${does('call')} it`;
    default:
      return kind === 'iterates' ? `${does('iterate')} over it` : `${does('compute')} with it`;
  }
}

/** A clause that says how the code under test depends on a value, or nothing. */
export function describeWitness(model: Model, use: Use | undefined): string {
  return use ? `; ${describePlace(model, use.at)} ${describeUse(use)}` : '';
}

const VERBS: Record<Need['how'], readonly [surely: string, possibly: string]> = {
  calls: ['calls', 'may call'],
  'reads-through': ['reads from', 'may read from'],
  reads: ['uses', 'uses'],
  imports: ['imports', 'imports'],
};

/** A clause such as "src/baker.ts:7 calls inside a `try`, so the failure is swallowed". */
export function describeNeed(
  place: string,
  { how, sure, swallowed }: Pick<Need, 'how' | 'sure' | 'swallowed'>,
): string {
  const hidden = sure
    ? ' inside a `try`, so the failure is swallowed'
    : ' inside a `try`, which would hide the failure';
  return `${place} ${VERBS[how][sure ? 0 : 1]}${swallowed ? hidden : ''}`;
}
