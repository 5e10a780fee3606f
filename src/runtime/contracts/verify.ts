import {
  discounted,
  disowned,
  type ClaimEntry,
  type ContractEntry,
  type Entry,
  type Extent,
  type FileEntry,
  type Identity,
  type Interaction,
} from './record.js';
import { decodeInteraction, explainUnproven, type Decoded } from './unproven.js';
import { ContractSearch } from './unrun-tests.js';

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
function fileLeftOut(
  name: string,
  contracts: ContractEntry[],
  files: FileEntry[],
  extent: Extent,
  search: ContractSearch,
): string | undefined {
  const filtered = new Set(files.filter((file) => file.filtered).map((file) => file.testFile));
  const whole = new Set(files.map((file) => file.testFile).filter((path) => !filtered.has(path)));
  const cutShort = contracts.find(
    ({ testFile }) => filtered.has(testFile) || (extent !== 'all' && !whole.has(testFile)),
  );
  if (cutShort) return cutShort.testFile;
  // A contract may be declared inside a test that `.only` left out.
  if (extent === 'all') return search.among([...filtered], name);
  // A helper that declares the contract may serve files that did not run. That counts only if some are known not to.
  if (extent === 'unknown') for (const { site } of contracts) whole.add(site.file);
  return search.outside(whole, name);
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

const uncheckedNote = (count: number, name: string, leftOut: string): string =>
  `${countClaims(count)} about ${name} went unchecked, because not every test in ${leftOut} ran.`;

/** Checks each claim against every class that has a contract for it. */
export function verify(entries: Entry[], extent: Extent, root: string): Verdict {
  const allContracts = entriesOf(entries, 'contract');
  const repeats = groupBy(entriesOf(entries, 'claim'), (claim) => JSON.stringify(claim));
  const claims = [...repeats.values()].map(([claim]) => claim!).sort(bySite);
  const proofs = groupBy(entriesOf(entries, 'proof'), (proof) => memberKey(proof.subject, proof));
  const decoded = new Map<string, Decoded[]>();
  const proofsFor = (key: string): Decoded[] =>
    decoded.get(key) ?? decoded.set(key, (proofs.get(key) ?? []).map(decodeInteraction)).get(key)!;

  const files = entriesOf(entries, 'file');
  const search = new ContractSearch(root);
  const verdict: Verdict = { proven: 0, unproven: [], notes: namesakeNotes(claims, allContracts) };
  for (const contracts of groupBy(allContracts, (contract) => identityKey(contract.subject)).values()) {
    const { subject } = contracts[0]!;
    const relevant = claims.filter((claim) => contracts.some((contract) => isAbout(claim, contract)));
    const unproven = relevant.flatMap((claim) => {
      const key = memberKey(subject, claim);
      const others = { stubbed: proofsFor(discounted(key)), failed: proofsFor(disowned(key)) };
      return explainUnproven(claim, proofsFor(key), others, subject.name) ?? [];
    });
    verdict.proven += relevant.length - unproven.length;
    const leftOut = unproven.length ? fileLeftOut(subject.name, contracts, files, extent, search) : undefined;
    if (!leftOut) verdict.unproven.push(...unproven);
    else verdict.notes.push(uncheckedNote(unproven.length, subject.name, leftOut));
  }
  // A run may leave out every file that declares a contract.
  const names = new Set(allContracts.flatMap(({ subject, roles }) => [subject.name, ...roles]));
  for (const [name, about] of groupBy(claims, ({ subject }) => subject.name)) {
    const leftOut = !names.has(name) && fileLeftOut(name, [], files, extent, search);
    if (leftOut) verdict.notes.push(uncheckedNote(about.length, name, leftOut));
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
