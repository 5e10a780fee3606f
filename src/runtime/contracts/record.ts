import type { Encoded } from './encode.js';

/** The version of the record format. Any change that an older reader would misread takes a new one. */
export const FORMAT = 1;

/** A class or an interface. Only a class has a digest, of its source, to tell it from others of the same name. */
export interface Identity {
  name: string;
  digest?: string;
}

export type Outcome = { kind: 'returns' | 'resolves'; value: Encoded } | { kind: 'throws' | 'rejects'; error: string };

export interface Interaction {
  subject: Identity;
  isStatic: boolean;
  member: string;
  isProperty: boolean;
  args: Encoded[];
  /** Absent where a claim asks for no outcome, or a promise has not settled. */
  outcome?: Outcome;
}

/** What a call that a stub answered is recorded as. No claim names it, so it proves nothing for any reader. */
export const discounted = (member: string): string => `${member} (answered by a stub)`;

/** Likewise for a call made in a test, or in an attempt at one, that did not pass. */
export const disowned = (member: string): string => `${member} (in a failed test)`;

/** Paths are relative to the project's root. */
export interface Site {
  file: string;
  line: number;
}

export type ClaimEntry = Interaction & { type: 'claim'; site: Site };
export type ProofEntry = Interaction & { type: 'proof' };
export type ContractEntry = { type: 'contract'; subject: Identity; roles: string[]; site: Site; testFile: string };
export type FileEntry = { type: 'file'; testFile: string; filtered: boolean };
export type Entry = ClaimEntry | ProofEntry | ContractEntry | FileEntry;

/** Whether a run took in every test file. Some runners are simply given paths, and cannot tell. */
export type Extent = 'all' | 'some' | 'unknown';

export interface Shard {
  index: number;
  count: number;
}

export interface Header {
  format: number;
  /** What was running, for the message if the record is left unfinished. */
  source: string;
  extent?: Extent;
  shard?: Shard;
}

export interface ContractRecord {
  header: Header;
  entries: Entry[];
}

/** A problem with the records themselves, whose message is all that a user needs. */
export class RecordError extends Error {}

export const headerLine = (header: Omit<Header, 'format'>): string =>
  `${JSON.stringify({ format: FORMAT, ...header })}\n`;

/** The last line counts the entries, so that losing any line shows. */
export const endLine = (entries: number): string => `${JSON.stringify({ type: 'end', entries })}\n`;

export const recordText = (header: Omit<Header, 'format'>, entries: Entry[]): string =>
  headerLine(header) + entries.map((entry) => `${JSON.stringify(entry)}\n`).join('') + endLine(entries.length);

export function parseRecord(text: string, path: string): ContractRecord {
  const torn = (why: string): RecordError =>
    new RecordError(`The contract record ${path} is torn: ${why}. Run the tests again.`);
  const lines = text.split('\n');
  if (lines.pop() !== '' || !lines.length) throw torn('it stops in the middle of a line');
  const [header, ...rest] = lines.map((line, index) => {
    try {
      return Object(JSON.parse(line));
    } catch {
      throw torn(`line ${index + 1} is not JSON`);
    }
  });
  if (header.format === undefined) throw torn('its first line is missing');
  if (header.format !== FORMAT) {
    throw new RecordError(
      `The contract record ${path} has format ${header.format}, and this release reads format ${FORMAT}. ` +
        'Record and verify with the same release of eslint-plugin-safe-doubles.',
    );
  }
  const end = rest.pop();
  if (end?.type !== 'end') {
    throw new RecordError(
      `The contract record of ${header.source} is unfinished: its worker was killed or exited early, ` +
        'so contracts cannot be verified. Run the tests again.',
    );
  }
  if (end.entries !== rest.length) throw torn(`it has ${rest.length} entries and should have ${end.entries}`);
  const strange = rest.findIndex((entry) => !['claim', 'proof', 'contract', 'file'].includes(entry.type));
  if (strange >= 0) throw torn(`line ${strange + 2} is not an entry`);
  return { header, entries: rest };
}
