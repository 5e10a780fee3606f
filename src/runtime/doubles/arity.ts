import { isClass, isNative, sourceOf } from '../values/reflection.js';
import { tokenize } from '../values/tokens.js';

/** The most arguments that a function or a class's constructor can use, or `Infinity` if its source does not say. */
export function mostArguments(code: unknown): number {
  if (isNative(code)) return Infinity;
  const tokens = tokenize(sourceOf(code));
  if (tokens.some(({ text }, index) => text === 'arguments' && tokens[index - 1]?.text !== '.')) return Infinity;

  const start = tokens.findIndex(({ text, depth }, index) =>
    isClass(code)
      ? depth === 1 && text === '(' && tokens[index - 1]?.text === 'constructor'
      : !depth && (text === '(' || text === '=>'),
  );
  const opening = tokens[start];
  if (!opening) return Infinity;
  if (opening.text === '=>') return 1;

  let count = 0;
  let previous = ',';
  for (const { text, depth } of tokens.slice(start + 1)) {
    if (depth === opening.depth) break;
    if (depth > opening.depth + 1) continue;
    if (text === '...') return Infinity;
    if (previous === ',') count++;
    previous = text;
  }
  return count;
}
