import ts from 'typescript';
import { ruleCases } from '../support/rule-cases';

const header = `import { expect, it, vi } from 'vitest';`;

const PASSING = {
  'an argument': 'tell(kiln.heat)',
  'a variable': 'const { heat } = kiln; tell(heat)',
  'a part of an argument': 'const note = { heat: kiln.heat }; tell(note)',
  'a field': 'log.last = kiln.heat',
  'a list': 'log.all.push(kiln.heat)',
  'a default': 'return (kiln.heat ?? 20) * 2',
  'a function that passes it on': 'forward(kiln.heat, tell)',
};
const DEPENDING = {
  arithmetic: 'tell(kiln.heat * 2)',
  text: 'tell(`${kiln.heat} degrees`)',
  'a function of the language': 'tell(Math.round(kiln.heat))',
  'a function that computes': 'tell(twice(kiln.heat))',
  'its own result': 'return kiln.heat',
};
const uses = [...Object.entries(PASSING), ...Object.entries(DEPENDING)];
const firing = (use: string, fields: string) =>
  `it('x', () => { pottery.${use}({ read: () => ({ ${fields} }) } as any, vi.fn()); });`;
const pottery = {
  header: `${header}\nimport * as pottery from '../src/pottery';`,
  files: {
    'src/pottery.ts': `export interface Kiln { heat: number; hours: number; cone: string; door: 'open' | 'shut' }
      type Tell = (what: unknown) => void;
      const log = { last: 0, all: [0] };
      const twice = (degrees: number) => degrees * 2;
      const forward = (degrees: number, tell: Tell) => { tell(degrees); };
      ${[
        ...uses.map(([, code], index) => [`use${index}`, code]),
        ['energy', 'tell(kiln.heat * kiln.hours)'],
        ['isCold', `tell(kiln.cone === '0' ? 1 : Number(kiln.cone))`],
        ['isOpen', `tell(kiln.door === 'open')`],
      ]
        .map(
          ([name, code]) =>
            `export function ${name}(gauge: { read(): Kiln }, tell: Tell) { const kiln = gauge.read(); ${code}; }`,
        )
        .join('\n')}`,
  },
};

ruleCases('no-return-mismatch', 'a stray field beside a missing one of another name', pottery, {
  ...Object.fromEntries(
    uses.map(([name], index) => [
      name in PASSING ? `is harmless if that only becomes ${name}` : `stands for it in ${name}`,
      firing(`use${index}`, `${name in PASSING ? '' : '/*!*/'}batch: 4`),
    ]),
  ),
  'stands for neither of two': firing('energy', 'batch: 4'),
  'does not if another could': firing('energy', 'hours: 1, batch: 4, shelf: 2'),
  'stands for one of a like name that is only passed on': firing('use0', '/*!*/heatLevel: 4'),
});

ruleCases('no-return-mismatch', 'a value of another kind that is compared with a literal', pottery, {
  'goes the way of nearly all strings': firing('isCold', 'cone: 6'),
  'does not if it is that literal': firing('isCold', 'cone: /*!*/0'),
  'does not if it is an object': firing('isCold', 'cone: /*!*/{ size: 6 }'),
  'does not in a closed choice': firing('isOpen', 'door: /*!*/1'),
});

const named = {
  header,
  files: {
    'src/anvil.ts': `export default class { strike(times: number) { return times; } }`,
    'src/forge.ts': `export default function stoke(coal: number): number { return coal; }
      export const bellows = { nozzle: { blow() {} } };
      export function tongs() { return { grip() {} }; }`,
    'src/smith.ts': `import stoke from './forge'; export const work = () => stoke(1) * 2;`,
  },
};

ruleCases('no-nonexistent-member', 'the name of an original', named, {
  'is its file for a nameless class': {
    code: `import Anvil from '../src/anvil'; vi.spyOn(new Anvil() as any, /*!*/'ring');`,
    says: ['`anvil` has no member'],
  },
  'is the way to a nested object': {
    code: `vi.mock('../src/forge', () => ({ bellows: { nozzle: { /*!*/suck() {} } } }));`,
    says: ['`bellows.nozzle` has no member'],
  },
  'is the call for a result': {
    code: `vi.mock('../src/forge', () => ({ tongs: () => ({ /*!*/drop() {} }) }));`,
    says: ['`tongs()` has no member'],
  },
});

ruleCases('no-arity-mismatch', 'the name of a default export', named, {
  'is its own': {
    code: `vi.mock('../src/forge', () => ({ default: (a, /*!*/b) => 1 }));`,
    says: ['`stoke(coal: number)`'],
  },
});

ruleCases('no-return-mismatch', 'the name of a default export', named, {
  'is its own': {
    code: `import { work } from '../src/smith'; vi.mock('../src/forge', () => ({ default: () => /*!*/[] })); it('x', () => { work(); });`,
    says: ['`stoke()` has the type `number`'],
  },
});

const givingNull = (mark: string) => `vi.mock('../src/forge', () => ({ default: () => ${mark}null }));`;
const nullish = (strict: boolean | undefined) => ({
  ...named,
  options: { nullish: true },
  compilerOptions: { strict },
});

ruleCases('no-return-mismatch', 'a tsconfig that is silent on strict', nullish(undefined), {
  'checks for null from TypeScript 6 on': givingNull(Number.parseInt(ts.version) >= 6 ? '/*!*/' : ''),
});
ruleCases('no-return-mismatch', 'a tsconfig that turns strict off', nullish(false), {
  'does not check': givingNull(''),
});
