import { LIMITS } from '../interpreter/ledger';

/** In plain words, and by name. The rules may be those of another version, whose limits have other names. */
export function describeLimit(name: string): string {
  const words = (LIMITS as Record<string, string | undefined>)[name];
  return words === undefined ? name : `${words} (${name})`;
}
