import {
  discounted,
  type ClaimEntry,
  type ContractEntry,
  type Entry,
  type Extent,
  type Identity,
  type Interaction,
} from './record.js';
import { decodeInteraction, explainUnproven, type Decoded } from './unproven.js';
import { findUnrunContract } from './unrun-tests.js';

export interface Verdict {
  proven: number;
  /** One explanation for each claim that is not proven. */
  unproven: string[];
  /** What could not be checked, and why. */
  notes: string[];
}

function groupBy<T>(items: T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

const identityKey = ({ name, digest }: Identity): string => `${name} ${digest}`;
const memberKey = (subject: Identity, { isStatic, member }: Interaction): string =>
  `${identityKey(subject)} ${isStatic} ${member}`;
const bySite = (a: ClaimEntry, b: ClaimEntry): number =>
  a.site.file.localeCompare(b.site.file) || a.site.line - b.site.line;

function isAbout({ subject }: ClaimEntry, contract: ContractEntry): boolean {
  if (subject.digest) return identityKey(subject) === identityKey(contract.subject);
  return subject.name === contract.subject.name || contract.roles.includes(subject.name);
}

function entriesOf<T extends Entry['type']>(entries: Entry[], type: T): Extract<Entry, { type: T }>[] {
  return entries.filter((entry): entry is Extract<Entry, { type: T }> => entry.type === type);
}

/** A file whose tests might have proven more about a class, had they all run. */
function fileLeftOut(contracts: ContractEntry[], entries: Entry[], extent: Extent, root: string): string | undefined {
  const files = entriesOf(entries, 'file');
  const filtered = new Set(files.filter((file) => file.filtered).map((file) => file.testFile));
  const whole = new Set(files.map((file) => file.testFile).filter((path) => !filtered.has(path)));
  const cutShort = contracts.find(
    ({ testFile }) => filtered.has(testFile) || (extent !== 'all' && !whole.has(testFile)),
  );
  if (cutShort || extent === 'all') return cutShort?.testFile;
  // A helper that declares the contract may serve files that did not run. That counts only if some are known not to.
  if (extent === 'unknown') for (const { site } of contracts) whole.add(site.file);
  return findUnrunContract(root, contracts[0]!.subject.name, whole);
}

function namesakeNotes(claims: ClaimEntry[], contracts: ContractEntry[]): string[] {
  const names = new Set(contracts.map(({ subject }) => subject.name));
  const strays = claims.filter(
    (claim) => names.has(claim.subject.name) && !contracts.some((contract) => isAbout(claim, contract)),
  );
  return [...groupBy(strays, (claim) => identityKey(claim.subject)).values()].map(([claim]) => {
    const { subject, site } = claim!;
    return `The ${subject.name} faked at ${site.file}:${site.line} was not checked: its source differs from that of the ${subject.name} given to verifyContract().`;
  });
}

/** Checks each claim against every class that has a contract for it. */
export function verify(entries: Entry[], extent: Extent, root: string): Verdict {
  const allContracts = entriesOf(entries, 'contract');
  const repeats = groupBy(allContracts.length ? entriesOf(entries, 'claim') : [], (claim) => JSON.stringify(claim));
  const claims = [...repeats.values()].map(([claim]) => claim!).sort(bySite);
  const proofs = groupBy(entriesOf(entries, 'proof'), (proof) => memberKey(proof.subject, proof));
  const decoded = new Map<string, Decoded[]>();
  const proofsFor = (key: string): Decoded[] =>
    decoded.get(key) ?? decoded.set(key, (proofs.get(key) ?? []).map(decodeInteraction)).get(key)!;

  const verdict: Verdict = { proven: 0, unproven: [], notes: namesakeNotes(claims, allContracts) };
  for (const contracts of groupBy(allContracts, (contract) => identityKey(contract.subject)).values()) {
    const { subject } = contracts[0]!;
    const relevant = claims.filter((claim) => contracts.some((contract) => isAbout(claim, contract)));
    const unproven = relevant.flatMap((claim) => {
      const key = memberKey(subject, claim);
      return explainUnproven(claim, proofsFor(key), proofsFor(discounted(key)), subject.name) ?? [];
    });
    verdict.proven += relevant.length - unproven.length;
    const leftOut = unproven.length ? fileLeftOut(contracts, entries, extent, root) : undefined;
    if (!leftOut) verdict.unproven.push(...unproven);
    else
      verdict.notes.push(
        `${countClaims(unproven.length)} about ${subject.name} went unchecked, because not every test in ${leftOut} ran.`,
      );
  }
  return verdict;
}

export const countClaims = (count: number): string => `${count} claim${count === 1 ? '' : 's'}`;

/** The message that fails the run, if it has to fail. */
export function failureOf({ unproven }: Verdict): string | undefined {
  if (!unproven.length) return undefined;
  return [
    `Contracts: ${countClaims(unproven.length)} made on fakes ${unproven.length === 1 ? 'is' : 'are'} unproven.`,
    ...unproven,
    'Correct the claim, or make the same call in a test under verifyContract().',
  ].join('\n\n');
}
