import { argsOf, copiesOf } from '../doubles/recorded-call.js';
import type { Call, Claim } from '../model.js';
import { encode, type Encoded } from './encode.js';
import { followResult, identityOf, outcomeOf } from './interaction.js';
import type { ClaimEntry, Outcome, Site } from './record.js';

// A stub in a hot loop would otherwise write a claim for every turn.
const MOST_CALLS_PER_CLAIM = 1000;

interface Variant {
  args: Encoded[];
  outcome?: Outcome;
}

const hasPredicate = ({ nodes }: Encoded): boolean => nodes.some((node) => node.kind === 'predicate');

/** Whether a pattern leaves the choice of a value open. Past `anyArgs`, there is none. */
const isOpen = (written?: Encoded): boolean =>
  !written ||
  (Array.isArray(written.root) && written.root[0] === 'anyArgs') ||
  written.nodes.some(({ kind }) => kind === 'predicate' || kind === 'matcher');

/** What one stub, mock or assertion says about the real class, refined by the calls that it covers. */
export class ClaimNotes {
  private asWritten: Variant = { args: [] };
  private readonly asCalled: Variant[] = [];

  constructor(private readonly claim: Claim) {
    this.update();
  }

  /** Takes the claim down as it stands now, before the test can change its values. */
  update(): void {
    this.asWritten = { args: this.claim.pattern.map((item) => encode(item)) };
    this.setOutcome(this.asWritten);
  }

  addCall(call: Call): void {
    const { pattern, outcome } = this.claim;
    const isComputed = outcome?.kind === 'calls';
    // Code cannot be sent to another process, so the calls that it accepted or answered speak for it.
    const variesByCall = isComputed || this.asWritten.args.some(hasPredicate);
    if (this.asCalled.length >= (variesByCall ? MOST_CALLS_PER_CLAIM : 1)) return;
    const copies = copiesOf(call);
    // Where a matcher accepted an object whose state cannot be read, the test did not ask for that very object.
    const asCalled = (index: number): Encoded => encode(copies[index], isOpen(this.asWritten.args[index]));
    const args = isComputed
      ? copies.map((_, index) => asCalled(index))
      : this.asWritten.args.map((written, index) =>
          hasPredicate(written) || pattern[index] === argsOf(call)[index] ? asCalled(index) : written,
        );
    const variant: Variant = { args };
    this.asCalled.push(variant);
    if (!isComputed) this.setOutcome(variant);
    else if (call.type === 'throw') variant.outcome = outcomeOf('throws', call.value);
    else followResult(call.value, (settled) => (variant.outcome = settled));
  }

  entries(site: Site): ClaimEntry[] {
    const { member, imitation } = this.claim;
    const { originals, isStatic } = imitation!;
    const variants = this.asCalled.length ? this.asCalled : [this.asWritten];
    const shared = {
      type: 'claim',
      site,
      isStatic,
      member: String(member.key),
      isProperty: member.isProperty,
    } as const;
    return originals.flatMap((original) =>
      variants.map((variant) => ({ ...shared, subject: identityOf(original), ...variant })),
    );
  }

  private setOutcome(variant: Variant): void {
    const { outcome } = this.claim;
    if (!outcome || outcome.kind === 'calls') return;
    if (outcome.kind === 'returns') followResult(outcome.value, (settled) => (variant.outcome = settled));
    else variant.outcome = outcomeOf(outcome.kind, outcome.value);
  }
}

/** Neither `new` nor a method with a symbol for its name can be watched on the real class. */
export const isProvable = ({ imitation, member }: Claim): boolean =>
  !!imitation && typeof member.key === 'string' && !(imitation.isStatic && member.key === 'new');
