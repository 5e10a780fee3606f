import { libraryCases } from './library-cases';

const files = {
  'src/bank/rates.js': `exports.rate = () => 1;`,
  'src/bank/change.js': `const { rate } = require('./rates'); exports.change = () => rate().toFixed(0);`,
  'src/bank/fees.mjs': `export const fee = () => 1;`,
  'src/bank/bill.mjs': `import { fee } from './fees.mjs'; export const bill = () => fee().toFixed(0);`,
};
const header = `import esmock from 'esmock'; import proxyquire from 'proxyquire';`;

libraryCases(
  'proxyquire and esmock',
  { header, files },
  {
    'paths start at the loaded module': `proxyquire('../src/bank/change', { './rates': { rate: () => 2 }, /*!*/'./rate': {} });`,
    'an export that is gone': `proxyquire.noCallThru().load('../src/bank/change', { './rates': { /*!*/quote: () => 2, '@global': true } });`,
    'a module that is absent on purpose': `proxyquire('../src/bank/change', { './optional': null });`,
    'paths start at the test': `await esmock('../src/bank/bill.mjs', { '../src/bank/fees.mjs': { /*!*/cost: () => 2 } }, { /*!*/'./fees.mjs': {} });`,
    'a parent, globals and options': `await esmock.strict('../src/bank/bill.mjs', import.meta.url,
      { '../src/bank/fees.mjs': { fee: () => 2 } }, { import: { fetch() {} } }, { purge: false });`,
  },
);
