import { KITCHEN, libraryCases } from './library-cases';

const files = { 'src/kitchen.ts': KITCHEN };
const header = `import assert from 'node:assert'; import sinon from 'sinon'; import { expect, it, vi } from 'vitest';
import { cook, Pantry, report } from '../src/kitchen';`;
const cooked = (make: string, checks: string) =>
  `it('cooks', () => { const p: any = { store: ${make}, storeAll: ${make}, label: ${make} }; cook(p);\n${checks}\n});`;
const withVitest = (checks: string) => cooked('vi.fn()', checks);
const withSinon = (checks: string) => cooked('sinon.stub()', checks);
const withJasmine = (checks: string) => cooked('jasmine.createSpy()', checks);

libraryCases(
  'recorded calls',
  { header, files },
  {
    'all calls': withVitest(`expect(p.label.mock.calls).not.toEqual([['soup', /*!*/'2']]);
      expect(p.label.mock.calls).not.toContainEqual([/*!*/1, 2]);
      expect(p.label.mock.calls).not.toEqual(expect.arrayContaining([[/*!*/true, 2]]));
      expect(p.label.mock.calls).toEqual([['soup', 2]]);`),
    'one call': withVitest(`expect(p.label.mock.calls.at(-1)).not.toEqual([/*!*/1, 2]);
      expect(p.label.mock.lastCall).not.toStrictEqual(/*!*/['soup']);`),
    'one argument, and a field of it': withVitest(`expect(p.label.mock.calls[0][1]).not.toBe(/*!*/'2');
      expect(p.store.mock.calls[0]?.[0]).not.toMatchObject({ /*!*/gram: 300 });
      expect(p.store.mock.calls[0][0].grams).not.toBe(/*!*/'300');
      expect(p.label.mock.calls[0][1]).toBe(2); expect(p.label.mock.calls[0][0]).toContain('s');`),
    'through constants, loops and map': withVitest(`const [[, copies]] = p.label.mock.calls;
      expect(copies).not.toBe(/*!*/'2');
      for (const call of p.label.mock.calls) expect(call[0]).not.toBe(/*!*/1);
      expect(p.store.mock.calls.map(([dish]) => dish.name)).not.toContain(/*!*/5);
      expect(p.store.mock.calls.map(([dish]) => String(dish.grams))).not.toContain('5');`),
    'a nested list matcher': withVitest(
      `expect(p.storeAll).not.toHaveBeenCalledWith(expect.arrayContaining([expect.objectContaining({ /*!*/names: 'a' })]));`,
    ),
    results: withVitest(`expect(p.label).not.toHaveReturnedWith(/*!*/'yes');
      expect(p.label.mock.results[0].value).not.toBe(/*!*/1); expect(p.label).not.toHaveReturnedWith(true);`),
    'Vitest compares every argument in calledWith': withVitest(
      `expect(p.label).not.to.have.been./*!*/calledWith('soup');`,
    ),
    'Sinon compares the leading ones': withSinon(`expect(p.label).not.to.have.been.calledWith('stew');`),
    "Sinon's calls": withSinon(`expect(p.label.firstCall.calledWith(/*!*/1)).to.be.false;
      assert(!p.label.getCall(0).calledWithExactly('soup', 2, /*!*/3));
      expect(p.label.args[0]).not.to.deep.equal([/*!*/1, 2]);
      assert.notStrictEqual(p.label.lastCall.args[1], /*!*/'2');
      assert.notStrictEqual(p.label.lastCall.firstArg, /*!*/2);`),
    'a comparison that coerces': withSinon(`assert.notEqual(p.label.args[0][1], '3');
      assert.strict.notEqual(p.label.args[0][1], /*!*/'3');`),
    "Jasmine's calls": withJasmine(`expect(p.label.calls.allArgs()).not.toEqual([[/*!*/1, 2]]);
      expect(p.label.calls.argsFor(0)[1]).not.toEqual(/*!*/'2');
      expect(p.label.calls.mostRecent().args[0]).toEqual('soup');`),
    "node:test's calls": `import { mock } from 'node:test';
      ${cooked('mock.fn()', `assert.notDeepStrictEqual(p.label.mock.calls.map((call) => call.arguments), [[/*!*/1, 2]]);`)}`,
    'data that merely has args': `const command = { args: [['a']] }; expect(command.args[0]).not.toEqual([1, 2]);`,
    'what a stub calls back with': `it('reports', () => { const p = new Pantry();
      sinon.stub(p, 'weigh').yields(null, { name: 'jam', grams: /*!*/'1' }); report(p); });
      it('reports again', () => { const p = new Pantry();
      sinon.stub(p, 'weigh').callsArgWith(1, null, { /*!*/gram: 1 }); report(p); });
      it('reports well', () => { const p = new Pantry(); sinon.stub(p, 'weigh').yields(null, { grams: 1 }); report(p); });`,
    'a double that nothing could call': `const spy = sinon.spy(); assert.ok(!/*!*/spy.called); expect(/*!*/spy.calledWith(1)).toBe(false);
      const bell = jasmine.createSpyObj('bell', ['ring']); expect(/*!*/bell).not.toHaveSpyInteractions();`,
    'a negated matcher': withVitest(
      `expect(p.store).toHaveBeenCalledWith(expect.not.objectContaining({ secret: 1, grams: '300' }));`,
    ),
    'a hand-written matcher': withVitest(`const even = { asymmetricMatch: (n) => n % 2 === 0, parity: 0 };
      expect(p.label).not.toHaveBeenCalledWith('stew', even); expect(p.store).not.toHaveBeenCalledWith({ grams: even });`),
    'equality that the test redefines': `expect.addEqualityTesters([(a, b) => a == b]);
      ${withVitest(`expect(p.label).not.toHaveBeenCalledWith('soup', '3');`)}`,
  },
);
