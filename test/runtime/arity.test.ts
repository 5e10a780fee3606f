import fc from 'fast-check';
import { expect, it } from 'vitest';
import { mostArguments } from '../../src/runtime/doubles/arity.js';

// Source is evaluated from text so that no compiler rewrites it first.
const methodOf = (source: string): unknown => Object.values(new Function(`return { ${source} }`)())[0];

it.for<[string, number]>([
  ['m() {}', 0],
  ['m(a, b = 1, c) {}', 3],
  ['async *m(a, b,) {}', 2],
  ['m({ a, ...b }, [c, ...d] = [1, 2]) {}', 2],
  ['m(a /* , b */ // , c\n) {}', 1],
  ["['m('.trim()](a) {}", 1],
  ["'m(a, b)'(a) {}", 1],
  ['class(a, b) {}', 2],
  ['m: (a, b) => a / b / 2', 2],
  ['m: async a => f(a, 1, 2)', 1],
  ['m: function named(a) {}', 1],
  ['m(a) { return "arguments" + `arguments` + /arguments/ + a.arguments; /* arguments */ }', 1],
  ['m: class { static s(a, b, c) {} constructor(a, b) {} }', 2],
  ['m: class extends Object {}', Infinity],
  ['m(a, ...rest) {}', Infinity],
  ['m() { return arguments.length; }', Infinity],
  ['m() { return `${`${arguments[0]}`}`; }', Infinity],
  ['m() { return f(/"/, ...arguments, /"/); }', Infinity],
  ['m: function (a) {}.bind(null)', Infinity],
  ['m: Math.abs', Infinity],
  ['m: new Proxy(function (a) {}, {})', Infinity],
])('%s takes %d', ([source, most]) => {
  expect(mostArguments(methodOf(source))).toBe(most);
});

it('counts parameters whatever their defaults hold', () => {
  const misleading = fc.string({ unit: fc.constantFrom(...',()[]{}/*\'"`\\$. ') });
  const { value } = fc.letrec<{ value: string }>((tie) => ({
    value: fc.oneof(
      misleading.map((text) => JSON.stringify(text)),
      fc.constantFrom('4 / 2', '/[,)/]\\//', '(x, ...y) => x', '/* ), */ 1'),
      fc
        .tuple(
          tie('value'),
          tie('value'),
          fc.constantFrom('[@, ...[@]]', 'f(@, @)', '({ a: @, b: @ })', '`,${@})${@}`'),
        )
        .map(([a, b, shape]) => shape.split('@').reduce((text, piece, index) => text + (index === 1 ? a : b) + piece)),
    ),
  }));
  fc.assert(
    fc.property(fc.array(value, { maxLength: 5 }), (defaults) => {
      const parameters = defaults.map((text, index) => `p${index} = ${text}`).join(', ');
      expect(mostArguments(methodOf(`m(${parameters}) {}`))).toBe(defaults.length);
    }),
    { seed: 1, numRuns: 500 },
  );
});
