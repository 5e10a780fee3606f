import { closestDiff } from '../doubles/call-report.js';
import { DoubledMember } from '../doubles/member.js';
import { argumentsFit, difference } from '../values/difference.js';
import { format, formatDifference } from '../values/format.js';
import { decode } from './decode.js';
import type { ClaimEntry, Interaction } from './record.js';

const MOST_CALLS = 5;
const EXACT = { exactClasses: true };

/** An interaction with its values rebuilt. */
export interface Decoded {
  entry: Interaction;
  args: unknown[];
  /** The value, or the name of the error's class. */
  result: unknown;
}

export function decodeInteraction(entry: Interaction): Decoded {
  const { args, outcome } = entry;
  return {
    entry,
    args: args.map(decode),
    result: outcome && ('value' in outcome ? decode(outcome.value) : outcome.error),
  };
}

const isSameCall = (claim: Decoded, proof: Decoded): boolean =>
  (!proof.entry.isProperty || !claim.args.length === !proof.args.length) && argumentsFit(claim.args, proof.args, EXACT);

const proves = (claim: Decoded, proof: Decoded): boolean =>
  isSameCall(claim, proof) &&
  (!claim.entry.outcome ||
    (claim.entry.outcome.kind === proof.entry.outcome?.kind && !difference(claim.result, proof.result, EXACT)));

function show({ entry, args, result }: Decoded): string {
  const member = new DoubledMember(entry.subject.name, entry.member);
  member.isProperty = entry.isProperty;
  const outcome = entry.outcome ? ` ${entry.outcome.kind} ${'value' in entry.outcome ? format(result) : result}` : '';
  return `${entry.isStatic ? 'static ' : ''}${member.show(args)}${outcome}`;
}

function diffOf(claim: Decoded, proofs: Decoded[]): string[] {
  const sameCalls = proofs.filter((proof) => isSameCall(claim, proof));
  if (!sameCalls.length)
    return closestDiff(
      claim.args,
      proofs.map((proof) => proof.args),
      EXACT,
    );
  const sameKind = sameCalls.find((proof) => proof.entry.outcome?.kind === claim.entry.outcome?.kind);
  const found = sameKind && difference(claim.result, sameKind.result, EXACT);
  if (!found) return [];
  const lines = formatDifference('outcome', { ...found, isUnseen: false });
  return found.isUnseen
    ? [...lines, '  Its state cannot be read, so it equals only itself. A fake of its class stands for any.']
    : lines;
}

/**
 * Why the calls that the tests of `prover` made to the member do not prove a claim, or nothing if one does.
 * `stubbed` are the calls that a stub answered, and `failed` those of tests that did not pass.
 */
export function explainUnproven(
  entry: ClaimEntry,
  proofs: Decoded[],
  { stubbed, failed }: Record<'stubbed' | 'failed', Decoded[]>,
  prover: string,
): string | undefined {
  const claim = decodeInteraction(entry);
  if (proofs.some((proof) => proves(claim, proof))) return undefined;
  const settled = proofs.filter((proof) => proof.entry.outcome);
  const seen = [...new Set((settled.length ? settled : proofs).map(show))];
  const diff = diffOf(claim, proofs);
  const isDiscounted = stubbed.some((proof) => isSameCall(claim, proof));
  const isDisowned = failed.some((proof) => isSameCall(claim, proof));
  const details = [
    ...(isDisowned
      ? [`The tests of ${prover} made this call in a test or an attempt that did not pass, which proves nothing.`]
      : []),
    ...(isDiscounted
      ? [`The tests of ${prover} made this call while a stub on the same object answered, which proves nothing.`]
      : []),
    ...(seen.length ? [`The tests of ${prover} saw:`] : []),
    ...(seen.length || isDiscounted || isDisowned
      ? []
      : [`The tests of ${prover} made no call to \`${entry.member}\`.`]),
    ...seen.slice(0, MOST_CALLS).map((line) => `  ${line}`),
    ...(seen.length > MOST_CALLS ? [`  … ${seen.length - MOST_CALLS} more`] : []),
    ...(diff.length ? ['Diff with the closest call (- claimed, + real):', ...diff] : []),
  ];
  return [`${entry.site.file}:${entry.site.line}  ${show(claim)}`, ...details.map((line) => `  ${line}`)].join('\n');
}
