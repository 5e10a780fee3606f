import { VITEST } from '../support/headers';
import { ruleCases } from '../support/rule-cases';

const files = {
  'src/stamp.ts': 'export const stamp = () => new Date();',
  'src/label.ts': 'export const label = () => [new Date(), Date()];',
  'src/view.ts': 'export declare const View: new () => { $props: {} };',
  'src/legacy.ts': `export class Card { render() { return null; } setState() {} } export function makeCard() { return new Card(); }`,
};

ruleCases(
  'no-arrow-constructor',
  'defaults',
  { header: VITEST, files },
  {
    'a bare arrow': {
      code: `vi.mock('../src/warehouse', () => ({ Warehouse: /*!*/() => ({ close() {} }) }));`,
      says: ['`Warehouse` is a class, and `new` throws on an arrow function.'],
      suggests: ['Warehouse: class { constructor() { return ({ close() {} }); } } }'],
    },
    'through vi.fn': {
      code: `vi.mock('../src/warehouse', () => ({ Warehouse: vi.fn(/*!*/code => { return { code }; }) }));`,
      suggests: ['vi.fn(class { constructor(code: any) { return { code }; } })'],
    },
    'through mockImplementation': {
      code: `vi.mocked(Warehouse).mockImplementation(/*!*/() =>\n  // partial\n  ({}) as Warehouse);`,
      suggests: ['{ return (\n  // partial\n  ({}) as Warehouse); } } as never)'],
    },
    'a spy on a namespace': `import * as all from '../src/warehouse'; vi.spyOn(all, 'Warehouse').mockImplementation(/*!*/() => ({}) as any);`,
    'a method': `vi.mock('../src/warehouse', () => ({ /*!*/Warehouse() {} }));`,
    'functions and classes': `vi.mock('../src/warehouse', () => ({ Warehouse: vi.fn(function () {}), Site: class {} }));`,
    'Jest and Sinon call the arrow': `import sinon from 'sinon'; import { jest } from '@jest/globals';
    jest.mock('../src/warehouse', () => ({ Warehouse: jest.fn(() => ({})), Site: sinon.stub().callsFake(() => ({})) }));`,
    'a result given in short': {
      code: `vi.mocked(Warehouse).\n/*!*/mockReturnValueOnce({} as Warehouse);`,
      says: ['Vitest throws on `new` after `mockReturnValueOnce`'],
    },
    'a global that the code only constructs': `import '../src/stamp'; vi.spyOn(globalThis, 'Date').mockImplementation(/*!*/() => ({}) as any);`,
    'a global that the code calls too': `import '../src/label'; vi.spyOn(globalThis, 'Date').mockImplementation(() => '');`,
    'a Vue component': `vi.mock('../src/view', () => ({ View: () => null }));`,
    'a component and a plain function': `vi.mock('../src/legacy', () => ({ Card: () => null, makeCard: () => ({}) }));`,
  },
);

const vitest3 = { 'node_modules/vitest/package.json': '{ "name": "vitest", "version": "3.2.4" }' };
ruleCases(
  'no-arrow-constructor',
  'Vitest 3',
  { files: vitest3 },
  {
    'only a bare arrow throws': `vi.mock('../src/warehouse', () => ({ Warehouse: vi.fn(() => ({})), Site: /*!*/() => ({}) }));`,
  },
);
