import type ts from 'typescript';
import { once } from '../syntax/memo';
import { liftingOption, type Lifts, type Reason } from './reasons';

/** What may speak against a report, in the order in which it is asked. The cheap questions come first. */
export type Grounds = Partial<Record<Reason, () => unknown>>;

/** A disagreement between a double and its original. It is reported unless one of its grounds holds. */
export interface Verdict<Finding> {
  /** The name or value in test code that disagrees, or the link if that lies in a helper. */
  readonly about: ts.Node;
  /** The disagreement, in a few words. */
  readonly claim: string;
  readonly grounds: readonly (readonly [Reason, () => unknown])[];
  /** Only for a verdict that is upheld. */
  readonly finding: () => Finding;
}

export function verdict<Finding>(
  about: ts.Node,
  claim: string,
  grounds: Grounds,
  finding: () => Finding,
): Verdict<Finding> {
  const asked = Object.entries(grounds).map(([reason, holds]) => [reason as Reason, once(holds)] as const);
  return { about, claim, grounds: asked, finding: once(finding) };
}

/** The reasons that hold and that the options do not lift. Each is worked out only when it is asked for. */
export function* reasonsAgainst({ grounds }: Verdict<unknown>, options: Lifts = {}): Generator<Reason, undefined> {
  for (const [reason, holds] of grounds) {
    const option = liftingOption(reason);
    if (!(option && options[option]) && holds()) yield reason;
  }
}

export function upheld<Finding>(verdicts: Iterable<Verdict<Finding>>, options: Lifts = {}): Finding[] {
  return [...verdicts].filter((each) => reasonsAgainst(each, options).next().done).map(({ finding }) => finding());
}
