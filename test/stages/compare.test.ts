import { expect, it } from 'vitest';
import { arityOf, signaturesOf } from '../../src/compare/arity';
import { compareMember } from '../../src/compare/members';
import { likeliestName } from '../../src/compare/nearest-names';
import { compareShape } from '../../src/compare/values';
import { probesIn, stage } from './staged-file';

const DECLARATIONS = `import { Unresolved } from 'nowhere';
  enum Glaze { Matt = 'matt' }
  class Kiln { private heat = 0; }
  class Adrift extends Unresolved { own = 1; }
  function variadic() { return arguments.length; }
  function mentions(a: number) { /* arguments */ return { arguments: a }.arguments; }`;

function typeOf(written: string) {
  const { checker, fileAt } = stage({ 'a.ts': `${DECLARATIONS}\ndeclare const value: ${written}; probe(value);` });
  return { checker, type: checker.getTypeAtLocation(probesIn(fileAt('a.ts'))[0]!) };
}

it.for([
  ['Kiln', 'heat', 'fits'],
  ['Kiln', 'toString', 'fits'],
  ['Kiln', 'cool', 'cannot-fit'],
  ['Adrift', 'cool', 'unknown'],
  ['any', 'cool', 'unknown'],
  ['{}', 'cool', 'unknown'],
  ['Record<string, 1>', 'cool', 'unknown'],
  ['{ [key: `on${string}`]: 1; a: 1 }', 'onCool', 'unknown'],
  ['{ [key: `on${string}`]: 1; a: 1 }', 'cool', 'cannot-fit'],
] as const)('says of %s and the member %s: %s', ([written, name, verdict]) => {
  const { checker, type } = typeOf(written);
  expect(compareMember(checker, type, name)).toBe(verdict);
});

it.for([
  [{ is: 'string', value: 'a' }, "'a' | 'b'", 'fits'],
  [{ is: 'string', value: 'c' }, "'a' | 'b'", 'cannot-fit'],
  [{ is: 'string' }, 'string & { brand: 1 }', 'fits'],
  [{ is: 'string', value: 'matt' }, 'Glaze', 'enumLiteral'],
  [{ is: 'number' }, 'Promise<number>', 'plainForPromise'],
  [{ is: 'number' }, 'Promise<string>', 'cannot-fit'],
  [{ is: 'number' }, 'void', 'resultForVoid'],
  [{ is: 'number' }, 'Unresolved', 'unknown'],
  [{ is: 'null' }, 'Kiln', 'nullish'],
  [{ is: 'array' }, 'Iterable<1>', 'fits'],
  [{ is: 'array' }, '{ entries: string[] }', 'cannot-fit'],
  [{ is: 'object', keys: ['a'] }, 'string[]', 'cannot-fit'],
  [{ is: 'object', keys: [] }, 'string[]', 'unknown'],
] as const)('says of %j as %s: %s', ([shape, written, verdict]) => {
  const { checker, type } = typeOf(written);
  expect(compareShape(checker, shape, type)).toBe(verdict);
});

it.for([
  ['(a: 1, b?: 2) => void', ['1-2']],
  ['(this: Kiln, a: 1 | undefined) => void', ['0-1']],
  ['(...rest: [1, 2]) => void', ['2-2']],
  ['{ (a: 1): void; (a: 1, ...rest: 2[]): void }', ['1-1', '1-Infinity']],
  ['typeof variadic', ['0-Infinity']],
  ['typeof mentions', ['1-1']],
  ['any', []],
] as const)('counts the arguments of %s', ([written, expected]) => {
  const { checker, type } = typeOf(written);
  const arities = signaturesOf(type).map((each) => arityOf(checker, each));
  expect(arities.map(({ min, max }) => `${min}-${max}`)).toEqual(expected);
});

it.for([
  ['cooldown', ['coolDown', 'heatUp'], 'coolDown'],
  ['loadShelf', ['loadShelfFully', 'fire'], 'loadShelfFully'],
  ['loadShelf', ['loadShelfFully', 'loadShelfPartly'], undefined],
  ['getHeat', ['setHeat'], undefined],
] as const)('takes %s among %j for %s', ([name, candidates, expected]) => {
  expect(likeliestName(name, candidates)).toBe(expected);
});
