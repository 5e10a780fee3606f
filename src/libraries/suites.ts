import { each, type Framework } from './vocabulary';

const override = { does: 'provide', token: 'previous', at: 0, then: 'builder' } as const;

export const suites: Framework = {
  name: 'library',
  modules: { '@suites/unit': '' },
  onlyListed: true,
  calls: {
    ...each('TestBed.solitary TestBed.sociable', { does: 'open-api', path: 'builder', builds: true }),
    ...each('builder.expose builder.mock', { does: 'open-api', path: 'builder' }),
    'builder.final': { ...override, recipe: 'useValue' },
    'builder.impl': { ...override, recipe: 'useFactory', fills: true, context: 'stubFn' },
    stubFn: { does: 'make-function', gives: 'implements', at: 0 },
  },
};
