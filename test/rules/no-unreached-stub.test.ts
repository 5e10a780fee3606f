import { ruleCases } from '../support/rule-cases';

const files = {
  'src/rates.ts': `export function base() { return 1; } export function net() { return base(); } export function gross() { return 2; }`,
  'src/till.ts': `import * as rates from './rates'; import { Drawer } from './drawer';
    export const price = () => rates.net();
    export const change = (drawer: Drawer) => (Math.random() ? drawer.coins() : 0);
    export const pick = (drawer: Drawer, name: 'notes') => drawer[name]();`,
  'src/drawer.ts': `export class Drawer { coins() { return 1; } float() { return 2; } notes() { return 3; } }`,
};
const header = `import { expect, it, vi } from 'vitest'; import sinon from 'sinon';
import * as rates from '../src/rates'; import { Drawer } from '../src/drawer'; import { change, pick, price } from '../src/till';
const drawer = new Drawer();`;
const test = (body: string) => `it('x', () => { ${body} });`;

ruleCases(
  'no-unreached-stub',
  'stubs with a result',
  { header, files },
  {
    'a method that nothing calls': test(`vi.spyOn(drawer, /*!*/'float').mockReturnValue(1); change(drawer);`),
    'an export that nothing calls': test(`sinon.stub(rates, /*!*/'gross').returns(1); price();`),
    'an export that only its own module calls': test(`vi.spyOn(rates, /*!*/'base').mockReturnValue(1); price();`),
    'an export that the code calls': test(`sinon.stub(rates, 'net').returns(1); price();`),
    'a method that the code may call': test(`vi.spyOn(drawer, 'coins').mockReturnValue(1); price();`),
    'a method that is called by a computed name': test(`vi.spyOn(drawer, 'notes').mockReturnValue(1); pick(drawer, 'notes');`),
    'one that must not be called': test(
      `const float = vi.spyOn(drawer, 'float').mockReturnValue(1); change(drawer); expect(float).not.toHaveBeenCalled();`,
    ),
    'a spy with no result': test(`vi.spyOn(drawer, 'float'); change(drawer);`),
    'a global': test(`vi.spyOn(Date, 'now').mockReturnValue(1); price();`),
  },
);
