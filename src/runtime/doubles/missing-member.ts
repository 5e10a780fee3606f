import { fail } from '../failure.js';

function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let i = 0; i < from.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < to.length; j++) {
      next.push(Math.min(next[j]! + 1, row[j + 1]! + 1, row[j]! + (from[i] === to[j] ? 0 : 1)));
    }
    row = next;
  }
  return row[to.length]!;
}

export function failMissingMember(label: string, key: PropertyKey, names: string[], advice = ''): never {
  const name = String(key);
  const distance = (candidate: string): number => editDistance(name.toLowerCase(), candidate.toLowerCase());
  const [nearest, ...others] = [...names].sort((a, b) => distance(a) - distance(b));
  const isClose = nearest && distance(nearest) <= Math.max(name.length, nearest.length) / 2;
  const listed = nearest ? ` It has: ${[nearest, ...others].slice(0, 10).join(', ')}.` : '';
  return fail(`${label} has no method \`${name}\`.${isClose ? ` Did you mean \`${nearest}\`?` : listed + advice}`);
}
